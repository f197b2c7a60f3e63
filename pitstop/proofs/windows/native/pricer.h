/* Finds the windows of least value at given prices: a depth-first search in exact ticks, which a table on a
   grid prunes. */
#ifndef PITSTOP_WINDOW_PRICER_H
#define PITSTOP_WINDOW_PRICER_H

#include "control.h"
#include "knapsack.h"
#include "rivals.h"
#include "walks.h"

/* Names a multiset of kinds, as the sum of their random keys. With 128 bits, two never meet. */
typedef struct {
    uint64_t low, high;
} Key;

/* A start of a window that was searched, or a whole one that was written. */
typedef struct {
    Key key;
    int64_t cost, end_or_column;
} Seen;

typedef struct {
    Arena arena;
    Kinds kinds;
    Knapsack knapsack;
    Rivals rivals;
    Walks walks;
    int64_t *demand, *left;
    int *path;
    Branch *branches;
    Key *keys; /* two for each kind: as a member, and as the last job */
    Seen *seen;
    uint64_t searches;
} Pricer;

/* Windows, written into the caller's arrays (`columns.py`). */
typedef struct {
    int64_t count, most, most_members;
    int64_t *slot, *cost, *offset, *members;
} Columns;

/* What to look for in one slot. */
typedef struct {
    int slot_number;
    double limit;     /* only windows of less value are wanted */
    double tolerance; /* values that differ by less may count as equal */
    int openers;      /* the best window for each of this many first jobs; 0 for every window */
    int64_t steps;    /* how many more the search may take; below 0 once it has given up */
} Wish;

/* `depth` is the most jobs in a window, and `places` the most that a knapsack can list. Check the arena. */
void open_pricer(Pricer *pricer, const Kinds *kinds, Ticks grid, int cells, int places, int depth);

/* Fills the table. Jobs that a window can do without, and that would add `slack` or more, are left out. */
Question pose(Pricer *pricer, const Slot *slot, const double *price, const int64_t *demand, double slack);

/* Adds the jobs of the table's best window to `usage`. Returns its value, which no true window is below. */
double trace(const Pricer *pricer, const Question *question, double *usage);

/* Writes the wished windows. Unless all are wished for, returns a value that no window is below by more than
   the tolerance, even if the search gave up. */
double search(Pricer *pricer, const Question *question, Wish *wish, Columns *columns, const Control *control);

#endif
