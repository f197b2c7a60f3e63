/* Without setups: the least value that the rest of a window can have, by a recursion over jobs and time.

   Jobs run in Smith's order, so a window is a subset. Times are rounded down to a grid, which can only let
   more fit and end it sooner. */
#ifndef PITSTOP_WINDOW_KNAPSACK_H
#define PITSTOP_WINDOW_KNAPSACK_H

#include "arena.h"
#include "shop.h"

typedef struct {
    Ticks grid;
    int place_count;
    int *kind;     /* by place: the jobs in order, with as many of a kind as can share a window */
    double **rest; /* by place and cell: the least value of the jobs from there on */
    double *rows;
} Knapsack;

Knapsack new_knapsack(Arena *arena, Ticks grid, int most_places, int most_cells);
void fill_knapsack(Knapsack *table, const Question *question);

/* Writes the ways to go on behind `last` whose bound is below `limit`, and returns their number. */
int knapsack_branches(const Knapsack *table, const Question *question, const Branch *last, double limit,
                      Branch *branches);

/* Adds the jobs of the best window on the grid to `usage`, and returns its value. */
double trace_knapsack(const Knapsack *table, const Question *question, double *usage);

#endif
