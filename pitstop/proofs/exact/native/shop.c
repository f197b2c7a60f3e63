#include "shop.h"

#include "timeline.h"

/* Fixed rules that take more windows than this to repeat count as never repeating. */
#define MOST_WINDOWS_IN_CYCLE 2000

Span soonest_behind(const Shop *shop, const Lane *lane, const Cursor *cursor, int job, Ticks ready) {
    const Station *station = &lane->station;
    Ticks setup = lane->least_in[job], length = station->duration[job];
    Ticks start = max64(ready, cursor->time + lane->least_gap[cursor->job + 1][job]);
    if (start >= NEVER) return (Span){NEVER, NEVER};
    if (cursor->work + setup + length > station->flexible.uptime)
        start = max64(start, cursor->time + setup + station->flexible.duration);
    Span run = soonest_in(&lane->slots, start, length, shop->instance->resumable[job], setup);
    return (Span){max64(run.start, cursor->time), run.end};
}

static Ticks common_divisor(Ticks a, Ticks b) { return b ? common_divisor(b, a % b) : a; }

/* Needs `most_load`. */
static void survey_time(Lane *lane, int job_count) {
    Station *station = &lane->station;
    Ticks shortest_period = station->fixed_count ? NEVER : 1;
    lane->longest_window = NEVER;
    for (int i = 0; i < station->fixed_count; i++) {
        shortest_period = min64(shortest_period, station->fixed[i].uptime + station->fixed[i].duration);
        lane->longest_window = min64(lane->longest_window, station->fixed[i].uptime);
    }
    Ticks limit = min64(shortest_period, NEVER / 8 / MOST_WINDOWS_IN_CYCLE) * MOST_WINDOWS_IN_CYCLE;
    lane->cycle = 1;
    for (int i = 0; i < station->fixed_count && lane->cycle < NEVER; i++) {
        Ticks period = station->fixed[i].uptime + station->fixed[i].duration;
        Ticks times = period / common_divisor(period, lane->cycle);
        lane->cycle = times > limit / lane->cycle ? NEVER : lane->cycle * times;
    }
    /* A step has up to four parts, and each may have to wait for its window to come round. */
    Ticks longest_step = 0;
    for (int job = 0; job < job_count; job++) longest_step = max64(longest_step, lane->most_load[job]);
    lane->patience = 5 * min64(lane->cycle, limit) + longest_step + 2 * station->flexible.duration;
    lane->settled = station->closed_count ? station->closed[station->closed_count - 1].end : 0;
    station->longest_gap = station->longest_shift;
    station->reach = NEVER - 1;
    if (station->fixed_count < 2 || lane->cycle == NEVER) return;
    Station two_cycles = *station;
    two_cycles.reach = 2 * lane->cycle;
    lane->longest_window = 0;
    for (Span w = window_at(&two_cycles, 0); w.start != NEVER; w = window_at(&two_cycles, w.end))
        lane->longest_window = max64(lane->longest_window, w.end - w.start);
}

static Ticks shortest_resetting_stop(const Station *station) {
    Ticks shortest = station->has_flexible ? station->flexible.duration : NEVER;
    for (int i = 0; i < station->fixed_count; i++) shortest = min64(shortest, station->fixed[i].duration);
    return station->resets ? shortest : NEVER;
}

static bool leave_alike(const Lane *lane, int a, int b) {
    for (Jobs rest = lane->able & ~only(a) & ~only(b); rest;) {
        int later = take_first(&rest);
        if (changeover(&lane->station, a, later) != changeover(&lane->station, b, later)) return false;
    }
    return lane->station.before[a] == lane->station.before[b];
}

/* Works from the setup tables alone, so that it also holds when pinned jobs may be left out. */
static void survey_setups(Lane *lane, int job_count) {
    const Station *station = &lane->station;
    Ticks stop = shortest_resetting_stop(station);
    for (Jobs rest = lane->able; rest;) {
        int job = take_first(&rest);
        Ticks after = station->after[job], least = stop < NEVER ? after : NEVER, most = 0;
        for (int earlier = NO_JOB; earlier < job_count; earlier++) {
            if (earlier != NO_JOB && !(lane->able & only(earlier))) continue;
            Ticks direct = changeover(station, earlier, job);
            Ticks clearing = earlier == NO_JOB ? 0 : station->before[earlier];
            lane->least_gap[earlier + 1][job] = min64(direct, clearing + stop + after);
            if (earlier != job) least = min64(least, direct), most = max64(most, max64(direct, after));
        }
        lane->least_in[job] = least;
        lane->most_load[job] = most + station->duration[job] + station->before[job];
        for (Jobs others = lane->able; others;) {
            int other = take_first(&others);
            if (leave_alike(lane, job, other)) lane->alike[job] |= only(other);
        }
    }
}

/* With no triangle inequality, the way over another job may be the shorter one. */
static void shorten_gaps(Lane *lane, int job_count) {
    for (Jobs rest = lane->able; rest;) {
        int via = take_first(&rest);
        for (int row = 0; row <= job_count; row++) {
            Ticks *gap = lane->least_gap[row], detour = gap[via] + lane->station.duration[via];
            for (int job = 0; job < job_count; job++)
                gap[job] = min64(gap[job], detour + lane->least_gap[via + 1][job]);
        }
    }
}

static void survey_pins(Lane *lane, int job_count) {
    Jobs pinned = 0;
    for (int i = 0; i < lane->station.pinned_count; i++) {
        lane->pins_ahead[lane->station.pinned[i]] = pinned;
        pinned |= only((int)lane->station.pinned[i]);
    }
    for (int job = 0; job < job_count; job++)
        if (!(pinned & only(job))) lane->pins_ahead[job] = pinned;
}

/* Sorts the jobs by `above / below`, least first. */
static void sort_jobs(uint8_t *order, Jobs jobs, const int64_t *above, const int64_t *below) {
    for (int count = 0; jobs; count++) {
        int job = take_first(&jobs), i = count;
        for (; i && (__int128)above[job] * below[order[i - 1]] < (__int128)above[order[i - 1]] * below[job];
             i--)
            order[i] = order[i - 1];
        order[i] = (uint8_t)job;
    }
}

static void sort_queue(Queue *queue, const Instance *instance, Jobs jobs) {
    int64_t deadline[MOST_JOBS], ones[MOST_JOBS];
    for (int job = 0; job < instance->job_count; job++)
        deadline[job] = instance->deadline[job] - queue->tail[job], ones[job] = 1;
    queue->count = __builtin_popcountll(jobs);
    sort_jobs(queue->by_weight, jobs, queue->load, instance->weight);
    sort_jobs(queue->by_deadline, jobs, deadline, ones);
    sort_jobs(queue->by_price, jobs, instance->rejection_cost, queue->load);
}

/* What follows from the later machines, of which `next` is the first; NULL if there is none. */
static void survey_queues(const Shop *shop, Lane *lane, const Lane *next) {
    const Instance *instance = shop->instance;
    lane->able_later = next ? next->able | next->able_later : 0;
    for (int job = 0; job < instance->job_count; job++) {
        Ticks load = lane->station.duration[job] + lane->least_in[job];
        lane->own.load[job] = lane->shared.load[job] = lane->able & only(job) ? load : NEVER;
        lane->end_elsewhere[job] = NEVER;
        if (!next) continue;
        if (instance->is_flow) {
            lane->own.tail[job] = next->own.tail[job] + next->station.duration[job];
            continue;
        }
        Cursor fresh = first_cursor(&next->station);
        Ticks end = next->able & only(job)
                        ? soonest_behind(shop, next, &fresh, job, instance->release[job]).end
                        : NEVER;
        lane->end_elsewhere[job] =
            min64(next->end_elsewhere[job], end > instance->deadline[job] ? NEVER : end);
        lane->shared.load[job] = min64(lane->shared.load[job], next->shared.load[job]);
    }
    sort_queue(&lane->own, instance, lane->able);
    sort_queue(&lane->shared, instance, lane->able | lane->able_later);
}

static bool are_twins(const Shop *shop, int a, int b) {
    const Instance *in = shop->instance;
    const int64_t *fields[] = {in->weight,   in->release,        in->due,
                               in->deadline, in->rejection_cost, in->resumable};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        if (fields[i][a] != fields[i][b]) return false;
    for (const Lane *lane = shop->lanes; lane < shop->lanes + shop->lane_count; lane++) {
        const Station *station = &lane->station;
        if (station->duration[a] != station->duration[b] || lane->pins_ahead[a] != lane->pins_ahead[b])
            return false;
        if (station->has_setups && station->family[a] != station->family[b]) return false;
    }
    return !(shop->required & only(a)) == !(shop->required & only(b));
}

Shop *survey_shop(Arena *arena, const Instance *instance, Jobs required) {
    int job_count = instance->job_count, count = instance->machine_count;
    Shop *shop = TAKE(arena, Shop, 1);
    Lane *lanes = TAKE(arena, Lane, count);
    if (arena->failed) return NULL;
    *shop = (Shop){.instance = instance, .lane_count = count, .lanes = lanes, .required = required};
    for (Lane *lane = lanes + count; lane-- > lanes;) {
        lane->station = instance->machines[lane - lanes];
        lane->slots = list_slots(arena, &lane->station);
        lane->least_gap = arena_take(arena, (size_t)job_count + 1, sizeof *lane->least_gap);
        if (arena->failed) return NULL;
        for (int job = 0; job < job_count; job++)
            if (lane->station.duration[job]) lane->able |= only(job);
        survey_setups(lane, job_count);
        shorten_gaps(lane, job_count);
        survey_pins(lane, job_count);
        survey_time(lane, job_count);
        survey_queues(shop, lane, lane + 1 < lanes + count ? lane + 1 : NULL);
    }
    for (int job = 0; job < job_count; job++) {
        shop->all |= only(job);
        if (instance->deadline[job] < NEVER) shop->with_deadline |= only(job);
        for (int other = 0; other < job; other++)
            if (are_twins(shop, other, job)) shop->twins_ahead[job] |= only(other);
    }
    return shop;
}
