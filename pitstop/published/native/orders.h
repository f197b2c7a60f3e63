/* The neighbourhoods of one order of all jobs, for one machine or a two-machine flow shop. */
#ifndef PITSTOP_PUBLISHED_ORDERS_H
#define PITSTOP_PUBLISHED_ORDERS_H

#include "control.h"
#include "line.h"

/* As `Move` in orders.py. */
typedef enum { SWAP, DISTANT_SWAP, INSERTION, REVERSAL } Neighbourhood;

typedef struct {
    Line line;
    Trace forward, backward;
} Order;

Order new_order(Arena *arena, const Instance *instance);

/* Takes the jobs and returns their objective; NEVER if they cannot run in this order. */
int64_t set_order(Order *order, const int64_t *jobs);

/* Writes the best neighbour that costs less than `ceiling` to `jobs`, and returns its cost, or `ceiling` if
   there is none. If told to stop, it is the best of those seen. */
int64_t best_neighbour(Order *order, Neighbourhood neighbourhood, int64_t ceiling, const Control *control,
                       int64_t *jobs);

#endif
