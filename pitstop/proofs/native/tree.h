/* The cheapest tree that reaches every node from node 0, in quadratic time (Edmonds 1967, Tarjan 1977). */
#ifndef PITSTOP_PROOFS_TREE_H
#define PITSTOP_PROOFS_TREE_H

#include "arena.h"

/* `cost` is by node and then predecessor, and is used up. Adds each node's number of successors to
   `successors`, and returns the tree's cost. Check `arena->failed` afterwards. */
double cheapest_tree(int count, double *cost, double *successors, Arena *arena);

#endif
