#include "layer.h"

#include <stdlib.h>
#include <string.h>

#define NONE (-1)
#define SAMPLE_SIZE 255

typedef struct Rank Rank;

Layer make_layer(Arena *arena, const Shop *shop, int width) {
    Layer layer = {.shop = shop, .label_size = label_size(shop), .width = width};
    while (layer.bucket_mask < (uint64_t)width) layer.bucket_mask = 2 * layer.bucket_mask + 1;
    layer.labels = arena_take(arena, (size_t)width, layer.label_size);
    layer.buckets = TAKE(arena, int32_t, layer.bucket_mask + 1);
    return layer;
}

static void empty_buckets(Layer *layer) {
    memset(layer->buckets, NONE, (layer->bucket_mask + 1) * sizeof(int32_t));
}

void empty_layer(Layer *layer) {
    empty_buckets(layer);
    layer->count = 0;
    layer->first_gap = NONE;
    layer->threshold = (Rank){NO_SCHEDULE, 0};
    layer->least_admitted = layer->least_shut_out = NO_SCHEDULE;
}

static Rank rank_of(const Label *label) { return (Rank){label->bound, label->strain}; }

static bool ranks_ahead(Rank a, Rank b) {
    return is_below(a.bound, b.bound) || (!is_below(b.bound, a.bound) && a.strain < b.strain);
}

static int compare_ranks(const void *a, const void *b) {
    return ranks_ahead(*(const Rank *)b, *(const Rank *)a) - ranks_ahead(*(const Rank *)a, *(const Rank *)b);
}

static int32_t *bucket_of(Layer *layer, const Label *label) {
    return &layer->buckets[hash_label(layer->shop, label) & layer->bucket_mask];
}

/* Takes the label that `link` points to out of its bucket. */
static void release(Layer *layer, int32_t *link) {
    int32_t index = *link;
    Label *label = label_at(layer, index);
    *link = label->next;
    label->is_live = false;
    label->next = layer->first_gap;
    layer->first_gap = index;
}

static void shut_out(Layer *layer, const Label *label) {
    layer->least_shut_out = least_of(layer->least_shut_out, label->bound);
}

/* Gives up about the worst third of a full layer. */
static void thin_out(Layer *layer) {
    Rank sample[SAMPLE_SIZE];
    int size = (int)min64(layer->count, SAMPLE_SIZE), kept = 0;
    for (int64_t i = 0; i < size; i++)
        sample[i] = rank_of(label_at(layer, (int32_t)(i * layer->count / size)));
    qsort(sample, (size_t)size, sizeof(Rank), compare_ranks);
    layer->threshold = sample[size * 2 / 3];
    int spare = layer->count / 2; /* for labels that tie with the threshold */
    for (int32_t index = 0; index < layer->count; index++)
        spare -= ranks_ahead(rank_of(label_at(layer, index)), layer->threshold);
    empty_buckets(layer);
    for (int32_t index = 0; index < layer->count; index++) {
        Label *label = label_at(layer, index);
        Rank rank = rank_of(label);
        if (ranks_ahead(layer->threshold, rank) || (!ranks_ahead(rank, layer->threshold) && spare-- <= 0)) {
            shut_out(layer, label);
            continue;
        }
        label = memmove(label_at(layer, kept), label, layer->label_size);
        int32_t *bucket = bucket_of(layer, label);
        label->next = *bucket;
        *bucket = kept++;
    }
    layer->count = kept;
}

/* Releases the labels that this one dominates, up to the first that dominates it. */
static bool meets_its_better(Layer *layer, const Label *label, int32_t *link) {
    while (*link != NONE) {
        Label *rival = label_at(layer, *link);
        layer->comparisons++;
        if (are_comparable(layer->shop, rival, label)) {
            if (dominates(layer->shop, rival, label)) return true;
            if (dominates(layer->shop, label, rival)) {
                release(layer, link);
                continue;
            }
        }
        link = &rival->next;
    }
    return false;
}

void admit(Layer *layer, const Label *label) {
    if (layer->count == layer->width && layer->first_gap == NONE) thin_out(layer);
    if (!ranks_ahead(rank_of(label), layer->threshold)) {
        shut_out(layer, label);
        return;
    }
    int32_t *bucket = bucket_of(layer, label);
    if (meets_its_better(layer, label, bucket)) return;
    int32_t index = layer->first_gap;
    if (index == NONE) index = layer->count++;
    else layer->first_gap = label_at(layer, index)->next;
    Label *copy = memcpy(label_at(layer, index), label, layer->label_size);
    layer->least_admitted = least_of(layer->least_admitted, label->bound);
    copy->is_live = true;
    copy->next = *bucket;
    *bucket = index;
}
