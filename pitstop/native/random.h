/* A small seeded generator (SplitMix64), the same on every platform. */
#ifndef PITSTOP_RANDOM_H
#define PITSTOP_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state; /* any seed will do */
} Random;

static inline uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += 0x9E3779B97F4A7C15u;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBu;
    return bits ^ (bits >> 31);
}

/* In [0, count). */
static inline int random_below(Random *random, int count) {
    return (int)(((random_bits(random) >> 32) * (uint64_t)count) >> 32);
}

/* In (0, 1). */
static inline double random_unit(Random *random) {
    return ((double)(random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

#endif
