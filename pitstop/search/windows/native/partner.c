/* Scans for the piece that a given one had best change places with, on a machine with setups.

   Most such exchanges are bad, so this loop is kept to a few additions for each. It ignores a flexible
   machine's stops and its end, which the splice that follows takes into account. */
#include "moves.h"

enum { LONGEST_PARTNER = 3 };

/* One side of an exchange: a piece, and the gap that it leaves. */
typedef struct {
    const Window *window;
    int ahead, first, last, behind; /* jobs; the outer ones may be NO_JOB, and both inner ones */
    Ticks gap_start, gap, span;     /* the gap holds the piece and the setups around it */
    double weight, weight_behind, start;
} Side;

static inline Side side_of(const Window *window, int from, int to) {
    const Entry *ahead = &window->entries[from - 1], *last = &window->entries[to - 1];
    Ticks start = ahead[1].start;
    return (Side){window,
                  ahead->job,
                  from < to ? ahead[1].job : NO_JOB,
                  last->job,
                  last[1].job,
                  ahead->end,
                  last[1].start - ahead->end,
                  last->end - start,
                  last->weight - ahead->weight,
                  window->summary.weight - last->weight + window->weight_behind,
                  (double)(window->start + start)};
}

static inline Ticks setup_between(const Station *station, const Window *window, int earlier, int later) {
    if (later == NO_JOB) return earlier == NO_JOB ? 0 : station->before[earlier];
    return earlier == NO_JOB ? window->opening[later] : changeover(station, earlier, later);
}

/* What it costs to fill the host's gap with the guest's piece, less the price of overflow until now. */
static inline double price_hosting(const Station *station, Aim aim, const Side *host, const Side *guest) {
    const Window *window = host->window;
    bool is_empty = guest->first == NO_JOB;
    Ticks lead = is_empty ? 0 : setup_between(station, window, host->ahead, guest->first);
    Ticks trail = setup_between(station, window, is_empty ? host->ahead : guest->last, host->behind);
    Ticks growth = lead + (is_empty ? 0 : guest->span) + trail - host->gap;
    Ticks total = window->entries[window->summary.count].start + growth;
    Ticks excess = max64(0, total - window->capacity);
    if (window->limit < window->capacity) {
        Ticks clearing = host->behind == NO_JOB ? trail : total - growth - window->summary.load;
        excess = max64(excess, total - clearing - window->limit);
    }
    double price = window->overflow.price * (double)(excess - window->overflow.excess);
    if (aim != AIM_COMPLETION) return price + (double)growth;
    return price + host->weight_behind * (double)growth +
           guest->weight * ((double)(window->start + host->gap_start + lead) - guest->start);
}

double find_partner(const Packing *packing, Piece piece, const Piece *cuts, int count, Piece *partner) {
    const Station *station = piece.window->line->station;
    const Side own = side_of(piece.window, piece.from, piece.to);
    bool is_whole = own.ahead == NO_JOB && own.behind == NO_JOB;
    double least = INFINITY;
    for (const Piece *cut = cuts; cut < cuts + count; cut++) {
        const Window *window = cut->window;
        int size = window->summary.count - (is_whole && !cut->from);
        for (int to = cut->to; to <= size; to++) {
            /* Beyond short pieces, only the window's tail is worth a look, and only for another tail. */
            if (to - cut->from > LONGEST_PARTNER && to < size) {
                if (own.behind != NO_JOB) break;
                to = size;
            }
            Side other = side_of(window, cut->from, to);
            double price = price_hosting(station, packing->aim, &own, &other) +
                           price_hosting(station, packing->aim, &other, &own);
            if (price < least) least = price, *partner = (Piece){cut->window, cut->from, to};
        }
    }
    return least;
}
