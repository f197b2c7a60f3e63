/* Builds a plan greedily. */
#ifndef PITSTOP_GENERAL_DISPATCH_H
#define PITSTOP_GENERAL_DISPATCH_H

#include "shop.h"

/* Appends the jobs of `order` to the shop's lines. Of the next `lookahead` it takes the one that wastes the
   least machine time, counting `impatience` ticks for each place that a job jumps. An optional job that would
   be late is rejected. Pins are the caller's concern. False if memory ran out. */
bool dispatch(Shop *shop, int64_t *order, int count, int lookahead, double impatience);

#endif
