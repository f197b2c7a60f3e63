#include "pool.h"

#include <math.h>
#include <stdlib.h>

#define SHARING_ROUNDS 3

typedef struct {
    const int *kinds;
    int length, column;
} Word;

static int by_kinds(const void *one, const void *other) {
    const Word *a = one, *b = other;
    for (int i = 0; i < a->length && i < b->length; i++)
        if (a->kinds[i] != b->kinds[i]) return a->kinds[i] - b->kinds[i];
    return a->length != b->length ? a->length - b->length : a->column - b->column;
}

static Word word_of(const Pool *pool, int column, int *letters) {
    int *kinds = letters + pool->offset[column],
        length = (int)(pool->offset[column + 1] - pool->offset[column]);
    for (int i = 0; i < length; i++) {
        int kind = (int)pool->members[pool->offset[column] + i], at = i;
        for (; at && kinds[at - 1] > kind; at--) kinds[at] = kinds[at - 1];
        kinds[at] = kind;
    }
    return (Word){kinds, length, column};
}

/* Writes the tree of words that share their first `depth` kinds, and returns the next free node. */
static int grow(const Index *index, int at, const Word *word, const Word *end, int depth) {
    const Pool *pool = index->pool;
    Node node = {INFINITY, depth ? word->kinds[depth - 1] : -1, at + 1, -1};
    for (; word < end && word->length == depth; word++)
        if (node.column < 0 || pool->cost[word->column] < pool->cost[node.column]) node.column = word->column;
    if (node.column >= 0) node.least = pool->excess[node.column];
    for (const Word *next = word; word < end; word = next) {
        while (next < end && next->kinds[depth] == word->kinds[depth]) next++;
        int child = node.end;
        node.end = grow(index, child, word, next, depth + 1);
        node.least = fmin(node.least, index->nodes[child].least);
    }
    index->nodes[at] = node;
    return node.end;
}

static void list_holders(const Index *index, const Word *words) {
    const Pool *pool = index->pool;
    int *next = index->first_holder + 1;
    for (int pass = 0; pass < 2; pass++) {
        for (const Word *word = words; word < words + pool->count; word++)
            for (int i = 0, copies = 1; i < word->length; i++, copies++) {
                int kind = word->kinds[i];
                if (i + 1 < word->length && word->kinds[i + 1] == kind) continue;
                if (pass) index->holders[next[kind]++] = (Holder){word->column, copies};
                else next[kind + 1]++;
                copies = 0;
            }
        for (int kind = 0; kind < pool->kind_count && !pass; kind++) next[kind + 1] += next[kind];
    }
}

Index index_pool(Arena *arena, const Pool *pool) {
    int64_t members = pool->offset[pool->count];
    Index index = {pool,
                   TAKE(arena, Node, members + pool->slot_count),
                   TAKE(arena, int, pool->slot_count + 1),
                   TAKE(arena, Holder, members),
                   TAKE(arena, int, pool->kind_count + 2),
                   TAKE(arena, double, pool->count)};
    int *letters = TAKE(arena, int, members);
    Word *words = TAKE(arena, Word, pool->count);
    if (arena->failed) return index;
    for (int column = 0; column < pool->count; column++) {
        words[column] = word_of(pool, column, letters);
        index.unshared[column] = pool->excess[column];
    }
    list_holders(&index, words);
    for (int slot = 0, first = 0, end = 0; slot < pool->slot_count; slot++, first = end) {
        while (end < pool->count && pool->slot[end] == slot) end++;
        qsort(words + first, end - first, sizeof(Word), by_kinds);
        index.root[slot + 1] = grow(&index, index.root[slot], words + first, words + end, 0);
    }
    return index;
}

/* The kind's windows behind the slot, which end at `*end`. */
static const Holder *later_holders(const Index *index, int kind, int slot, const Holder **end) {
    const Holder *low = index->holders + index->first_holder[kind];
    const Holder *high = *end = index->holders + index->first_holder[kind + 1];
    while (low < high) {
        const Holder *middle = low + (high - low) / 2;
        if (index->pool->slot[middle->column] <= slot) low = middle + 1;
        else high = middle;
    }
    return low;
}

void share_excess(const Index *index, int slot, double most, double *delay) {
    const Pool *pool = index->pool;
    const Holder *end;
    for (int kind = 0; kind < pool->kind_count; kind++) delay[kind] = 0;
    /* Early rounds take only a part, or the first kind would leave nothing to the others. */
    for (int round = SHARING_ROUNDS; round > 0; round--)
        for (int kind = 0; kind < pool->kind_count; kind++) {
            const Holder *first = later_holders(index, kind, slot, &end);
            if (first < end && first == index->holders + index->first_holder[kind])
                continue; /* not due yet */
            double share = most - delay[kind];
            for (const Holder *holder = first; holder < end && share > 0; holder++)
                share = fmin(share, index->unshared[holder->column] / (holder->copies * round));
            if (share <= 0) continue;
            delay[kind] += share;
            for (const Holder *holder = first; holder < end; holder++)
                index->unshared[holder->column] -= share * holder->copies;
        }
    for (int kind = 0; kind < pool->kind_count; kind++)
        if (delay[kind] > 0)
            for (const Holder *holder = later_holders(index, kind, slot, &end); holder < end; holder++)
                index->unshared[holder->column] = pool->excess[holder->column];
}
