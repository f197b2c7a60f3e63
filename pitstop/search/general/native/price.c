/* Prices a move by re-timing only what it changes. */
#include <limits.h>
#include <math.h>

#include "move.h"

static const Stretch CALM = {INT_MAX, 0};

void move_open(Move *move, const Shop *shop, Arena *arena) {
    int machines = shop->instance->machine_count, jobs = shop->instance->job_count;
    *move = (Move){
        .edits = TAKE(arena, Edit, machines),
        .retime_from = TAKE(arena, int, machines),
        .disturbed = TAKE(arena, Stretch, machines),
        .new_ready = TAKE(arena, Ticks, jobs),
        .stamps = TAKE(arena, uint64_t, jobs),
        .entries = TAKE(arena, Entry, shop->run_capacity),
    };
}

/* A floor under a rigid line's new score, in constant time for each of its own pieces. Costs are convex in
   time, so a piece that moves costs at least its old score plus its slope times the shift. */
static double least_change(const Shop *shop, const Edit *edit) {
    const Line *line = &shop->lines[edit->machine];
    Point point = line->slots[0].point;
    Charge total = {0};
    for (const Piece *piece = edit->pieces; piece < edit->pieces + edit->piece_count; piece++) {
        const Slot *first = piece->first, *last = first + piece->count - 1;
        if (!piece->is_own) {
            for (const Slot *slot = first; slot <= last; slot++)
                run_job(shop, edit->machine, &point, slot->job, 0, 0, &total);
        } else if (piece == edit->pieces && first == &line->slots[1]) {
            point = last->point;
            total.score = last->total.score;
        } else {
            Ticks shift = run_job(shop, edit->machine, &point, first->job, 0, 0, &total) - first->end;
            total.score += last->total.score - first->total.score +
                           (double)shift * (last->total.slope - first->total.slope);
            point.cursor.time = last->end + shift;
            point.cursor.job = last->job;
        }
    }
    close_line(shop, line, &point.cursor, &total);
    return total.score - line->total.score;
}

/* What the line will cost at least behind `slot`, which now ends at the cursor. Only where a line never
   stops does an earlier end gain no more than the slope; elsewhere it may win a whole window. */
static inline double least_rest(const Shop *shop, const Line *line, const Slot *slot, const Cursor *cursor) {
    double rest = line->total.score - slot->total.score, slope = line->total.slope - slot->total.slope;
    Ticks shift = cursor->time - slot->point.cursor.time;
    if (shift >= 0) {
        bool is_fresher = cursor->work < slot->point.cursor.work && shift < line->station->flexible.duration;
        return is_fresher ? -INFINITY : rest + (line->is_rigid ? (double)shift * slope : 0);
    }
    return line->is_plain ? rest + (double)shift * (slope + shop->prices.end + shop->prices.overrun)
                          : -INFINITY;
}

/* Tells the job's next machine when it now arrives. */
static inline void pass_on(const Shop *shop, Move *move, int machine, const Slot *slot, Ticks end) {
    int job = slot->job, next = next_machine(shop, machine, job);
    move->new_ready[job] = end;
    /* An unchanged job may be skipped on its next machine, and this time must not outlive that. */
    move->stamps[job] = end == slot->end ? 0 : move->stamp;
    if (next == NO_MACHINE || end == slot->end) return;
    int position = shop->positions[cell(shop, next, job)];
    Stretch *disturbed = &move->disturbed[next];
    if (position && position < disturbed->first) disturbed->first = position;
    if (position > disturbed->last) disturbed->last = position;
}

/* How many slots from `position` on, up to `most`, see their jobs arrive as before. */
static inline int undisturbed(Stretch disturbed, int position, int most) {
    return position > disturbed.last ? most : (int)min64(most, max64(0, disturbed.first - position));
}

static inline __attribute__((always_inline)) double price_line(const Shop *shop, Move *move, const Edit *edit,
                                                               double limit, bool is_flow) {
    int machine = edit->machine, passed = 0;
    const Line *line = &shop->lines[machine];
    Stretch disturbed = is_flow ? move->disturbed[machine] : CALM;
    Point point = line->slots[0].point;
    Charge total = {0};
    limit += line->total.score;
    for (const Piece *piece = edit->pieces; piece < edit->pieces + edit->piece_count; piece++) {
        const Slot *slot = piece->first, *end = slot + piece->count;
        bool is_tail = piece->is_own && end == &line->slots[line->count + 1] &&
                       piece == &edit->pieces[edit->piece_count - 1];
        while (slot < end) {
            int position = piece->is_own ? (int)(slot - line->slots) : 0;
            int same = position && is_same(&point.cursor, &slot[-1].point.cursor)
                           ? undisturbed(disturbed, position, (int)(end - slot))
                           : 0;
            if (same) {
                const Slot *last = slot + same - 1;
                total.score += last->total.score - slot[-1].total.score;
                total.late = min64(total.late + last->total.late - slot[-1].total.late, NEVER);
                point = last->point;
                if (position == passed + 1 && !move->retime_from[machine]) passed += same;
                else move->retime_from[machine] = passed + 1;
                slot += same;
                continue;
            }
            move->retime_from[machine] = passed + 1;
            int mark = piece->is_own ? slot->mark : slot == piece->first ? piece->mark : 0;
            Ticks ready =
                is_flow && move->stamps[slot->job] == move->stamp ? move->new_ready[slot->job] : slot->ready;
            Ticks ended = run_job(shop, machine, &point, slot->job, mark, ready, &total);
            if (is_flow) pass_on(shop, move, machine, slot, ended);
            if (is_tail && position > disturbed.last &&
                total.score + least_rest(shop, line, slot, &point.cursor) > limit)
                return INFINITY;
            slot++;
        }
    }
    move->retime_from[machine] = passed + 1;
    close_line(shop, line, &point.cursor, &total);
    move->late_change += total.late - line->total.late;
    return total.score - line->total.score;
}

static double price_parallel(const Shop *shop, Move *move, double limit) {
    double floors[2] = {-INFINITY, -INFINITY}, change = 0;
    assert(move->edit_count <= 2);
    if (move->edit_count == 1) floors[1] = 0;
    for (int i = 0; i < move->edit_count; i++)
        if (shop->lines[move->edits[i].machine].is_rigid) floors[i] = least_change(shop, &move->edits[i]);
    if (floors[0] + floors[1] > limit) return INFINITY;
    for (int i = 0; i < move->edit_count && change < INFINITY; i++) {
        move->retime_from[move->edits[i].machine] = 0;
        change += price_line(shop, move, &move->edits[i], limit - change - (i ? 0 : floors[1]), false);
    }
    return change;
}

static double price_flow(const Shop *shop, Move *move, double limit) {
    int machines = shop->instance->machine_count;
    const Edit *edit = move->edits;
    double change = 0;
    move->stamp++;
    for (int machine = 0; machine < machines; machine++) {
        move->disturbed[machine] = CALM;
        move->retime_from[machine] = 0;
    }
    for (int machine = 0; machine < machines; machine++) {
        Edit unchanged;
        bool is_edited = edit < move->edits + move->edit_count && edit->machine == machine;
        if (!is_edited) {
            if (!move->disturbed[machine].last) continue;
            unchanged.machine = machine;
            unchanged.piece_count = 0;
            keep(&unchanged, &shop->lines[machine], 1, shop->lines[machine].count + 1);
        }
        double allowed = machine == machines - 1 ? limit - change : INFINITY;
        change += price_line(shop, move, is_edited ? edit++ : &unchanged, allowed, true);
    }
    return change;
}

double price_move(const Shop *shop, Move *move, double limit) {
    double change = shop->prices.rejection * (double)rejection_change(shop, move);
    move->late_change = 0;
    return change + (shop->instance->is_flow ? price_flow : price_parallel)(shop, move, limit - change);
}
