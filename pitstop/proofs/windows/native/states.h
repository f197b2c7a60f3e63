/* The states of a sweep behind one slot: each a set of jobs, with the cheapest known way to run them. */
#ifndef PITSTOP_WINDOW_STATES_H
#define PITSTOP_WINDOW_STATES_H

#include <stdint.h>

#include "arena.h"

typedef struct {
    int parent, column;
} Link;

typedef struct {
    uint64_t hash;
    int64_t cost;
    double excess;  /* so far */
    double outlook; /* with the least that is still to come */
    Link link;
} State;

typedef struct {
    int count, width, words;
    double limit; /* states are kept only if their outlook is below this */
    State *states;
    uint64_t *jobs; /* by state, `words` words of bits */
    int *buckets;   /* a state's number and 1, or 0 */
    uint64_t mask;
    double *scratch;
} Layer;

/* Check the arena for failure. */
Layer new_layer(Arena *arena, int width, int words);
void clear_layer(Layer *layer, double limit);

/* Adds a state, or merges it with that of the same jobs. */
void keep_state(Layer *layer, State state, const uint64_t *jobs);

/* Lowers the limit until no more than `width` states are left. */
void narrow_layer(Layer *layer);

#endif
