/* The moves. Each looks for a change whose price may be below `allowance`, and if it finds one, fills in the
   windows, their jobs and the summaries' counts, and returns true. */
#ifndef PITSTOP_WINDOWS_MOVES_H
#define PITSTOP_WINDOWS_MOVES_H

#include <math.h>

#include "packing.h"
#include "random.h"

/* The jobs at positions [from, to) of a window. */
typedef struct {
    Window *window;
    int from, to;
} Piece;

/* Sends a job of `source`, which has one, to `target`, with whichever few others had best go along or come
   back. For windows without setups. */
bool propose_trade(const Packing *packing, Window *source, Window *target, Random *random, double allowance,
                   Change *change);

/* Lets two pieces change places; they may be empty or share a window. With `reseat`, each goes to the
 best place in its new window. */
bool propose_splice(const Packing *packing, Piece first, Piece second, bool reseat, double allowance,
                    Change *change);

/* Finds the best piece to change places with `piece`, among those that begin as one of `cuts` does and are no
   shorter. They lie in other windows of its machine. Returns about what that costs; INFINITY if there is
   none. */
double find_partner(const Packing *packing, Piece piece, const Piece *cuts, int count, Piece *partner);

/* Whether a move's quick price for the change is what summing its jobs anew gives. For assertions. It holds
   trivially on flexible machines and in flow shops, where quick prices leave things out. */
bool is_priced_right(const Packing *packing, const Change *change, double price, bool sorts);

/* From 1 to `most`, each doubling about as likely as the next. */
static inline int random_distance(Random *random, int most) {
    int doublings = 1;
    while (most >> doublings) doublings++;
    int least = 1 << random_below(random, doublings);
    return least + random_below(random, (int)min64(least, most - least + 1));
}

#endif
