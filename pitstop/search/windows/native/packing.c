#include "packing.h"

#include <stdlib.h>

#include "flow.h"

/* The time from a flexible window's start to the next one's. Only the first has a stop when it is empty. */
static Ticks span_of(const Window *window, const Summary *summary) {
    if (!summary->count && window->number) return 0;
    return summary->load + clearing(window, summary) + window->line->station->flexible.duration;
}

static Ticks span_growth(const Window *window, const Summary *summary) {
    return span_of(window, summary) - span_of(window, &window->summary);
}

static const Summary *summary_after(const Change *change, const Window *window) {
    for (int i = 0; i < change->window_count; i++)
        if (change->windows[i] == window) return &change->summaries[i];
    return &window->summary;
}

static int last_used_after(const Line *line, const Change *change) {
    int last = line->last_used;
    for (int i = 0; i < change->window_count; i++)
        if (change->windows[i]->line == line && change->windows[i]->number > last)
            last = change->windows[i]->number;
    while (last >= 0 && !summary_after(change, &line->windows[last])->count) last--;
    return last;
}

static Ticks flexible_end_after(const Line *line, const Change *change) {
    int last = last_used_after(line, change);
    if (last < 0) return 0;
    Ticks spans = line->spans;
    for (int i = 0; i < change->window_count; i++)
        if (change->windows[i]->line == line) spans += span_growth(change->windows[i], &change->summaries[i]);
    const Window *window = &line->windows[last];
    return spans - line->station->flexible.duration - clearing(window, summary_after(change, window));
}

Ticks line_end(const Line *line) {
    if (line->flexible) return flexible_end_after(line, &(Change){0});
    if (line->last_used < 0) return 0;
    return line->windows[line->last_used].start + line->windows[line->last_used].summary.load;
}

/* What the jobs behind a flexible window pay for its growth, the other changed window's included. */
static double delay_cost(const Change *change, int side) {
    const Window *window = change->windows[side];
    double behind = window->weight_behind;
    if (change->window_count == 2) {
        const Window *other = change->windows[!side];
        if (other->line == window->line && other > window)
            behind += change->summaries[!side].weight - other->summary.weight;
    }
    return behind * (double)span_growth(window, &change->summaries[side]);
}

double price_change(const Packing *packing, const Change *change) {
    double price = 0;
    for (int i = 0; i < change->window_count; i++) {
        const Window *window = change->windows[i];
        const Line *line = window->line;
        price += window_value(packing, window, &change->summaries[i]) -
                 window_value(packing, window, &window->summary);
        if (!line->flexible) continue;
        if (packing->aim == AIM_COMPLETION) price += delay_cost(change, i);
        if (i && line == change->windows[0]->line) continue;
        Ticks excess = max64(0, flexible_end_after(line, change) - packing->goal);
        price += line->overrun.price * (double)(excess - line->overrun.excess);
    }
    return price;
}

void set_strain(Packing *packing, Strain *strain, Ticks excess, bool broken) {
    if (excess && !strain->excess) {
        strain->place = packing->strained_count;
        packing->strained[packing->strained_count++] = strain;
    } else if (!excess && strain->excess) {
        Strain *last = packing->strained[--packing->strained_count];
        packing->strained[last->place = strain->place] = last;
    }
    packing->broken_count += broken - strain->broken;
    strain->excess = excess;
    strain->broken = broken;
}

static void review_window(Packing *packing, Window *window) {
    const Summary *summary = &window->summary;
    if (packing->flow) review_overlaps(packing, window);
    bool is_timed = !window->line->flexible && window != packing->pool && summary->count;
    set_strain(packing, &window->overflow, excess_of(window, summary),
               summary->load + clearing(window, summary) > window->capacity ||
                   (is_timed && window->start + summary->load > packing->horizon));
}

static void review_line(Packing *packing, Line *line) {
    if (!line->flexible) return;
    Ticks end = line_end(line);
    set_strain(packing, &line->overrun, max64(0, end - packing->goal), end > packing->horizon);
}

void set_limit(Packing *packing, Window *window, Ticks limit) {
    window->limit = max64(0, limit);
    review_window(packing, window);
}

void set_goal(Packing *packing, Ticks goal) {
    Ticks nearer = min64(goal, packing->goal);
    packing->goal = goal;
    for (int machine = 0; machine < packing->instance->machine_count; machine++) {
        Line *line = &packing->lines[machine];
        review_line(packing, line);
        for (int i = line->window_count - 1; i >= 0 && !line->flexible; i--) {
            Window *window = &line->windows[i];
            if (window->start + window->capacity <= nearer) break;
            set_limit(packing, window, goal - window->start);
        }
    }
}

/* Room shrinks too, or every window would end up as large as the largest. */
bool make_room(Window *window, int count) {
    if (window->entries && count <= window->room && window->room <= 4 * count + 16) return true;
    int room = count + count / 2 + 4;
    Entry *entries =
        realloc(window->entries ? window->entries - 1 : NULL, (size_t)(room + 2) * sizeof(Entry));
    if (!entries) return false;
    entries[0] = entries[1] = (Entry){.job = NO_JOB};
    window->entries = entries + 1;
    window->room = room;
    return true;
}

static double urgency_in(const Packing *packing, const Window *window, int job) {
    return packing->weight[job] / (double)duration_in(window, job);
}

/* An insertion sort, as a move leaves few jobs out of place. */
static void sort_by_urgency(const Packing *packing, const Window *window, int *jobs, int count) {
    const Ticks *duration = window->line->station->duration;
    const double *weight = packing->weight;
    for (int i = 1; i < count; i++) {
        int job = jobs[i], at = i;
        for (; at &&
               weight[job] * (double)duration[jobs[at - 1]] > weight[jobs[at - 1]] * (double)duration[job];
             at--)
            jobs[at] = jobs[at - 1];
        jobs[at] = job;
    }
}

void sort_jobs(const Packing *packing, const Window *window, int *jobs, int count) {
    if (packing->flow) sort_by_flow(packing, window, jobs, count);
    else if (packing->aim == AIM_COMPLETION && !window->line->station->has_setups && window != packing->pool)
        sort_by_urgency(packing, window, jobs, count);
}

Summary sum_up(const Packing *packing, const Window *window, const int *jobs, int count) {
    Summary summary = NOTHING;
    for (int i = 0; i < count; i++) append_job(packing, window, &summary, jobs[i]);
    return summary;
}

static void write_entries(Packing *packing, Window *window, const int *jobs, int count) {
    Summary summary = NOTHING;
    for (int i = 0; i < count; i++) {
        int job = jobs[i];
        append_job(packing, window, &summary, job);
        window->entries[i] =
            (Entry){job,          summary.load - duration_in(window, job), summary.load, summary.weight,
                    summary.cost, urgency_in(packing, window, job)};
        packing->window_of[job] = (int)(window - packing->windows);
        packing->position_of[job] = i;
    }
    window->entries[count] = (Entry){.job = NO_JOB, .start = summary.load + clearing(window, &summary)};
    window->summary = summary;
}

/* Passes a flexible window's growth on to the others, and returns what that costs. */
static double shift_line(const Packing *packing, Window *window, const Summary *summary) {
    Line *line = window->line;
    Ticks growth = span_growth(window, summary);
    double gain = summary->weight - window->summary.weight;
    line->spans += growth;
    if (packing->aim != AIM_COMPLETION) return 0;
    for (int i = 0; i < window->number; i++) line->windows[i].weight_behind += gain;
    for (int i = window->number + 1; i < line->window_count; i++) line->windows[i].start += growth;
    return window->weight_behind * (double)growth;
}

void apply_change(Packing *packing, const Change *change) {
    for (int i = 0; i < change->window_count; i++) {
        Window *window = change->windows[i];
        const Summary *summary = &change->summaries[i];
        if (!make_room(window, summary->count)) {
            packing->out_of_memory = true;
            return;
        }
        packing->cost += summary->cost - window->summary.cost +
                         (summary->weight - window->summary.weight) * (double)window->start;
        if (window->line->flexible) packing->cost += shift_line(packing, window, summary);
        window->line->last_used = last_used_after(window->line, change);
        write_entries(packing, window, change->jobs[i], summary->count);
        review_window(packing, window);
        if (!window->changed) packing->changed[packing->changed_count++] = window;
        window->changed = true;
    }
    for (int i = 0; i < change->window_count; i++) review_line(packing, change->windows[i]->line);
}
