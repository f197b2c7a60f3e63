/* The local improvement of Zhou et al. 2021: moves and swaps of jobs between windows. */
#ifndef PITSTOP_PUBLISHED_BATCHES_H
#define PITSTOP_PUBLISHED_BATCHES_H

#include "arena.h"
#include "control.h"
#include "instance.h"

typedef struct {
    int first; /* job; NO_JOB if it is empty */
    int number;
    Ticks load;
    int64_t weight;
} Batch;

/* Jobs are numbered in Smith's order, and each window lists its own by rising number. */
typedef struct {
    int job_count, window_count;
    const Ticks *duration;
    const int64_t *weight;
    Ticks uptime, period;
    Batch *windows; /* room for one per job */
    int *next;      /* by job */
} Batches;

/* Improves `window_of`, which is by job and leaves no window out, until nothing helps or `most_steps` changes
   are made. Returns how many were. */
int64_t improve_batches(Batches *batches, int64_t *window_of, int64_t most_steps, const Control *control);

#endif
