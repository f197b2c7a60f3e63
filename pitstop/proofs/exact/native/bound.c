#include "bound.h"

#include <string.h>

/* How often a queue is thinned out in search of the jobs that hinder each other most. */
#define THINNING_ROUNDS 3

/* Jobs that must share some machines. */
typedef struct {
    const Queue *queue;
    Jobs jobs;
    int machine, machine_count;
    Pace pace; /* of the first machine; any others have not begun */
} Contest;

/* What is known of the jobs that are left. Arrays are by job. */
typedef struct {
    Ticks end[MOST_JOBS];
    int64_t cost[MOST_JOBS]; /* of ending then */
    int contest_count;
    Contest *contests;
} Outlook;

/* No job needs the machine before `begin`. Until then a flexible stop is free, even behind the first setup.
 */
static Pace pace_from(const Lane *lane, const Cursor *cursor, Jobs jobs, Ticks begin) {
    const Rule *flexible = &lane->station.flexible;
    if (begin <= cursor->time + flexible->duration || begin >= NEVER)
        return start_pace(&lane->slots, flexible, cursor->time, flexible->uptime - cursor->work);
    Ticks setup = 0;
    while (jobs) setup = max64(setup, lane->least_in[take_first(&jobs)]);
    return start_pace(&lane->slots, flexible, begin, flexible->uptime + setup);
}

static void look_down_flow(const Shop *shop, const Label *label, Outlook *outlook) {
    Ticks *end = outlook->end;
    memcpy(end, arrivals(shop, label), (size_t)shop->instance->job_count * sizeof(Ticks));
    Jobs upstream = 0;
    for (int machine = label->machine; machine < shop->lane_count; machine++) {
        const Lane *lane = &shop->lanes[machine];
        const Cursor *cursor = &label->fronts[machine].cursor;
        Jobs pending = pending_at(shop, label, machine), postponed = pending & label->postponed & ~upstream;
        Span first = {NEVER, NEVER};
        for (Jobs rest = pending & ~postponed; rest;) {
            int job = take_first(&rest);
            Span run = soonest_behind(shop, lane, cursor, job, end[job]);
            first = (Span){min64(first.start, run.start), min64(first.end, end[job] = run.end)};
        }
        for (Jobs rest = postponed; rest;) {
            int job = take_first(&rest);
            end[job] =
                soonest_behind(shop, lane, cursor, job, max64(end[job], first.end + lane->least_in[job])).end;
        }
        upstream |= pending;
        if (!pending) continue;
        outlook->contests[outlook->contest_count++] =
            (Contest){&lane->own, pending, machine, 1, pace_from(lane, cursor, pending, first.start)};
    }
}

static void look_across_machines(const Shop *shop, const Label *label, Jobs left, Outlook *outlook) {
    int machine = label->machine, machine_count = shop->lane_count - machine;
    const Lane *lane = &shop->lanes[machine];
    const Cursor *cursor = &label->fronts[0].cursor;
    Jobs confined = 0;
    Ticks begin = NEVER;
    for (Jobs rest = left; rest;) {
        int job = take_first(&rest);
        outlook->end[job] = lane->end_elsewhere[job];
        if (!(lane->able & only(job))) continue;
        Span run = soonest_behind(shop, lane, cursor, job, shop->instance->release[job]);
        if (outlook->end[job] == NEVER) confined |= only(job), begin = min64(begin, run.start);
        outlook->end[job] = min64(outlook->end[job], run.end);
    }
    if (confined)
        outlook->contests[outlook->contest_count++] =
            (Contest){&lane->own, confined, machine, 1, pace_from(lane, cursor, confined, begin)};
    if (machine_count > 1)
        outlook->contests[outlook->contest_count++] =
            (Contest){&lane->shared, left, machine, machine_count, pace_from(lane, cursor, 0, 0)};
}

/* Rejecting by cost per load, the last job in part, is the cheapest way to shed a load. */
static int64_t cost_of_shedding(const Shop *shop, const Queue *queue, Jobs optional, Ticks excess) {
    int64_t cost = 0;
    for (int i = 0; i < queue->count && excess > 0; i++) {
        int job = queue->by_price[i];
        if (!(optional & only(job))) continue;
        Ticks load = queue->load[job];
        __int128 share = (__int128)shop->instance->rejection_cost[job] * min64(excess, load);
        cost += (int64_t)((share + load - 1) / load);
        excess -= load;
    }
    return cost;
}

/* The least rejection cost for which each deadline's load fits ahead of it; INT64_MAX if none will do. */
static int64_t least_rejection(const Shop *shop, const Contest *contest, Jobs jobs, Jobs owed) {
    const Queue *queue = contest->queue;
    Pace paces[contest->machine_count];
    paces[0] = contest->pace;
    for (int i = 1; i < contest->machine_count; i++) {
        const Lane *lane = &shop->lanes[contest->machine + i];
        const Rule *flexible = &lane->station.flexible;
        paces[i] = start_pace(&lane->slots, flexible, 0, flexible->uptime - flexible->used);
    }
    Ticks load = 0, owed_load = 0, capacity = 0, worst_excess = 0;
    Jobs due = 0, worst = 0;
    for (int i = 0; i < queue->count; i++) {
        int job = queue->by_deadline[i];
        if (!(jobs & only(job))) continue;
        due |= only(job);
        load += queue->load[job];
        owed_load += owed & only(job) ? queue->load[job] : 0;
        for (int m = 0; m < contest->machine_count; m++)
            capacity +=
                work_until(&paces[m], shop->instance->deadline[job] - queue->tail[job], load - capacity);
        if (owed_load > capacity) return INT64_MAX;
        if (load - capacity > worst_excess) worst_excess = load - capacity, worst = due;
    }
    return cost_of_shedding(shop, queue, worst & ~owed, worst_excess);
}

/* When several machines, all but the first free from 0 and none ever stopping, can have done so much. */
static Ticks shared_time(const Contest *contest, Ticks work) {
    return min64(work / (contest->machine_count - 1), (work + contest->pace.time) / contest->machine_count);
}

static Ticks least_makespan(const Contest *contest, Jobs jobs) {
    Ticks load = 0, tail = NEVER;
    while (jobs) {
        int job = take_first(&jobs);
        load += contest->queue->load[job];
        tail = min64(tail, contest->queue->tail[job]);
    }
    if (contest->machine_count > 1) return shared_time(contest, load);
    Pace pace = contest->pace;
    work_off(&pace, load);
    return pace.time + tail;
}

/* What each job adds to its own least cost if they run in Smith's order, early ends counting in their favour.
   That order has the least weighted mean busy time, so no schedule of these jobs adds less in all. */
static int64_t queueing_cost(const Shop *shop, const Outlook *outlook, const Contest *contest,
                             const uint8_t *order, int count, int64_t *added) {
    const Instance *instance = shop->instance;
    Pace pace = contest->pace;
    Ticks work = 0;
    int64_t total = 0;
    for (int i = 0; i < count; i++) {
        int job = order[i];
        Ticks load = contest->queue->load[job], end;
        if (contest->machine_count == 1) end = work_off(&pace, load) + contest->queue->tail[job];
        else end = (shared_time(contest, work) + shared_time(contest, work + load) + load) / 2;
        work += load;
        Ticks due = instance->objective == WEIGHTED_TARDINESS ? instance->due[job] : 0;
        total += added[i] = instance->weight[job] * (min64(end, instance->reach) - due) - outlook->cost[job];
    }
    return total;
}

/* Any subset of the jobs gives a bound. Leave out those that take more from it than they add to the rest. */
static int64_t least_queueing_cost(const Shop *shop, const Outlook *outlook, const Contest *contest,
                                   Jobs jobs) {
    const Instance *instance = shop->instance;
    uint8_t all[MOST_JOBS], *order = all, *end = all;
    for (int i = 0; i < contest->queue->count; i++) {
        int job = contest->queue->by_weight[i];
        bool can_cost = instance->objective != WEIGHTED_TARDINESS || instance->due[job] < instance->reach;
        if ((jobs & only(job)) && instance->weight[job] && can_cost) *end++ = (uint8_t)job;
    }
    int64_t best = 0, added[MOST_JOBS];
    for (int round = 0; round < THINNING_ROUNDS && end - order > 1; round++) {
        int count = (int)(end - order);
        best = max64(best, queueing_cost(shop, outlook, contest, order, count, added));
        uint8_t *kept = end;
        double weight_behind = 0;
        for (int i = count; i--;) {
            int job = order[i];
            if ((double)added[i] + (double)contest->queue->load[job] * weight_behind <= 0) continue;
            *--kept = (uint8_t)job;
            weight_behind += (double)instance->weight[job] / contest->machine_count;
        }
        if (kept == order) break;
        order = kept;
    }
    return best;
}

static int64_t priced_objective(const Market *market, const Label *label, const Outlook *outlook, Jobs jobs) {
    int64_t least = label->objective;
    for (Jobs rest = jobs & ~market->priced; rest;) least += outlook->cost[take_first(&rest)];
    return least +
           least_cost_at_prices(market, label->machine, &label->fronts[0].cursor, jobs & market->priced);
}

/* For the schedules that accept all of `jobs`. */
static int64_t least_objective(const Shop *shop, const Market *market, const Label *label, Outlook *outlook,
                               Jobs jobs, int64_t enough) {
    const Instance *instance = shop->instance;
    int64_t apart = label->objective;
    for (Jobs rest = jobs; rest;) {
        int job = take_first(&rest);
        outlook->cost[job] = job_cost(instance, job, min64(outlook->end[job], instance->reach));
        apart = join(instance, apart, outlook->cost[job]);
    }
    int64_t least = market ? max64(apart, priced_objective(market, label, outlook, jobs)) : apart;
    for (int i = outlook->contest_count; i-- && least < enough;) {
        const Contest *contest = &outlook->contests[i];
        Jobs rivals = contest->jobs & jobs;
        if (!rivals) continue;
        if (instance->objective == MAKESPAN) least = max64(least, least_makespan(contest, rivals));
        else least = max64(least, apart + least_queueing_cost(shop, outlook, contest, rivals));
    }
    return least;
}

void bound_label(const Shop *shop, const Market *market, Label *label, Cost cutoff) {
    const Instance *instance = shop->instance;
    Remainder remainder = remainder_of(shop, label);
    Jobs hopeful = remainder.left & ~label->dropped;
    Contest contests[front_count(shop) + 1];
    Outlook outlook;
    outlook.contest_count = 0, outlook.contests = contests;
    if (instance->is_flow) look_down_flow(shop, label, &outlook);
    else look_across_machines(shop, label, hopeful, &outlook);

    label->bound = NO_SCHEDULE;
    label->strain = (float)label->fronts[front_count(shop) - 1].cursor.time;
    Cost bound = {0, 0};
    for (Jobs rest = remainder.left; rest;) {
        int job = take_first(&rest);
        if ((hopeful & only(job)) && outlook.end[job] <= min64(instance->deadline[job], NEVER - 1)) {
            if (remainder.owed & only(job)) label->strain += (float)outlook.end[job];
            continue;
        }
        if (remainder.owed & only(job)) return;
        hopeful &= ~only(job);
        bound.rejection += instance->rejection_cost[job];
    }
    int64_t shed = 0;
    for (int i = 0; i < outlook.contest_count; i++) {
        Jobs pressed = contests[i].jobs & hopeful & shop->with_deadline;
        if (pressed) shed = max64(shed, least_rejection(shop, &contests[i], pressed, remainder.owed));
    }
    if (shed == INT64_MAX) return;
    bound.rejection += shed;
    /* A schedule that rejects one more of the hopeful jobs is worse whatever its objective. */
    int64_t enough = bound.rejection == cutoff.rejection ? cutoff.objective : INT64_MAX;
    if (bound.rejection <= cutoff.rejection)
        bound.objective =
            least_objective(shop, market, label, &outlook, shed ? remainder.owed : hopeful, enough);
    label->bound = bound;
}
