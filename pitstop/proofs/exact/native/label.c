#include "label.h"

#include <string.h>

#include "random.h"
#include "timeline.h"

/* Of a machine that has nothing left to do: its past no longer tells labels apart. */
static const Cursor AT_REST = {0, 0, NEVER, NO_JOB};

size_t label_size(const Shop *shop) {
    size_t ready = shop->instance->is_flow ? (size_t)shop->instance->job_count : 0;
    return sizeof(Label) + (size_t)front_count(shop) * sizeof(Front) + ready * sizeof(Ticks);
}

void start_label(const Shop *shop, Label *label) {
    const Instance *instance = shop->instance;
    memset(label, 0, label_size(shop));
    label->move = (Move){.earlier = -1, .job = NO_JOB};
    label->dropped = shop->all & ~shop->lanes[0].able & ~shop->lanes[0].able_later;
    for (int i = 0; i < front_count(shop); i++)
        label->fronts[i].cursor = first_cursor(&instance->machines[i]);
    if (instance->is_flow)
        memcpy((Ticks *)arrivals(shop, label), instance->release,
               (size_t)instance->job_count * sizeof(Ticks));
}

Remainder remainder_of(const Shop *shop, const Label *label) {
    Jobs begun = 0, left = shop->instance->is_flow ? label->dropped : shop->all & ~label->fronts[0].done;
    for (int i = 0; shop->instance->is_flow && i < shop->lane_count; i++) {
        begun |= label->fronts[i].done;
        left |= pending_at(shop, label, i);
    }
    return (Remainder){left, left & (shop->required | begun)};
}

static bool drop(const Shop *shop, Label *label, Jobs jobs) {
    if (!jobs) return true;
    label->dropped |= jobs;
    return !(jobs & remainder_of(shop, label).owed);
}

static Ticks room_behind(const Shop *shop, const Label *label, int machine, Jobs pending, Ticks most_work) {
    const Station *station = &shop->lanes[machine].station;
    const Cursor *cursor = &front_of(shop, label, machine)->cursor;
    for (int i = 0; shop->instance->is_flow && i < machine; i++)
        if (pending & pending_at(shop, label, i)) return 0;
    Ticks from = cursor->time, until = cursor->window_end;
    while (pending) from = max64(from, arrivals(shop, label)[take_first(&pending)]);
    int closure = closure_after(station, from);
    if (closure < station->closed_count) until = min64(until, station->closed[closure].start);
    return until - from >= min64(most_work, station->flexible.uptime - cursor->work) ? NEVER
                                                                                     : max64(0, until - from);
}

/* Forgets what can no longer matter, so that more labels can be compared. */
static bool settle_front(const Shop *shop, Label *label, int machine, Front *front) {
    const Lane *lane = &shop->lanes[machine];
    const Station *station = &lane->station;
    Jobs pending = pending_at(shop, label, machine);
    if (!pending) {
        bool is_clear = can_clear(station, &front->cursor);
        front->cursor = AT_REST, front->room = NEVER;
        return is_clear;
    }
    bool has_windows = station->resets && station->fixed_count;
    if (!has_windows && !station->has_flexible) return true;
    Ticks most_work = front->cursor.job == NO_JOB ? 0 : station->before[front->cursor.job];
    for (Jobs rest = pending; rest;) most_work += lane->most_load[take_first(&rest)];
    if (station->has_flexible)
        front->cursor.work = max64(front->cursor.work, station->flexible.uptime - most_work);
    if (has_windows) front->room = room_behind(shop, label, machine, pending, most_work);
    return true;
}

/* An arrival before the machine is free is no better than one just then. */
static void settle_arrivals(const Shop *shop, Label *label) {
    Ticks *ready = (Ticks *)arrivals(shop, label);
    Jobs upstream = 0;
    for (int i = 0; i < shop->lane_count; i++) {
        Jobs pending = pending_at(shop, label, i);
        for (Jobs rest = pending & ~upstream; rest;) {
            int job = take_first(&rest);
            ready[job] = max64(ready[job], label->fronts[i].cursor.time);
        }
        upstream |= pending;
    }
    for (Jobs rest = shop->all & ~upstream; rest;) ready[take_first(&rest)] = 0;
}

bool run_job(const Shop *shop, Label *label, int machine, int job, Cursor behind) {
    const Instance *instance = shop->instance;
    const Lane *lane = &shop->lanes[machine];
    Front *front = (Front *)front_of(shop, label, machine);
    if (!drop(shop, label, lane->pins_ahead[job] & ~front->done)) return false;
    if (!instance->is_flow || !(lane->able_later & only(job))) {
        int64_t cost = job_cost(instance, job, min64(behind.time, instance->reach));
        label->objective = join(instance, label->objective, cost);
    }
    front->done |= only(job);
    front->cursor = behind;
    front->cursor.job = __builtin_ctzll(lane->alike[job] & front->done);
    if (instance->is_flow) ((Ticks *)arrivals(shop, label))[job] = behind.time;
    if (!settle_front(shop, label, machine, front)) return false;
    if (instance->is_flow) settle_arrivals(shop, label);
    return true;
}

bool close_machine(const Shop *shop, Label *label) {
    int machine = label->machine++;
    Front *front = (Front *)front_of(shop, label, machine);
    if (!can_clear(&shop->lanes[machine].station, &front->cursor)) return false;
    front->room = 0;
    front->cursor = shop->instance->is_flow ? AT_REST : first_cursor(&shop->lanes[machine + 1].station);
    return !shop->instance->is_flow || drop(shop, label, pending_at(shop, label, machine));
}

static int machine_of(const Shop *shop, const Label *label, int front) {
    return shop->instance->is_flow ? front : label->machine;
}

Cost cost_of_ending(const Shop *shop, const Label *label) {
    Remainder remainder = remainder_of(shop, label);
    if (remainder.owed) return NO_SCHEDULE;
    for (int i = 0; i < front_count(shop); i++)
        if (!can_clear(&shop->lanes[machine_of(shop, label, i)].station, &label->fronts[i].cursor))
            return NO_SCHEDULE;
    Cost cost = {0, label->objective};
    while (remainder.left) cost.rejection += shop->instance->rejection_cost[take_first(&remainder.left)];
    return cost;
}

uint64_t hash_label(const Shop *shop, const Label *label) {
    Random mixer = {label->dropped * 521 + (uint64_t)label->machine};
    for (const Front *front = label->fronts; front < label->fronts + front_count(shop); front++)
        mixer.state = random_bits(&mixer) + front->done * 67 + (uint64_t)front->cursor.job;
    return random_bits(&mixer);
}

bool are_comparable(const Shop *shop, const Label *a, const Label *b) {
    for (int i = 0; i < front_count(shop); i++)
        if (a->fronts[i].done != b->fronts[i].done || a->fronts[i].cursor.job != b->fronts[i].cursor.job)
            return false;
    return a->machine == b->machine && a->dropped == b->dropped;
}

/* Given that `a` is not later. */
static bool keeps_up(const Station *station, const Front *a, const Front *b) {
    const Cursor *early = &a->cursor, *late = &b->cursor;
    if (station->resets) {
        /* From an earlier window, it must hold all that the other can still do without a stop. */
        bool has_room = early->window_end == late->window_end || a->room >= late->window_end - late->time;
        return early->work <= late->work && has_room;
    }
    if (early->work <= late->work) return true;
    Ticks stop = station->flexible.duration;
    return early->time + stop <= late->time && earliest_fit(station, early->time, stop) + stop <= late->time;
}

bool dominates(const Shop *shop, const Label *a, const Label *b) {
    if (a->objective > b->objective || (a->postponed & ~b->postponed)) return false;
    for (int i = 0; i < front_count(shop); i++)
        if (a->fronts[i].cursor.time > b->fronts[i].cursor.time) return false;
    for (int i = 0; i < front_count(shop); i++)
        if (!keeps_up(&shop->instance->machines[machine_of(shop, a, i)], &a->fronts[i], &b->fronts[i]))
            return false;
    const Ticks *early = arrivals(shop, a), *late = arrivals(shop, b);
    for (int job = 0; early != late && job < shop->instance->job_count; job++)
        if (early[job] > late[job]) return false;
    return true;
}
