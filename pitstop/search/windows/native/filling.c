/* Makes an empty packing, and puts the jobs of a layout into it. */
#include <stdlib.h>

#include "flow.h"
#include "round.h"

static bool open_line(Line *line, int number, const Station *station, Window *windows, int count) {
    *line = (Line){
        station, windows, number, count, -1, station->has_flexible, 0, {.kind = OVERRUN, .owner = number}};
    Rule rule = station->fixed_count ? station->fixed[0] : station->flexible;
    if (line->flexible) line->spans = rule.duration;
    for (int i = 0; i < count; i++) {
        Window *window = &windows[i];
        *window = (Window){.line = line, .summary = NOTHING, .limit = NEVER, .number = i};
        window->capacity = i ? rule.uptime : rule.uptime - rule.used;
        window->opening = i ? station->after : station->first;
        if (i) window->start = line->flexible ? rule.duration : i * (rule.uptime + rule.duration) - rule.used;
        if (!make_room(window, 0)) return false;
    }
    return true;
}

static void describe_jobs(Packing *packing) {
    const Instance *instance = packing->instance;
    packing->horizon = instance->reach;
    for (int job = 0; job < instance->job_count; job++) {
        packing->weight[job] = (double)instance->weight[job];
        packing->horizon = min64(packing->horizon, instance->deadline[job]);
        packing->shortest[job] = NEVER;
        for (int machine = 0; machine < instance->machine_count; machine++) {
            Ticks duration = instance->machines[machine].duration[job];
            if (duration) packing->shortest[job] = min64(packing->shortest[job], duration);
        }
    }
}

static bool open_flow(Packing *packing, Arena *arena) {
    int visits = packing->instance->job_count;
    Flow *flow = TAKE(arena, Flow, 1);
    Span *runs = TAKE(arena, Span, visits);
    Strain *overlaps = TAKE(arena, Strain, visits);
    if (arena->failed) return false;
    for (int visit = 0; visit < visits; visit++) overlaps[visit] = (Strain){.kind = OVERLAP, .owner = visit};
    *flow = (Flow){visits / packing->instance->machine_count, runs, overlaps};
    packing->flow = flow;
    return true;
}

bool open_packing(Packing *packing, Arena *arena, const Instance *instance, const int64_t *counts, Aim aim) {
    int jobs = instance->job_count, machines = instance->machine_count, total = 0;
    for (int machine = 0; machine < machines; machine++) total += (int)counts[machine];
    *packing = (Packing){.instance = instance, .aim = aim, .window_count = total, .goal = NEVER};
    packing->lines = TAKE(arena, Line, machines + 1);
    packing->windows = TAKE(arena, Window, total + 1);
    packing->strained = TAKE(arena, Strain *, total + 1 + machines + jobs);
    packing->changed = TAKE(arena, Window *, total + 1);
    packing->weight = TAKE(arena, double, jobs);
    packing->shortest = TAKE(arena, Ticks, jobs);
    packing->window_of = TAKE(arena, int, jobs);
    packing->position_of = TAKE(arena, int, jobs);
    const Ticks *zeros = TAKE(arena, Ticks, jobs);
    if (arena->failed) return false;

    describe_jobs(packing);
    Window *next = packing->windows;
    for (int machine = 0; machine < machines; next += counts[machine++]) {
        const Station *station = &instance->machines[machine];
        packing->has_setups |= station->has_setups;
        if (!open_line(&packing->lines[machine], machine, station, next, (int)counts[machine])) return false;
    }
    packing->pool = next;
    packing->pool_station =
        (Station){.duration = instance->rejection_cost, .flexible = {NEVER, 0, 0}, .first = zeros};
    if (!open_line(&packing->lines[machines], machines, &packing->pool_station, next, 1)) return false;
    for (int i = 0; i <= total; i++) packing->windows[i].overflow = (Strain){.kind = OVERFLOW, .owner = i};
    if (instance->is_flow && !open_flow(packing, arena)) return false;
    set_goal(packing, packing->horizon);
    return true;
}

void close_packing(Packing *packing) {
    for (int i = 0; packing->windows && i <= packing->window_count; i++)
        if (packing->windows[i].entries) free(packing->windows[i].entries - 1);
}

/* First fit skips whole blocks of windows that are too full. */
enum { BLOCK = 64 };

typedef struct {
    const Packing *packing;
    Window **by_time;
    Summary *summaries; /* by window */
    Ticks *most_room;   /* by block of `by_time`: no window in it has more */
} Filling;

static Ticks room_in(const Filling *filling, const Window *window) {
    return min64(window->limit, window->capacity) -
           filling->summaries[window - filling->packing->windows].load;
}

static bool has_room(const Filling *filling, const Window *window, int job) {
    if (!duration_in(window, job)) return false;
    Summary longer = filling->summaries[window - filling->packing->windows];
    append_job(filling->packing, window, &longer, job);
    return !excess_of(window, &longer);
}

static Ticks least_need(const Instance *instance, int job) {
    Ticks need = NEVER;
    for (const Station *station = instance->machines; station < instance->machines + instance->machine_count;
         station++)
        if (station->duration[job]) need = min64(need, station->duration[job] + station->least_in[job]);
    return need;
}

/* The first window with room, from the block of `from` on; -1 if there is none. */
static int first_fit(Filling *filling, int job, int from) {
    int count = filling->packing->window_count;
    Ticks need = least_need(filling->packing->instance, job);
    for (int block = from / BLOCK; block * BLOCK < count; block++) {
        if (filling->most_room[block] < need) continue;
        Ticks most = 0;
        for (int rank = block * BLOCK; rank < count && rank < (block + 1) * BLOCK; rank++) {
            Ticks room = room_in(filling, filling->by_time[rank]);
            if (room >= need && has_room(filling, filling->by_time[rank], job)) return rank;
            most = max64(most, room);
        }
        filling->most_room[block] = most;
    }
    return -1;
}

/* Where a job that fits nowhere overflows least; the pool if no machine can run it. */
static const Window *roomiest(const Filling *filling, int job) {
    const Packing *packing = filling->packing;
    const Window *best = packing->pool;
    for (const Window *window = packing->windows; window < packing->pool; window++)
        if (duration_in(window, job) &&
            (best == packing->pool || room_in(filling, window) > room_in(filling, best)))
            best = window;
    return best;
}

static bool takes_as_long(const Packing *packing, int job, int other) {
    for (int machine = 0; machine < packing->instance->machine_count; machine++) {
        const Ticks *duration = packing->instance->machines[machine].duration;
        if (duration[job] != duration[other]) return false;
    }
    return !packing->has_setups;
}

/* Finds each seat's window, and counts the windows' jobs in `summaries`. */
static void assign_windows(Filling *filling, const Seat *seats, int count, int *homes) {
    const Packing *packing = filling->packing;
    int rank = 0, previous = NO_JOB;
    for (int i = 0; i < count; i++) {
        int job = (int)seats[i].job;
        const Window *window;
        if (seats[i].window >= 0) window = &packing->lines[seats[i].machine].windows[seats[i].window];
        else {
            bool resumes = previous != NO_JOB && rank >= 0 && takes_as_long(packing, job, previous);
            rank = first_fit(filling, job, resumes ? rank : 0);
            window = rank < 0 ? roomiest(filling, job) : filling->by_time[rank];
            previous = job;
        }
        homes[i] = (int)(window - packing->windows);
        append_job(packing, window, &filling->summaries[homes[i]], job);
    }
}

bool fill_packing(Packing *packing, Window **by_time, const Seat *seats, int count, Arena *arena) {
    int windows = packing->window_count + 1;
    Summary *summaries = TAKE(arena, Summary, windows);
    int *homes = TAKE(arena, int, count), *grouped = TAKE(arena, int, count),
        *ends = TAKE(arena, int, windows);
    Ticks *most_room = TAKE(arena, Ticks, windows / BLOCK + 1);
    if (arena->failed) return false;
    for (int i = 0; i < windows; i++) summaries[i] = NOTHING, most_room[i / BLOCK] = NEVER;
    assign_windows(&(Filling){packing, by_time, summaries, most_room}, seats, count, homes);
    for (int i = 1; i < windows; i++) ends[i] = ends[i - 1] + summaries[i - 1].count;
    for (int i = 0; i < count; i++) grouped[ends[homes[i]]++] = (int)seats[i].job;
    for (int i = 0; i < windows; i++) {
        Window *window = &packing->windows[i];
        int size = summaries[i].count, *jobs = grouped + ends[i] - size;
        if (!packing->flow) sort_jobs(packing, window, jobs, size);
        apply_change(packing, &(Change){1, {window}, {sum_up(packing, window, jobs, size)}, {jobs}});
    }
    return !packing->out_of_memory;
}
