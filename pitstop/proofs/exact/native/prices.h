/* A Lagrangian bound on sum objectives, for one machine or parallel ones.

   Each job is paid a price of at least 0 for running, and each machine on its own runs whatever jobs gain it
   most, some more than once. The jobs that are left cost no less than their prices, less those gains. */
#ifndef PITSTOP_EXACT_PRICES_H
#define PITSTOP_EXACT_PRICES_H

#include "shop.h"

/* The most that a machine gains from a job on. */
typedef struct {
    double gain;
    int16_t step; /* at which the job starts */
    int8_t next;  /* the job behind it, or NO_JOB */
} Run;

typedef struct {
    Run (*runs)[2];     /* by step and job: the best from then on, and the best with another next job */
    Ticks *ends;        /* by step and job: the earliest from then on; NEVER if that is too late */
    double late_gain;   /* the most that is gained beyond the last step */
    double gain;        /* the most in all */
    double later_gains; /* of the later machines together */
} Earner;

typedef struct {
    const Shop *shop;
    double *price;  /* by job */
    Jobs priced;    /* the others are shorter than a step somewhere, and are left out */
    int shift;      /* a step is 2 to this power in ticks; starts are rounded down to one */
    Ticks rounding; /* added before that */
    int step_count;
    Earner *earners; /* by machine */
} Market;

/* Gains are worked out in detail up to `horizon`. A rough market has long steps and rounds to the nearest: it
   is quick, and good for finding prices, but bounds nothing. NULL if memory runs out. */
Market *open_market(Arena *arena, const Shop *shop, double *price, Ticks horizon, bool is_rough);

/* Works out the gains at the present prices. Returns the bound on all jobs, and in `lack` its slope by each.
 */
double appraise(Market *market, double *lack);

/* The least that some priced jobs cost, on this machine behind the cursor and on the later ones. */
int64_t least_cost_at_prices(const Market *market, int machine, const Cursor *cursor, Jobs jobs);

#endif
