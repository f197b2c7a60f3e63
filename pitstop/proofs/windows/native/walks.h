/* With setups: the least value that the rest of a window can have, by a recursion over last job and time.

   A walk may repeat a job, though not with fewer than two others between, and its times are rounded down to a
   grid. So every window is a walk, and has no less value than as one. */
#ifndef PITSTOP_WINDOW_WALKS_H
#define PITSTOP_WINDOW_WALKS_H

#include "arena.h"
#include "shop.h"

/* The cells that are filled at once. GCC compares a vector lane by lane if it is wider than the registers, so
 * eight would be several times slower without AVX-512. */
#define LANES 4

/* A kind to go on with, and the least value that this can have from the cells being filled. */
typedef struct {
    double least;
    int kind;
} Target;

typedef struct {
    Ticks grid;
    int *length;        /* by kind and kind: an arc, which is a changeover and the job behind it, in cells */
    int *shortest_into; /* by kind: of its arcs that are not short */
    int *short_arcs;    /* by kind: where those of fewer than LANES cells lead, and then NO_KIND */
    int open_count, *open; /* the kinds that the question allows */
    Target *targets;       /* the same, most promising first */
    int cells;
    size_t stride;
    int hasty_count, *hasty; /* the open kinds with a short arc */
    int *last_closing;       /* by kind: the last cell in which it can close the window */
    /* By kind and the cell in which its job ends: that job's value with the best walk behind it, where that
     * goes first, and the same for the best that goes elsewhere. Kinds are doubles here, to share vectors
     * with values. */
    double *best, *next, *second;
    double *barred; /* by kind: itself, if there is only one such job */
} Walks;

/* Every changeover with the job behind it must last a cell at least. */
Walks new_walks(Arena *arena, const Kinds *kinds, Ticks grid, int most_cells);
void fill_walks(Walks *table, const Question *question);

/* As for a knapsack. `left` has the jobs of each kind that the window does not hold yet. */
int walk_branches(const Walks *table, const Question *question, const Branch *last, const int64_t *left,
                  double limit, Branch *branches);

/* Adds the jobs of the best walk to `usage`, and returns its value. */
double trace_walk(const Walks *table, const Question *question, double *usage);

#endif
