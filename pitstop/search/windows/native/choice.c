/* Chooses where the next move is made, and of which kind. */
#include <assert.h>

#include "flow.h"
#include "moves.h"
#include "round.h"

enum { LONGEST_FOREIGN_PIECE = 16, LONG_WINDOW = 10, MOST_CUTS = 24, WINDOWS_SCANNED = 2 };

/* Shares of the moves that are open to each choice. */
static const double FOCUSED = 0.3, FOCUSED_IN_REPAIR = 0.8; /* start at a strain */
static const double FAR_IN_REPAIR = 0.5;                    /* look for room anywhere */
static const double WHOLE_WINDOWS = 0.06;
static const double SCANNING = 0.45;     /* look for the best partner */
static const double BY_SUCCESSOR = 0.75; /* and do so among cheap successors */
static const double WITHIN = 0.8;        /* of random splices, stay in one window */
static const double RESEATING = 0.1;
/* How much better seats may make up for, in the round's first temperature. */
static const double HOPE = 30;

static bool chance(Round *round, double share) { return random_unit(&round->random) < share; }
static bool one_in(Round *round, int count) { return random_below(&round->random, count) == 0; }

static bool is_repairing(const Round *round) {
    return round->settling_since >= 0 && round->packing.broken_count;
}

static Window *any_window(Round *round) {
    return round->by_time[random_below(&round->random, round->packing.window_count)];
}

/* A window whose change could relieve the strain. */
static Window *window_behind(Round *round, const Strain *strain) {
    const Packing *packing = &round->packing;
    if (strain->kind == OVERFLOW) return &packing->windows[strain->owner];
    if (strain->kind == OVERLAP)
        return &packing->windows[packing->window_of[strain->owner -
                                                    (one_in(round, 2) ? packing->flow->job_count : 0)]];
    const Line *line = &packing->lines[strain->owner];
    return &line->windows[random_below(&round->random, line->last_used + 1)];
}

/* Where the aim is to be rid of strains, the windows that have one get more of the moves. */
static Window *first_window(Round *round) {
    const Packing *packing = &round->packing;
    double share = is_repairing(round) ? FOCUSED_IN_REPAIR : packing->aim == AIM_COMPLETION ? 0 : FOCUSED;
    if (!packing->strained_count || !chance(round, share)) return any_window(round);
    return window_behind(round, packing->strained[random_below(&round->random, packing->strained_count)]);
}

/* Another place in [0, count), more likely a near one. */
static int place_near(Round *round, int place, int count) {
    if (count < 2) return place;
    int distance = random_distance(&round->random, count - 1) * (one_in(round, 2) ? 1 : -1);
    if (place + distance < 0 || place + distance >= count) distance = -distance;
    return place + distance < 0 || place + distance >= count ? random_below(&round->random, count)
                                                             : place + distance;
}

/* Smith's order, or its other visits, keep a job near its time. Otherwise any window is as good a partner. */
static Window *second_window(Round *round, const Window *first) {
    const Packing *packing = &round->packing;
    if (packing->flow)
        return &first->line->windows[place_near(round, first->number, first->line->window_count)];
    if (round->has_pool && one_in(round, round->schedule.firm_rejection ? 32 : 4)) return packing->pool;
    int rank = round->time_rank[first - packing->windows];
    if (packing->aim != AIM_COMPLETION || rank < 0 || (is_repairing(round) && chance(round, FAR_IN_REPAIR)))
        return any_window(round);
    return round->by_time[place_near(round, rank, round->packing.window_count)];
}

static Piece whole(Window *window) { return (Piece){window, 0, window->summary.count}; }

/* A piece that starts at `cut`, or ends there. Most are short; some run to the window's end. */
static Piece piece_at(Round *round, Window *window, int cut, bool forward, int least, bool is_foreign) {
    static const int LENGTHS[] = {0, 0, 1, 1, 1, 2, 2, 3};
    int most = forward ? window->summary.count - cut : cut, draw = random_below(&round->random, 10);
    if (is_foreign) most = (int)min64(most, LONGEST_FOREIGN_PIECE);
    int length = draw < 8 ? LENGTHS[draw] : draw == 8 ? most : random_below(&round->random, most + 1);
    length = (int)min64(max64(length, least), most);
    return forward ? (Piece){window, cut, cut + length} : (Piece){window, cut - length, cut};
}

/* Joins the job ahead of `cut` in `early` to the one behind `other_cut` in `late`. */
static bool join(Round *round, Window *early, int cut, Window *late, int other_cut, double allowance) {
    bool forward = one_in(round, 2), is_foreign = early->line != late->line;
    Piece ahead = piece_at(round, early, cut, forward, !forward, is_foreign);
    Piece behind = piece_at(round, late, other_cut, forward, forward, is_foreign);
    if (early == late && cut < other_cut && one_in(round, 2)) {
        if (forward) ahead.to = other_cut;
        else behind.from = cut;
    }
    return propose_splice(&round->packing, forward ? ahead : behind, forward ? behind : ahead,
                          chance(round, RESEATING), allowance, &round->change);
}

static const int64_t *successors_of(const Round *round, const Window *window, int job) {
    int64_t row = (int64_t)window->line->number * round->packing.instance->job_count + job;
    return round->successors + row * round->successor_count;
}

/* A job that would follow the one at `position` cheaply, wherever it is now. */
static Piece any_successor(Round *round, const Window *window, int position) {
    const Packing *packing = &round->packing;
    const int64_t *successors = successors_of(round, window, window->entries[position].job);
    int64_t job = successors[random_below(&round->random, round->successor_count)];
    return (Piece){&packing->windows[packing->window_of[job]], packing->position_of[job],
                   packing->position_of[job] + 1};
}

/* Lets two neighbouring pieces of a long window change places, so that two of the three new setups are short.
 */
static bool propose_overtaking(Round *round, Window *window, int cut, double allowance) {
    Piece next = any_successor(round, window, cut - 1);
    if (next.window != window || next.from == cut || !next.from) return false;
    Piece third = any_successor(round, window, next.from - 1);
    int cuts[3] = {cut, next.from, third.from};
    int turns = (cuts[0] < cuts[1]) + (cuts[1] < cuts[2]) + (cuts[2] < cuts[0]);
    if (third.window != window || turns != 2) return false;
    int low = (int)min64(cuts[0], min64(cuts[1], cuts[2])),
        high = (int)max64(cuts[0], max64(cuts[1], cuts[2]));
    int middle = cuts[0] + cuts[1] + cuts[2] - low - high;
    return propose_splice(&round->packing, (Piece){window, low, middle}, (Piece){window, middle, high}, false,
                          allowance, &round->change);
}

static bool propose_joining(Round *round, Window *window, double allowance) {
    int cut = random_below(&round->random, window->summary.count + 1);
    if (cut && window->line->station->has_setups && window->summary.count > LONG_WINDOW &&
        !one_in(round, 4)) {
        if (one_in(round, 2)) return propose_overtaking(round, window, cut, allowance);
        Piece next = any_successor(round, window, cut - 1);
        return join(round, window, cut, next.window, next.from, allowance);
    }
    Window *other = chance(round, WITHIN) ? window : second_window(round, window);
    return join(round, window, cut, other, random_below(&round->random, other->summary.count + 1), allowance);
}

/* Where pieces start that could follow the job ahead of `piece` cheaply. */
static int cuts_at_successors(const Round *round, Piece piece, Piece *cuts) {
    const Packing *packing = &round->packing;
    const int64_t *successors = successors_of(round, piece.window, piece.window->entries[piece.from - 1].job);
    int count = 0;
    for (int i = 0; i < round->successor_count && count < MOST_CUTS; i++) {
        Window *window = &packing->windows[packing->window_of[successors[i]]];
        int position = packing->position_of[successors[i]];
        cuts[count] = (Piece){window, position, position + 1};
        count += window != piece.window && window->line == piece.window->line;
    }
    return count;
}

/* Where pieces start in a few other windows. */
static int cuts_in_windows(Round *round, Piece piece, Piece *cuts) {
    int count = 0;
    for (int tries = 0; tries < WINDOWS_SCANNED; tries++) {
        Window *window = second_window(round, piece.window);
        if (window == piece.window || window->line != piece.window->line) continue;
        int places = window->summary.count + 1, taken = (int)min64(places, MOST_CUTS - count);
        int from = random_below(&round->random, places - taken + 1);
        for (int i = from; i < from + taken; i++)
            cuts[count++] = (Piece){window, i, i + (piece.from == piece.to)};
    }
    return count;
}

static bool propose_best_partner(Round *round, Window *window, double allowance) {
    int cut = random_below(&round->random, window->summary.count + 1);
    Piece piece = piece_at(round, window, cut, true, 0, false), cuts[MOST_CUTS], partner;
    int count = cut && round->packing.aim != AIM_COMPLETION && chance(round, BY_SUCCESSOR)
                    ? cuts_at_successors(round, piece, cuts)
                    : cuts_in_windows(round, piece, cuts);
    double price = find_partner(&round->packing, piece, cuts, count, &partner);
    bool reseat = price > allowance;
    if (price > allowance + HOPE * round->cooling.hot) return false;
    bool found = propose_splice(&round->packing, piece, partner, reseat, allowance, &round->change);
    assert(!found || reseat || is_priced_right(&round->packing, &round->change, price, false));
    return found;
}

bool propose_move(Round *round, double allowance) {
    const Packing *packing = &round->packing;
    Window *first = first_window(round);
    /* A splice cannot see what it does to overlaps. */
    double splice_allowance = packing->flow ? INFINITY : allowance;
    if (chance(round, WHOLE_WINDOWS)) {
        Window *second = second_window(round, first);
        int longest = (int)max64(first->summary.count, second->summary.count);
        if (first->line != second->line && longest > LONGEST_FOREIGN_PIECE) return false;
        return propose_splice(packing, whole(first), whole(second), false, splice_allowance, &round->change);
    }
    if (first->line->station->has_setups && first->line->window_count > 1 && chance(round, SCANNING))
        return propose_best_partner(round, first, allowance);
    /* A trade knows nothing of setups, of the stop that a flexible window brings, or of order in a flow shop.
     */
    if (packing->has_setups || ((first->line->flexible || packing->flow) && one_in(round, 8)))
        return propose_joining(round, first, splice_allowance);
    Window *second = second_window(round, first);
    if (!first->summary.count || one_in(round, 2)) {
        Window *other = first;
        first = second;
        second = other;
    }
    if (!first->summary.count) return false;
    return propose_trade(packing, first, second, &round->random, allowance, &round->change);
}
