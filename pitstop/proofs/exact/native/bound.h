/* A lower bound on every schedule that follows from a label. */
#ifndef PITSTOP_EXACT_BOUND_H
#define PITSTOP_EXACT_BOUND_H

#include "label.h"
#include "prices.h"

/* Sets the label's `bound` and `strain`, and may settle for any bound that reaches `cutoff`. The bound pays
   no heed to which window a machine is in, so it also holds for a label that differs only in being later.
   `market` may be NULL. */
void bound_label(const Shop *shop, const Market *market, Label *label, Cost cutoff);

#endif
