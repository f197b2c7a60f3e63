/* The search for prices that give a high bound. Any prices give a valid one. */
#ifndef PITSTOP_EXACT_HAGGLING_H
#define PITSTOP_EXACT_HAGGLING_H

#include "control.h"
#include "prices.h"

/* `sweeps.py` says what these are. */
typedef struct {
    double *prices;
    Ticks horizon;
    int rounds;
} Pricing;

/* Improves the prices in place. No bound can exceed `target`. NULL if memory runs out. */
const Market *settle_prices(Arena *arena, const Shop *shop, const Control *control, Pricing pricing,
                            int64_t target);

#endif
