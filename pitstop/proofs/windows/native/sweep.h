/* Finds the cheapest schedule of listed windows, slot by slot. `sweep.py` says why it is exact. */
#ifndef PITSTOP_WINDOW_SWEEP_H
#define PITSTOP_WINDOW_SWEEP_H

#include "arena.h"
#include "control.h"
#include "pool.h"

typedef struct {
    const Pool *pool;
    const int64_t *demand, *ahead; /* by kind */
    double budget;                 /* the most excess that a schedule may have */
    int64_t width;                 /* the most states to carry from one slot to the next */
} SweepTask;

typedef struct {
    double reach;   /* no schedule of less excess was missed */
    int64_t cost;   /* of the best schedule; NEVER if none was found */
    int64_t states; /* how many were carried in all */
} SweepResult;

/* Writes the best schedule's column for each slot, or -1. Check the arena for failure. */
SweepResult sweep(Arena *arena, const SweepTask *task, int64_t *chosen, const Control *control);

#endif
