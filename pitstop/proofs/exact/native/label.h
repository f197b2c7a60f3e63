/* A partial schedule, reduced to what its future depends on. */
#ifndef PITSTOP_EXACT_LABEL_H
#define PITSTOP_EXACT_LABEL_H

#include "shop.h"

/* A step, as `advance` can take it again. With NO_JOB, the machine takes no more jobs. */
typedef struct {
    Ticks ready;
    int32_t earlier; /* the move before it, in the trail */
    int16_t machine;
    int8_t job, mark;
} Move;

/* A machine at work. */
typedef struct {
    Jobs done; /* in a parallel shop, also those that the earlier machines ran */
    Cursor cursor;
    /* Where fixed stops reset the setup: the open time in one piece that this window has left once all jobs
       have arrived. NEVER if it holds all that could follow without a stop. */
    Ticks room;
} Front;

/* A flow shop has a front for each machine, and behind them each job's arrival at its next machine. A
   parallel shop has one front, that of `machine`. */
typedef struct {
    Cost bound;
    int64_t objective; /* of the jobs that have ended */
    Jobs dropped;      /* they can no longer run */
    Jobs postponed;    /* they wait at a machine whose next job has yet to arrive */
    Move move;
    int32_t next;    /* in its layer */
    int32_t machine; /* the ones before it take no more jobs */
    float strain;    /* breaks ties between bounds; less is more promising */
    bool is_live;
    Front fronts[];
} Label;

static inline int front_count(const Shop *shop) { return shop->instance->is_flow ? shop->lane_count : 1; }

static inline const Front *front_of(const Shop *shop, const Label *label, int machine) {
    return &label->fronts[shop->instance->is_flow ? machine : 0];
}

static inline const Ticks *arrivals(const Shop *shop, const Label *label) {
    return shop->instance->is_flow ? (const Ticks *)(label->fronts + shop->lane_count)
                                   : shop->instance->release;
}

/* The jobs that the machine may still run. */
static inline Jobs pending_at(const Shop *shop, const Label *label, int machine) {
    return shop->lanes[machine].able & ~front_of(shop, label, machine)->done & ~label->dropped;
}

size_t label_size(const Shop *shop);
void start_label(const Shop *shop, Label *label);

/* The jobs that have not ended, dropped ones included, and those of them that cannot be left out. */
typedef struct {
    Jobs left, owed;
} Remainder;

Remainder remainder_of(const Shop *shop, const Label *label);

/* Each of these changes the label, and returns false if no schedule can follow from it. */
bool run_job(const Shop *shop, Label *label, int machine, int job, Cursor behind);
bool close_machine(const Shop *shop, Label *label);

/* What it costs to reject all that is left; NO_SCHEDULE if the schedule cannot end here. */
Cost cost_of_ending(const Shop *shop, const Label *label);

/* Labels can be compared only if they have done the same jobs and are set up alike. */
uint64_t hash_label(const Shop *shop, const Label *label);
bool are_comparable(const Shop *shop, const Label *a, const Label *b);

/* Whether `a` can follow whatever `b` does next, and end no job later. */
bool dominates(const Shop *shop, const Label *a, const Label *b);

#endif
