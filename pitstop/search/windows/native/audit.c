/* A slow evaluation that trusts none of the sums that moves rely on. */
#include <assert.h>
#include <float.h>

#include "flow.h"
#include "moves.h"
#include "round.h"

static double evaluate_line(const Packing *packing, const Line *line) {
    const Station *station = line->station;
    bool is_pool = line == packing->pool->line;
    double total = 0;
    Ticks time = 0, end = 0;
    for (const Window *window = line->windows; window < line->windows + line->window_count; window++) {
        Ticks start = line->flexible ? time : window->start;
        int earlier = NO_JOB;
        time = start;
        for (int i = 0; i < window->summary.count; i++) {
            int job = window->entries[i].job;
            assert(station->duration[job]);
            end = time += setup_behind(window, earlier, job) + station->duration[job];
            earlier = job;
            if (is_pool) continue;
            total += packing->aim == AIM_COMPLETION ? packing->weight[job] * (double)time
                                                    : (double)-packing->shortest[job];
        }
        Ticks excess = max64(0, time - start - window->limit);
        if (earlier != NO_JOB && !is_pool) time += station->before[earlier];
        if (packing->aim != AIM_COMPLETION && !is_pool) total += (double)(time - start);
        excess = max64(excess, time - start - window->capacity);
        assert(excess == window->overflow.excess);
        total += window->overflow.price * (double)excess;
        if (earlier != NO_JOB || window == line->windows) time += station->flexible.duration;
    }
    assert(end == line_end(line));
    return total + (line->flexible ? line->overrun.price * (double)max64(0, end - packing->goal) : 0);
}

static Ticks start_of(const Packing *packing, int visit) {
    const Window *window = &packing->windows[packing->window_of[visit]];
    Ticks start = window->start, slack = min64(window->limit, window->capacity);
    for (int i = 0; i < window->summary.count; i++) {
        Ticks duration = duration_in(window, window->entries[i].job);
        start += i < packing->position_of[visit] ? duration : 0;
        slack -= duration;
    }
    return start + (window->line + 1 == packing->pool->line ? max64(0, slack) : 0);
}

static double evaluate_flow(const Packing *packing) {
    const Flow *flow = packing->flow;
    double total = 0;
    for (int visit = flow->job_count; visit < packing->instance->job_count; visit++) {
        int before = visit - flow->job_count;
        Ticks overlap =
            max64(0, start_of(packing, before) + packing->shortest[before] - start_of(packing, visit));
        assert(overlap == flow->overlaps[visit].excess);
        total += flow->overlaps[visit].price * (double)overlap;
    }
    return total;
}

double evaluate_in_full(const Packing *packing) {
    double total = packing->flow ? evaluate_flow(packing) : 0;
    for (int i = 0; i <= packing->instance->machine_count; i++)
        total += evaluate_line(packing, &packing->lines[i]);
    return total;
}

bool is_priced_right(const Packing *packing, const Change *change, double price, bool sorts) {
    Change anew = *change;
    double magnitude = 1;
    for (int side = 0; side < change->window_count; side++) {
        const Window *window = change->windows[side];
        int count = change->summaries[side].count;
        if (window->line->flexible || packing->flow) return true;
        if (sorts) sort_jobs(packing, window, change->jobs[side], count);
        Summary summary = anew.summaries[side] = sum_up(packing, window, change->jobs[side], count);
        Ticks loads = summary.load + window->summary.load;
        magnitude += (1 + summary.weight + window->summary.weight) * (double)(window->start + loads) +
                     window->overflow.price * (double)loads * (loads > 1 / FLT_EPSILON) +
                     window->overflow.price * (double)(excess_of(window, &summary) + window->overflow.excess);
    }
    return fabs(price_change(packing, &anew) - price) <= 1e-5 * magnitude;
}
