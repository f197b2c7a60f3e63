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

static bool has_room(const Packing *packing, const Window *window, const Summary *summary, int job) {
    Summary longer = *summary;
    append_job(packing, window, &longer, job);
    return !excess_of(window, &longer);
}

/* The first window from `from` on that has room. Failing that, the one with most room, whatever its time. */
static int first_fit(const Packing *packing, Window **by_time, const Summary *summaries, int job, int from) {
    for (int rank = from; rank < packing->window_count; rank++) {
        const Window *window = by_time[rank];
        if (duration_in(window, job) && has_room(packing, window, &summaries[window - packing->windows], job))
            return rank;
    }
    int best = -1;
    Ticks most = 0;
    for (int rank = 0; rank < packing->window_count; rank++) {
        const Window *window = by_time[rank];
        Ticks room = min64(window->limit, window->capacity) - summaries[window - packing->windows].load;
        if (duration_in(window, job) && (best < 0 || room > most)) best = rank, most = room;
    }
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
static void assign_windows(const Packing *packing, Window **by_time, const Seat *seats, int count, int *homes,
                           Summary *summaries) {
    int rank = 0, previous = NO_JOB;
    for (int i = 0; i < count; i++) {
        int job = (int)seats[i].job;
        const Window *window;
        if (seats[i].window >= 0) window = &packing->lines[seats[i].machine].windows[seats[i].window];
        else {
            bool resumes = previous != NO_JOB && rank >= 0 && takes_as_long(packing, job, previous);
            rank = first_fit(packing, by_time, summaries, job, resumes ? rank : 0);
            window = rank < 0 ? packing->pool : by_time[rank];
            previous = job;
        }
        homes[i] = (int)(window - packing->windows);
        append_job(packing, window, &summaries[homes[i]], job);
    }
}

bool fill_packing(Packing *packing, Window **by_time, const Seat *seats, int count, Arena *arena) {
    int windows = packing->window_count + 1;
    Summary *summaries = TAKE(arena, Summary, windows);
    int *homes = TAKE(arena, int, count), *grouped = TAKE(arena, int, count),
        *ends = TAKE(arena, int, windows);
    if (arena->failed) return false;
    for (int i = 0; i < windows; i++) summaries[i] = NOTHING;
    assign_windows(packing, by_time, seats, count, homes, summaries);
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
