#include "states.h"

#include <math.h>
#include <string.h>

#define FIRST_BUCKETS 1024

/* A layer fills to twice its width before it is narrowed, and has twice as many buckets as states. */
Layer new_layer(Arena *arena, int width, int words) {
    size_t room = 2 * (size_t)width, buckets = FIRST_BUCKETS;
    while (buckets < 2 * room) buckets *= 2;
    return (Layer){.width = width,
                   .words = words,
                   .states = TAKE(arena, State, room),
                   .jobs = TAKE(arena, uint64_t, room *words),
                   .buckets = TAKE(arena, int, buckets),
                   .scratch = TAKE(arena, double, room)};
}

static uint64_t *jobs_of(const Layer *layer, int number) {
    return layer->jobs + (size_t)number * layer->words;
}

static void fill_buckets(Layer *layer, uint64_t mask) {
    layer->mask = mask;
    memset(layer->buckets, 0, (mask + 1) * sizeof(int));
    for (int number = 0; number < layer->count; number++) {
        uint64_t bucket = layer->states[number].hash & mask;
        while (layer->buckets[bucket]) bucket = (bucket + 1) & mask;
        layer->buckets[bucket] = number + 1;
    }
}

void clear_layer(Layer *layer, double limit) {
    layer->count = 0;
    layer->limit = limit;
    fill_buckets(layer, FIRST_BUCKETS - 1);
}

/* The value that sorting would put at `rank`. */
static double select_rank(double *values, int count, int rank) {
    for (int low = 0, high = count - 1; low < high;) {
        double pivot = values[rank];
        int left = low, right = high;
        while (left <= right) {
            while (values[left] < pivot) left++;
            while (values[right] > pivot) right--;
            if (left > right) break;
            double swapped = values[left];
            values[left++] = values[right];
            values[right--] = swapped;
        }
        if (right < rank) low = left;
        if (rank < left) high = right;
    }
    return values[rank];
}

void narrow_layer(Layer *layer) {
    if (layer->count <= layer->width) return;
    int below = 0, kept = 0;
    for (int number = 0; number < layer->count; number++)
        layer->scratch[number] = layer->states[number].outlook;
    double cut = select_rank(layer->scratch, layer->count, layer->width);
    for (int number = 0; number < layer->count; number++) below += layer->states[number].outlook < cut;
    /* Ties with the cut fill what room there is, or a plateau would leave no state at all. */
    for (int number = 0, ties = layer->width - below; number < layer->count; number++) {
        double outlook = layer->states[number].outlook;
        if (outlook > cut || (outlook == cut && ties-- <= 0)) continue;
        layer->states[kept] = layer->states[number];
        memmove(jobs_of(layer, kept++), jobs_of(layer, number), layer->words * sizeof(uint64_t));
    }
    layer->count = kept;
    layer->limit = fmin(layer->limit, cut);
    fill_buckets(layer, layer->mask);
}

void keep_state(Layer *layer, State state, const uint64_t *jobs) {
    size_t size = layer->words * sizeof(uint64_t);
    uint64_t bucket = state.hash & layer->mask;
    for (; layer->buckets[bucket]; bucket = (bucket + 1) & layer->mask) {
        int number = layer->buckets[bucket] - 1;
        State *known = &layer->states[number];
        if (known->hash != state.hash || memcmp(jobs_of(layer, number), jobs, size)) continue;
        if (state.cost < known->cost) *known = state;
        return;
    }
    layer->states[layer->count] = state;
    memcpy(jobs_of(layer, layer->count), jobs, size);
    layer->buckets[bucket] = ++layer->count;
    if (layer->count == 2 * layer->width) narrow_layer(layer);
    else if (2 * (uint64_t)layer->count > layer->mask) fill_buckets(layer, 2 * layer->mask + 1);
}
