/* One round of annealing over job orders. */
#ifndef PITSTOP_GENERAL_ANNEAL_H
#define PITSTOP_GENERAL_ANNEAL_H

#include "annealing.h"
#include "shop.h"

typedef struct {
    uint64_t seed;
    int64_t moves, end_ns; /* as in `Cooling` */
    double hot, cold;      /* in units of a typical move's cost */
    double thrift; /* in temperatures, what a mean duration of machine time costs beside a sum objective */
    bool seeks_rejection;        /* anneal the rejection cost; otherwise the objective, rejecting no more */
    int band;                    /* the jobs that a sweep anneals at once; 0 to anneal the whole plan */
    const int64_t *predecessors; /* as in `Proposer` */
    /* Is told of the best valid plan now and then. The round ends if it returns false. */
    bool (*report)(void *context, const PlanStep *steps, size_t count);
    void *context;
} Round;

/* The best plan of a round, which may be the one that it began with. */
typedef struct {
    PlanStep *steps; /* room for every run */
    size_t count;
    int64_t *at_fault; /* by job */
    Grade grade;
    int64_t moves_done;
} Best;

/* False if memory ran out. */
bool anneal(Shop *shop, const Round *round, const Control *control, Best *best);

#endif
