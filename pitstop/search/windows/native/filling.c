/* Puts the jobs of a layout into an empty packing. */
#include "round.h"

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
        apply_change(packing, &(Change){1, {window}, {arrange(packing, window, jobs, size)}, {jobs}});
    }
    return !packing->out_of_memory;
}
