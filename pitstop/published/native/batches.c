#include "batches.h"

#include <stdlib.h>
#include <string.h>

static int *link_to(Batches *batches, Batch *window, int job) {
    int *link = &window->first;
    while (*link != NO_JOB && *link < job) link = &batches->next[*link];
    return link;
}

static void put(Batches *batches, Batch *window, int job) {
    int *link = link_to(batches, window, job);
    batches->next[job] = *link;
    *link = job;
    window->load += batches->duration[job];
    window->weight += batches->weight[job];
}

static void take(Batches *batches, Batch *window, int job) {
    *link_to(batches, window, job) = batches->next[job];
    window->load -= batches->duration[job];
    window->weight -= batches->weight[job];
}

/* What `job` adds to the cost of a window that starts at 0 and lacks `absent`. */
static int64_t added_cost(const Batches *batches, const Batch *window, int job, int absent) {
    Ticks end = batches->duration[job];
    int64_t delayed = 0;
    for (int other = window->first; other != NO_JOB; other = batches->next[other]) {
        if (other == absent) continue;
        if (other < job) end += batches->duration[other];
        else delayed += batches->weight[other];
    }
    return batches->weight[job] * end + batches->duration[job] * delayed;
}

static int64_t replacement_cost(const Batches *batches, const Batch *window, int out, int in) {
    return added_cost(batches, window, in, out) - added_cost(batches, window, out, out);
}

/* Moves the first job that fits into the idle time of an earlier window. */
static bool fill_idle_time(Batches *batches, Ticks shortest, const Control *control) {
    Batch *end = batches->windows + batches->window_count;
    for (Batch *early = batches->windows; early < end; early++) {
        if (early->load + shortest > batches->uptime) continue;
        if (should_stop(control)) return false;
        for (Batch *late = early + 1; late < end; late++) {
            for (int job = late->first; job != NO_JOB; job = batches->next[job]) {
                if (early->load + batches->duration[job] > batches->uptime) continue;
                take(batches, late, job);
                put(batches, early, job);
                if (late->first == NO_JOB) {
                    memmove(late, late + 1, (size_t)(end - late - 1) * sizeof *late);
                    batches->window_count--;
                }
                return true;
            }
        }
    }
    return false;
}

/* Swaps `job` with the first one of a later window that has a greater duration * weight, if that pays. */
static bool swap_with_later(Batches *batches, Batch *early, int job, Batch *late) {
    const Ticks *duration = batches->duration;
    const int64_t *weight = batches->weight;
    for (int other = late->first; other != NO_JOB; other = batches->next[other]) {
        Ticks growth = duration[other] - duration[job];
        if (early->load + growth > batches->uptime || late->load - growth > batches->uptime) continue;
        if (duration[job] * weight[job] >= duration[other] * weight[other]) continue;
        int64_t change = (late - early) * batches->period * (weight[job] - weight[other]) +
                         replacement_cost(batches, early, job, other) +
                         replacement_cost(batches, late, other, job);
        if (change >= 0) continue;
        take(batches, early, job);
        take(batches, late, other);
        put(batches, early, other);
        put(batches, late, job);
        return true;
    }
    return false;
}

static bool swap_jobs(Batches *batches, const Control *control) {
    Batch *end = batches->windows + batches->window_count;
    /* Trying one job costs up to the square of a window's size. */
    int size = batches->job_count / batches->window_count, tries_per_poll = size > 100 ? 1 : 256, tries = 0;
    for (Batch *early = batches->windows; early < end; early++) {
        for (Batch *late = early + 1; late < end; late++) {
            for (int job = early->first; job != NO_JOB; job = batches->next[job]) {
                if (swap_with_later(batches, early, job, late)) return true;
                if (++tries < tries_per_poll) continue;
                if (should_stop(control)) return false;
                tries = 0;
            }
        }
    }
    return false;
}

static int heavier_first(const void *left, const void *right) {
    const Batch *a = left, *b = right;
    return a->weight != b->weight ? (a->weight < b->weight) - (a->weight > b->weight) : a->number - b->number;
}

static bool sort_windows(Batches *batches) {
    bool sorted = true;
    for (int i = 0; i < batches->window_count; i++) {
        batches->windows[i].number = i;
        if (i && batches->windows[i].weight > batches->windows[i - 1].weight) sorted = false;
    }
    if (!sorted) qsort(batches->windows, (size_t)batches->window_count, sizeof(Batch), heavier_first);
    return !sorted;
}

int64_t improve_batches(Batches *batches, int64_t *window_of, int64_t most_steps, const Control *control) {
    Ticks shortest = NEVER;
    for (int i = 0; i < batches->job_count; i++) batches->windows[i] = (Batch){.first = NO_JOB};
    for (int job = batches->job_count - 1; job >= 0; job--) {
        put(batches, &batches->windows[window_of[job]], job);
        batches->window_count = (int)max64(batches->window_count, window_of[job] + 1);
        shortest = min64(shortest, batches->duration[job]);
    }
    int64_t steps = 0;
    while (
        batches->job_count && steps < most_steps && !should_stop(control) &&
        (fill_idle_time(batches, shortest, control) || swap_jobs(batches, control) || sort_windows(batches)))
        steps++;
    for (int i = 0; i < batches->window_count; i++)
        for (int job = batches->windows[i].first; job != NO_JOB; job = batches->next[job]) window_of[job] = i;
    return steps;
}
