/* With setups: the least value that the rest of a window can have, by a recursion over last job and time.

   A walk may repeat a job, though not with fewer than two others between, and its times are rounded down to a
   grid. So every window is a walk, and has no less value than as one. */
#ifndef PITSTOP_WINDOW_WALKS_H
#define PITSTOP_WINDOW_WALKS_H

#include "arena.h"
#include "shop.h"

/* The cells that are filled at once. */
#define LANES 4

/* A changeover to a kind and its job, in cells. */
typedef struct {
    int to, length;
} Arc;

typedef struct {
    Ticks grid;
    Arc *arcs;      /* by kind: to every kind, shortest first */
    Arc *open_arcs; /* those of them that the question allows */
    int open_count, *open;
    int cells;
    size_t stride;
    int hasty_count, *hasty; /* the open kinds with an arc of fewer than LANES cells */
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
