/* Without setups, a window is no worse for swapping a job for a better one that lasts as long. So a slot
   needs only the few best jobs of each duration, and a table of thousands of jobs shrinks to hundreds. */
#ifndef PITSTOP_WINDOW_RIVALS_H
#define PITSTOP_WINDOW_RIVALS_H

#include "arena.h"
#include "shop.h"

typedef struct {
    int group_count; /* of kinds with one duration */
    int *kinds;      /* by group */
    int *first;      /* where each group starts in `kinds`, and where the last one ends */
} Rivals;

Rivals find_rivals(Arena *arena, const Kinds *kinds);

/* Takes out of `demand`, which is the question's, the kinds for which any window has a swap that gains more
   than `slack`. */
void drop_outdone(const Rivals *rivals, const Question *question, double slack, int64_t *demand);

#endif
