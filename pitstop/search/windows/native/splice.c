/* Moves that cut windows into pieces and join them anew. The entries' sums price a piece in constant time. */
#include <assert.h>

#include "moves.h"

enum { MOST_PIECES = 5, SEATS_TRIED = 6 };

/* A window's new contents. */
typedef struct {
    int count;
    Piece pieces[MOST_PIECES];
} Recipe;

static inline Piece ahead_of(Piece piece) { return (Piece){piece.window, 0, piece.from}; }
static inline Piece behind(Piece piece) {
    return (Piece){piece.window, piece.to, piece.window->summary.count};
}

static inline void append_piece(const Packing *packing, const Window *window, Summary *summary, Piece piece) {
    if (piece.from == piece.to) return;
    const Entry *first = &piece.window->entries[piece.from], *last = &piece.window->entries[piece.to - 1];
    append_job(packing, window, summary, first->job);
    if (piece.window->line != window->line) {
        while (first++ < last) append_job(packing, window, summary, first->job);
        return;
    }
    double weight = last->weight - first->weight;
    summary->cost += last->cost - first->cost;
    if (packing->aim == AIM_COMPLETION) summary->cost += weight * (double)(summary->load - first->end);
    summary->weight += weight;
    summary->load += last->end - first->end;
    summary->count += (int)(last - first);
    summary->last_job = last->job;
}

/* Every recipe begins with its own window's first jobs, whose sums are at hand. */
static inline Summary summarise(const Packing *packing, const Recipe *recipe) {
    Piece head = recipe->pieces[0];
    const Entry *last = &head.window->entries[head.to - 1];
    Summary summary = {head.to, last->job, last->end, last->weight, last->cost};
    for (int i = 1; i < recipe->count; i++) append_piece(packing, head.window, &summary, recipe->pieces[i]);
    return summary;
}

static bool may_run_in(const Window *window, Piece piece) {
    for (int i = piece.from; i < piece.to && piece.window->line != window->line; i++)
        if (!duration_in(window, piece.window->entries[i].job)) return false;
    return true;
}

/* The window of `gone` without it, and with `guest` ahead of the job at `seat`, which is not within `gone`.
 */
static inline Recipe seated(Piece gone, Piece guest, int seat) {
    Window *window = gone.window;
    if (seat <= gone.from)
        return (Recipe){4, {{window, 0, seat}, guest, {window, seat, gone.from}, behind(gone)}};
    return (Recipe){4,
                    {ahead_of(gone), {window, gone.to, seat}, guest, {window, seat, window->summary.count}}};
}

static Recipe best_seated(const Packing *packing, Piece gone, Piece guest) {
    int best = gone.from, last = (int)min64(gone.window->summary.count, gone.to + SEATS_TRIED);
    double least = INFINITY;
    for (int seat = (int)max64(0, gone.from - SEATS_TRIED); seat <= last; seat++) {
        Recipe recipe = seated(gone, guest, seat);
        Summary summary = summarise(packing, &recipe);
        double value = window_value(packing, gone.window, &summary);
        if (value < least) least = value, best = seat;
        if (seat == gone.from) seat = gone.to;
    }
    return seated(gone, guest, best);
}

static bool propose(const Packing *packing, const Recipe *recipes, int count, double allowance,
                    Change *change) {
    change->window_count = count;
    for (int side = 0; side < count; side++) {
        change->windows[side] = recipes[side].pieces[0].window;
        change->summaries[side] = summarise(packing, &recipes[side]);
    }
    double price = price_change(packing, change);
    if (price > allowance) return false;
    for (int side = 0; side < count; side++) {
        int *jobs = change->jobs[side];
        for (const Piece *piece = recipes[side].pieces; piece < recipes[side].pieces + recipes[side].count;
             piece++)
            for (int i = piece->from; i < piece->to; i++) *jobs++ = piece->window->entries[i].job;
    }
    assert(is_priced_right(packing, change, price, false));
    return true;
}

static bool propose_within(const Packing *packing, Piece early, Piece late, double allowance,
                           Change *change) {
    Piece between = {early.window, early.to, late.from};
    int parts = (early.from < early.to) + (between.from < between.to) + (late.from < late.to);
    if (between.from > between.to || parts < 2) return false;
    Recipe recipe = {5, {ahead_of(early), late, between, early, behind(late)}};
    return propose(packing, &recipe, 1, allowance, change);
}

bool propose_splice(const Packing *packing, Piece first, Piece second, bool reseat, double allowance,
                    Change *change) {
    if (first.window == second.window)
        return first.to <= second.from ? propose_within(packing, first, second, allowance, change)
                                       : propose_within(packing, second, first, allowance, change);
    if (first.from == first.to && second.from == second.to) return false;
    if (!may_run_in(first.window, second) || !may_run_in(second.window, first)) return false;
    Recipe recipes[2] = {{3, {ahead_of(first), second, behind(first)}},
                         {3, {ahead_of(second), first, behind(second)}}};
    if (reseat && first.from < first.to) recipes[1] = best_seated(packing, second, first);
    if (reseat && second.from < second.to) recipes[0] = best_seated(packing, first, second);
    return propose(packing, recipes, 2, allowance, change);
}
