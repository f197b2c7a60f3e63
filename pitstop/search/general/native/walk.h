/* A random walk over plans, by the acceptance rule of annealing. */
#ifndef PITSTOP_GENERAL_WALK_H
#define PITSTOP_GENERAL_WALK_H

#include "anneal.h"
#include "propose.h"

typedef struct {
    Shop *shop;
    const Round *round;
    const Control *control;
    Proposer proposer;
    Move move;
    Cooling cooling;
    double tick_price; /* what a tick of delay is about worth */
} Walk;

/* Sets the shop's prices for the round. False if memory ran out. */
bool walk_open(Walk *walk, Shop *shop, const Round *round, const Control *control);

/* The unit of temperature: what one of the cheaper moves for the worse costs. */
double typical_cost(Walk *walk);

/* Draws a move, and says whether it was taken. If memory runs out, the shop's arena has `failed`. */
bool take_step(Walk *walk);

/* Re-optimises the plan from its start to its end, a band of jobs at a time. Returns the moves tried. */
int64_t sweep(Walk *walk);

#endif
