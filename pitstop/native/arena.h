/* Allocations that are freed together, so that a constructor needs one check for failure. */
#ifndef PITSTOP_ARENA_H
#define PITSTOP_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. */
typedef struct {
    union Block *blocks;
    bool failed;
} Arena;

/* Zeroed memory; or NULL, and `failed` stays set. */
void *arena_take(Arena *arena, size_t count, size_t size);
void arena_free(Arena *arena);

#define TAKE(arena, type, count) ((type *)arena_take((arena), (size_t)(count), sizeof(type)))

#endif
