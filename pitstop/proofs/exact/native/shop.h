/* What the exact search works out about an instance before it starts. */
#ifndef PITSTOP_EXACT_SHOP_H
#define PITSTOP_EXACT_SHOP_H

#include "arena.h"
#include "slots.h"

#define MOST_JOBS 64

/* A set of jobs, one bit each. */
typedef uint64_t Jobs;

static inline Jobs only(int job) { return (Jobs)1 << job; }

static inline int take_first(Jobs *jobs) {
    int job = __builtin_ctzll(*jobs);
    *jobs &= *jobs - 1;
    return job;
}

/* Compares as the contract does: rejection first. */
typedef struct {
    int64_t rejection, objective;
} Cost;

static const Cost NO_SCHEDULE = {INT64_MAX, INT64_MAX};

static inline bool is_below(Cost a, Cost b) {
    return a.rejection != b.rejection ? a.rejection < b.rejection : a.objective < b.objective;
}

static inline Cost least_of(Cost a, Cost b) { return is_below(a, b) ? a : b; }

/* The objective of two sets of jobs together. */
static inline int64_t join(const Instance *instance, int64_t a, int64_t b) {
    return instance->objective == MAKESPAN ? max64(a, b) : a + b;
}

/* The jobs that compete for one machine, or for several together. */
typedef struct {
    int count;
    Ticks load[MOST_JOBS];          /* by job: its duration and its least setup */
    Ticks tail[MOST_JOBS];          /* by job: its durations on the later machines of a flow shop */
    uint8_t by_weight[MOST_JOBS];   /* most weight per load first */
    uint8_t by_deadline[MOST_JOBS]; /* tails taken off */
    uint8_t by_price[MOST_JOBS];    /* least rejection cost per load first */
} Queue;

/* One machine. Arrays are by job. */
typedef struct {
    Station station; /* a copy that is open for ever after its last closure, and has no limit of reach */
    Slots slots;
    Ticks settled;        /* when the last closure ends */
    Ticks cycle;          /* after which the fixed stops repeat; NEVER if that takes too long to wait for */
    Ticks patience;       /* within which any step finds its place once all is settled, if it has a cycle */
    Ticks longest_window; /* no window is longer */
    Jobs able, able_later;
    Jobs pins_ahead[MOST_JOBS];
    Jobs alike[MOST_JOBS]; /* the jobs that leave the machine set up as it does, for all others */
    Ticks least_in[MOST_JOBS], most_load[MOST_JOBS];
    Ticks (*least_gap)[MOST_JOBS];  /* by earlier job + 1: from its end to the later one's start */
    Ticks end_elsewhere[MOST_JOBS]; /* the earliest on any later machine of a parallel shop */
    Queue own, shared;              /* for this machine; for it and the later ones of a parallel shop */
} Lane;

typedef struct {
    const Instance *instance;
    int lane_count;
    Lane *lanes;
    Jobs all, required, with_deadline;
    Jobs twins_ahead[MOST_JOBS]; /* jobs that differ from it in nothing, and have a lower number */
} Shop;

/* NULL if memory runs out. Jobs that are not `required` may be left out, pinned ones too. */
Shop *survey_shop(Arena *arena, const Instance *instance, Jobs required);

/* No job ends sooner behind the cursor, whatever runs between, and its least setup need not start sooner. */
Span soonest_behind(const Shop *shop, const Lane *lane, const Cursor *cursor, int job, Ticks ready);

#endif
