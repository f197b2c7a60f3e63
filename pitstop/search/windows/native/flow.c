#include "flow.h"

static bool is_first(const Window *window) { return window->line->number == 0; }
static bool is_last(const Packing *packing, const Window *window) {
    return window->line + 1 == packing->pool->line;
}

static Ticks first_start(const Packing *packing, const Window *window, Ticks load) {
    Ticks slack = min64(window->limit, window->capacity) - load;
    return window->start + (is_last(packing, window) ? max64(0, slack) : 0);
}

double overlap_price(const Packing *packing, const Window *window, int visit, Ticks earliest, Ticks latest) {
    const Flow *flow = packing->flow;
    int next = visit + flow->job_count;
    double price = 0;
    if (!is_first(window))
        price +=
            flow->overlaps[visit].price * (double)max64(0, flow->runs[visit - flow->job_count].end - latest);
    if (!is_last(packing, window))
        price += flow->overlaps[next].price *
                 (double)max64(0, earliest + duration_in(window, visit) - flow->runs[next].start);
    return price;
}

double price_overlaps(const Packing *packing, const Change *change) {
    double price = 0;
    for (int side = 0; side < change->window_count; side++) {
        const Window *window = change->windows[side];
        Ticks time = first_start(packing, window, change->summaries[side].load);
        for (int i = 0; i < change->summaries[side].count; i++) {
            int visit = change->jobs[side][i];
            Ticks now = packing->flow->runs[visit].start;
            price += overlap_price(packing, window, visit, time, time) -
                     overlap_price(packing, window, visit, now, now);
            time += duration_in(window, visit);
        }
    }
    return price;
}

static Ticks wished_time(const Packing *packing, const Window *window, int visit) {
    const Flow *flow = packing->flow;
    return (is_first(window) ? 0 : flow->runs[visit - flow->job_count].end) +
           (is_last(packing, window) ? 0 : flow->runs[visit + flow->job_count].start);
}

void sort_by_flow(const Packing *packing, const Window *window, int *visits, int count) {
    for (int i = 1; i < count; i++) {
        int visit = visits[i], at = i;
        Ticks wish = wished_time(packing, window, visit);
        for (; at && wish < wished_time(packing, window, visits[at - 1]); at--) visits[at] = visits[at - 1];
        visits[at] = visit;
    }
}

static void review_overlap(Packing *packing, int visit) {
    Flow *flow = packing->flow;
    Ticks overlap = max64(0, flow->runs[visit - flow->job_count].end - flow->runs[visit].start);
    set_strain(packing, &flow->overlaps[visit], overlap, overlap > 0);
}

void review_overlaps(Packing *packing, const Window *window) {
    Flow *flow = packing->flow;
    Ticks start = first_start(packing, window, window->summary.load);
    for (int i = 0; i < window->summary.count; i++) {
        int visit = window->entries[i].job;
        flow->runs[visit] = (Span){start + window->entries[i - 1].end, start + window->entries[i].end};
        if (!is_first(window)) review_overlap(packing, visit);
        if (!is_last(packing, window)) review_overlap(packing, visit + flow->job_count);
    }
}

Ticks flow_makespan(const Packing *packing) {
    const Flow *flow = packing->flow;
    const Line *line = packing->pool->line - 1;
    const Window *window = &line->windows[line->last_used];
    Ticks time = window->start;
    for (int i = 0; i < window->summary.count; i++) {
        int visit = window->entries[i].job;
        time = max64(time, flow->runs[visit - flow->job_count].end) + duration_in(window, visit);
    }
    return time;
}
