/* One machine that may interrupt its jobs. */
#ifndef PITSTOP_PROOFS_PREEMPTION_H
#define PITSTOP_PROOFS_PREEMPTION_H

#include "instance.h"

typedef struct {
    int64_t job;
    Ticks start, end;
} Piece;

/* Always works on the ready job of the lowest number, and returns the number of pieces: at most two a job.
   `arrivals` lists the jobs by `ready`. `left` holds their sizes and is used up. `heap` is scratch. */
int run_by_rank(int count, const Ticks *ready, const int64_t *arrivals, Ticks *left, int *heap,
                Piece *pieces);

#endif
