/* Looks for listed windows that hold every job exactly once, with little enough excess. */
#ifndef PITSTOP_WINDOW_COVER_H
#define PITSTOP_WINDOW_COVER_H

#include "arena.h"
#include "control.h"

typedef enum { COVER_IMPOSSIBLE, COVER_FOUND, COVER_UNDECIDED } CoverVerdict;

/* A matrix by column. Rows below `exact_rows` must be used up; the others only set a limit. */
typedef struct {
    int column_count, row_count, exact_rows;
    const int64_t *offset, *row, *copies;
    const int64_t *supply; /* by row */
    const double *excess;  /* by column; they are tried in order, so the least should come first */
    double budget;         /* the most that the excess may add up to */
    int64_t steps;         /* how many columns it may look at */
} CoverTask;

/* If it finds a cover, `uses` says how often each column is in it. Check the arena for failure. */
CoverVerdict cover(Arena *arena, const CoverTask *task, int64_t *uses, const Control *control);

#endif
