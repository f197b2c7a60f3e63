/* Moves for flow shops: the same change of order on every machine, or on some, so that jobs may overtake. */
#include "propose.h"

#define LONGEST_BLOCK 7
#define OVERTAKING_SHARE 0.3

/* Jobs that move next to `anchor`, or one that changes places with it. */
typedef struct {
    int jobs[LONGEST_BLOCK], count, anchor;
    bool goes_behind, is_swap;
} Reorder;

static void add_swap(const Shop *shop, Move *move, int machine, int one, int other) {
    const Line *line = &shop->lines[machine];
    int low = (int)min64(one, other), high = (int)max64(one, other);
    Edit *edit = begin_edit(move, machine);
    keep(edit, line, 1, low);
    bring(edit, &line->slots[high], 1, line->slots[low].mark);
    keep(edit, line, low + 1, high);
    bring(edit, &line->slots[low], 1, line->slots[high].mark);
    keep(edit, line, high + 1, line->count + 1);
}

/* Keeps slots [from, to) but for the movers, which are in rising order. */
static void keep_others(Edit *edit, const Line *line, int from, int to, const int *movers, int count) {
    for (int i = 0; i < count; i++) {
        if (movers[i] < from || movers[i] >= to) continue;
        keep(edit, line, from, movers[i]);
        from = movers[i] + 1;
    }
    keep(edit, line, from, to);
}

/* When the job would be at a machine that it does not visit. */
static Ticks passing_time(const Shop *shop, int machine, int job) {
    while (--machine >= 0) {
        int position = shop->positions[cell(shop, machine, job)];
        if (position) return shop->lines[machine].slots[position].end;
    }
    const Line *first = &shop->lines[shop->machine_of[job]];
    return first->slots[shop->positions[cell(shop, shop->machine_of[job], job)] - 1].end;
}

static void reorder_line(const Shop *shop, const Reorder *reorder, int machine, Move *move) {
    const Line *line = &shop->lines[machine];
    int movers[LONGEST_BLOCK], count = 0, anchor = shop->positions[cell(shop, machine, reorder->anchor)];
    for (int i = 0; i < reorder->count; i++) {
        int position = shop->positions[cell(shop, machine, reorder->jobs[i])], at = count;
        if (position < first_free(line)) continue;
        for (count++; at > 0 && movers[at - 1] > position; at--) movers[at] = movers[at - 1];
        movers[at] = position;
    }
    if (!count) return;
    if (reorder->is_swap && anchor >= first_free(line)) {
        add_swap(shop, move, machine, movers[0], anchor);
        return;
    }
    int place = anchor ? (int)max64(anchor + reorder->goes_behind, first_free(line))
                       : slot_at(line, passing_time(shop, machine, reorder->anchor));
    Edit *edit = begin_edit(move, machine);
    keep_others(edit, line, 1, place, movers, count);
    for (int i = 0; i < count; i++) keep(edit, line, movers[i], movers[i] + 1);
    keep_others(edit, line, place, line->count + 1, movers, count);
}

bool propose_flow(const Shop *shop, Random *random, int machine, int job, Move *move) {
    const Line *line = &shop->lines[machine];
    int position = shop->positions[cell(shop, machine, job)], first = 0,
        last = shop->instance->machine_count - 1;
    int reach = line->count - line->frozen;
    if (chance(random, OVERTAKING_SHARE)) {
        int sides = 1 + random_below(random, 3);
        if (sides & 1) first = machine;
        if (sides & 2) last = machine;
        if (line->is_plain) reach = 3;
    }
    Reorder reorder = {.count = 1, .is_swap = chance(random, 0.35)};
    if (!reorder.is_swap && chance(random, line->station->has_setups ? 0.5 : 0.1))
        reorder.count = (int)min64(draw_span(random, LONGEST_BLOCK), line->count + 1 - position);
    int span = draw_span(random, reach);
    reorder.goes_behind = random_bits(random) & 1;
    int there = reorder.goes_behind ? position + reorder.count - 1 + span : position - span;
    if (there < first_free(line) || there > line->count) return false;
    reorder.anchor = line->slots[there].job;
    for (int i = 0; i < reorder.count; i++) reorder.jobs[i] = line->slots[position + i].job;
    for (; first <= last; first++) reorder_line(shop, &reorder, first, move);
    return move->edit_count > 0;
}
