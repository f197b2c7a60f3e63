/* The labels that have taken the same number of moves, none dominating another. */
#ifndef PITSTOP_EXACT_LAYER_H
#define PITSTOP_EXACT_LAYER_H

#include "label.h"

typedef struct {
    const Shop *shop;
    char *labels;
    size_t label_size;
    int width, count; /* `count` takes in the gaps that dominated labels have left */
    int32_t first_gap;
    int32_t *buckets;
    uint64_t bucket_mask;
    /* Once the layer has been full, it admits only labels that rank ahead of this. */
    struct Rank {
        Cost bound;
        float strain;
    } threshold;
    Cost least_admitted; /* of the bounds */
    Cost least_shut_out; /* the least bound of a label that was lost for lack of space */
    int64_t comparisons;
} Layer;

Layer make_layer(Arena *arena, const Shop *shop, int width);
void empty_layer(Layer *layer);

/* Keeps a copy, unless the label is dominated or the layer is full of more promising ones. */
void admit(Layer *layer, const Label *label);

static inline Label *label_at(const Layer *layer, int32_t index) {
    return (Label *)(layer->labels + (size_t)index * layer->label_size);
}

#endif
