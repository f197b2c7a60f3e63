/* The compiled problem as C sees it. `pitstop/instance.py` says what each field means. */
#ifndef PITSTOP_INSTANCE_H
#define PITSTOP_INSTANCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int64_t Ticks;

#define NEVER ((Ticks)1 << 60)
#define NO_JOB (-1)
#define UNLISTED 0

typedef enum { WEIGHTED_COMPLETION, MAKESPAN, WEIGHTED_TARDINESS } Objective;

typedef struct {
    Ticks uptime, duration, used;
} Rule;

typedef struct {
    Ticks start, end;
} Span;

typedef struct {
    const Ticks *duration; /* by job */
    int fixed_count;
    const Rule *fixed;
    bool has_flexible;
    Rule flexible; /* with an uptime of NEVER if there is none */
    int closed_count;
    const Span *closed;
    bool has_setups, resets;
    int class_count;
    const int64_t *family, *setup_class;
    const Ticks *table;
    const Ticks *first, *after, *before, *least_in, *least_out; /* zeros without setups */
    int pinned_count;
    const int64_t *pinned;
    Ticks longest_gap, longest_shift, reach;
} Station;

typedef struct {
    Objective objective;
    bool is_flow;
    int job_count, machine_count;
    const Station *machines;
    const int64_t *weight, *rejection_cost, *resumable;
    const Ticks *release, *due, *deadline, *earliest_end;
    Ticks reach;
} Instance;

static inline int64_t min64(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t max64(int64_t a, int64_t b) { return a > b ? a : b; }

/* The setup between two jobs that no stop resets. `earlier` is NO_JOB ahead of the machine's first. */
static inline Ticks changeover(const Station *station, int earlier, int later) {
    if (!station->has_setups) return 0;
    if (earlier == NO_JOB) return station->first[later];
    int64_t row = station->setup_class[earlier];
    if (row == UNLISTED && station->family[earlier] == station->family[later]) return 0;
    return station->table[row * station->class_count + station->setup_class[later]];
}

/* What a job that ends at `end` adds to a sum objective, or the makespan that it implies. */
static inline int64_t job_cost(const Instance *instance, int job, Ticks end) {
    if (instance->objective == WEIGHTED_TARDINESS) end = max64(0, end - instance->due[job]);
    return instance->weight[job] * end;
}

#endif
