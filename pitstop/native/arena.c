#include "arena.h"

#include <stdint.h>
#include <stdlib.h>

union Block {
    union Block *next;
    max_align_t alignment;
};

void *arena_take(Arena *arena, size_t count, size_t size) {
    bool overflows = size && count > (SIZE_MAX - sizeof(union Block)) / size;
    union Block *block = overflows ? NULL : calloc(1, sizeof(union Block) + count * size);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return block + 1;
}

void arena_free(Arena *arena) {
    while (arena->blocks) {
        union Block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
}
