/* A window problem as C sees it. `kinds.py` and `slots.py` say what each field means. */
#ifndef PITSTOP_WINDOW_SHOP_H
#define PITSTOP_WINDOW_SHOP_H

#include "instance.h"

#define NO_KIND (-1)

/* Compiles a function for each vector width, to be chosen at run time. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define WIDEST_VECTORS __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

typedef struct {
    int count;
    bool has_setups;
    const int64_t *weight, *dispensable, *ahead;
    const Ticks *duration, *first, *after, *before;
    const Ticks *passage; /* by kind and kind; empty without setups */
} Kinds;

typedef struct {
    int64_t count;
    Ticks start, room, latest_end;
    int64_t is_first, fee;
} Slot;

/* One slot's pricing problem: which window has the least cost, less the prices of its jobs? */
typedef struct {
    const Kinds *kinds;
    const Slot *slot;
    const double *price;   /* by kind */
    const int64_t *demand; /* by kind; 0 for those that this slot need not consider */
} Question;

/* What a job that ends `end` ticks into the window adds to the window's value. */
static inline double job_value(const Question *question, int kind, Ticks end) {
    return (double)question->kinds->weight[kind] * (double)(question->slot->start + end) -
           question->price[kind];
}

/* `earlier` is NO_KIND ahead of the window's first job. */
static inline Ticks setup_ahead(const Question *question, int earlier, int kind) {
    const Kinds *kinds = question->kinds;
    if (earlier == NO_KIND) return question->slot->is_first ? kinds->first[kind] : kinds->after[kind];
    return kinds->passage[(size_t)earlier * kinds->count + kind];
}

/* A way to go on with a window: its next job, when that ends, and a bound on all that is then added. */
typedef struct {
    double bound;
    Ticks end;
    int kind, place;
} Branch;

#endif
