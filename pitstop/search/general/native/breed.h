/* Breeds plans by edge assembly (Nagata and Kobayashi, 2013): a child is one parent's plan with a few of the
   other's changeovers. It finds what annealing cannot, as several short changeovers must often come at once.
 */
#ifndef PITSTOP_GENERAL_BREED_H
#define PITSTOP_GENERAL_BREED_H

#include "control.h"
#include "shop.h"

/* Plans of a parallel shop that each run every job. */
typedef struct {
    PlanStep *steps; /* by plan and job */
    double *scores;  /* by plan; the objective, and far more for lateness */
    int count;
} Herd;

/* Mates each plan with the next, and replaces it by the best of so many children if that is better. Writes
   the scores. `shop` may hold any plan. Returns how many it replaced, or -1 if memory ran out. */
int breed(Shop *shop, Herd herd, int children, uint64_t seed, const Control *control);

#endif
