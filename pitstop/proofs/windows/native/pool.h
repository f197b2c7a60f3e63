/* Listed windows, arranged for a sweep over the slots. */
#ifndef PITSTOP_WINDOW_POOL_H
#define PITSTOP_WINDOW_POOL_H

#include <stdint.h>

#include "arena.h"

/* As in `columns.py`, and sorted by slot. */
typedef struct {
    int kind_count, slot_count, count;
    const int64_t *slot, *cost, *offset, *members;
    const double *excess;
} Pool;

/* Windows with their kinds in rising order share the start of a path. A node's children follow it. */
typedef struct {
    double least; /* the least excess of the windows below */
    int kind, end;
    int column; /* the window that ends here, or -1 */
} Node;

typedef struct {
    int column, copies;
} Holder;

typedef struct {
    const Pool *pool;
    Node *nodes;
    int *root;       /* by slot */
    Holder *holders; /* by kind, and then by slot */
    int *first_holder;
    double *unshared; /* by column */
} Index;

/* Check the arena for failure. */
Index index_pool(Arena *arena, const Pool *pool);

/* Gives each kind a delay of at most `most`, such that the delays of its jobs add up to no more than the
   excess of any window behind `slot`. The jobs that are left by then will cost their delays at least. */
void share_excess(const Index *index, int slot, double most, double *delay);

#endif
