/* One phase of the tabu searches of Krim 2019, chapter 5: two machines, flexible stops, jobs that may be left
   out. */
#ifndef PITSTOP_PUBLISHED_TABU_H
#define PITSTOP_PUBLISHED_TABU_H

#include "control.h"
#include "line.h"
#include "random.h"

/* As `Phase` in krim_thesis/tabu.py. */
typedef enum { EXCHANGE, FORCED_INSERTION, BLOCK_SWAP, JOB_SWAP, SMITH_SWAP } Phase;

typedef struct {
    int64_t rejection, objective;
} Cost;

typedef struct {
    int machine, from, to;
} Place;

typedef struct {
    Cost cost;
    int job, other; /* what it is tabu by */
    Place first, second;
} TabuMove;

typedef struct {
    int job, other;
    int64_t until;
} Ban;

typedef struct {
    /* Set by the caller. */
    const Instance *instance;
    const Control *control;
    Phase phase;
    const int64_t *by_value; /* the jobs, from the last that should be rejected to the first */
    int least_tenure, most_tenure;
    double share; /* of the neighbourhood that is looked at */
    Random random;
    Cost record; /* a tabu move is allowed if it beats this */

    Line lines[2];
    Trace traces[2];
    Ticks horizon;
    Cost cost;
    int *rank;                     /* by job: its place in `by_value` */
    int *rejected, rejected_count; /* in the order of `by_value` */
    int64_t *scratch;

    int64_t iteration, *barred_until; /* by job: it may not come back sooner */
    Ban *bans;                        /* of pairs: a ring, one for each iteration of the longest tenure */
    TabuMove chosen;
    int ties, looked_at;
    bool stopped;
} Tabu;

static const Cost UNWORKABLE = {NEVER, NEVER};

static inline bool cheaper(Cost a, Cost b) {
    return a.rejection != b.rejection ? a.rejection < b.rejection : a.objective < b.objective;
}

void prepare_tabu(Tabu *tabu, Arena *arena);

/* Runs a phase from `orders`, a row of all jobs' length for each machine, filled up with NO_JOB. Leaves there
   the best schedule of the phase, and returns the number of iterations. */
int64_t run_tabu(Tabu *tabu, int64_t *orders, int64_t iterations);

/* For the neighbourhoods: whether to price the next move, what to do with its price, and a tenure's end. */
bool looks_at_move(Tabu *tabu);
void consider(Tabu *tabu, const TabuMove *move);
int64_t tenure_end(Tabu *tabu);

/* Each neighbourhood has a scan, which passes its moves to `consider`, and a way to make the chosen one. */
void scan_exchanges(Tabu *tabu);
void make_exchange(Tabu *tabu, const TabuMove *move);
void scan_insertions(Tabu *tabu);
void make_insertion(Tabu *tabu, const TabuMove *move);
void scan_block_swaps(Tabu *tabu);
void scan_job_swaps(Tabu *tabu);
void make_swap(Tabu *tabu, const TabuMove *move);

static inline const Point *end_of(const Trace *trace) { return &trace->points[trace->count]; }

/* Whether the job at a position is the first, or follows a stop. */
static inline bool opens_block(const Trace *trace, int position) {
    return position == 0 ||
           trace->points[position].stage.window_end != trace->points[position + 1].stage.window_end;
}

#endif
