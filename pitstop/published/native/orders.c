#include "orders.h"

#include <assert.h>
#include <string.h>

#define PAIRS_PER_POLL 64

/* The jobs [from, to) of a trace. */
typedef struct {
    const Trace *trace;
    int from, to;
} Part;

/* Puts up to three parts in the place of the jobs [from, to). */
typedef struct {
    int from, to, part_count;
    Part parts[3];
} Move;

Order new_order(Arena *arena, const Instance *instance) {
    Order order = {line_of(instance, instance->machine_count - 1), new_trace(arena, instance->job_count),
                   new_trace(arena, instance->job_count)};
    order.forward.count = order.backward.count = instance->job_count;
    return order;
}

static int64_t cost_of(const Order *order) {
    const Trace *trace = &order->forward;
    return trace->timed < trace->count ? NEVER : final_cost(&order->line, &trace->points[trace->count]);
}

int64_t set_order(Order *order, const int64_t *jobs) {
    memcpy(order->forward.jobs, jobs, (size_t)order->forward.count * sizeof *jobs);
    retrace(&order->line, &order->forward);
    return cost_of(order);
}

static void trace_backward(Order *order) {
    int count = order->forward.count;
    for (int i = 0; i < count; i++) order->backward.jobs[i] = order->forward.jobs[count - 1 - i];
    retrace(&order->line, &order->backward);
}

/* The moves of a neighbourhood between two positions; returns how many. */
static inline int moves_between(const Order *order, Neighbourhood neighbourhood, int i, int j, Move *moves) {
    const Trace *trace = &order->forward;
    Part first = {trace, i, i + 1}, last = {trace, j, j + 1};
    if (neighbourhood == REVERSAL) {
        moves[0] = (Move){i, j + 1, 1, {{&order->backward, trace->count - 1 - j, trace->count - i}}};
        return 1;
    }
    if (neighbourhood == INSERTION) {
        moves[0] = (Move){i, j + 1, 2, {{trace, i + 1, j + 1}, first}};
        moves[1] = (Move){i, j + 1, 2, {last, {trace, i, j}}};
        return j > i + 1 ? 2 : 1;
    }
    moves[0] = (Move){i, j + 1, 3, {last, {trace, i + 1, j}, first}};
    return neighbourhood == SWAP || j > i + 1;
}

/* The cost after a move. NEVER may stand for any cost from `ceiling` up. */
static inline int64_t price(const Order *order, const Move *move, int64_t ceiling) {
    const Line *line = &order->line;
    const Trace *trace = &order->forward;
    Point point = trace->points[move->from];
    for (const Part *part = move->parts; part < move->parts + move->part_count; part++)
        if (!run_part(line, &point, part->trace, part->from, part->to)) return NEVER;
    if (line->feeder && ceiling <= trace->points[trace->count].stage.time) {
        /* The same jobs end no sooner if neither machine is free sooner. */
        const Point *old = &trace->points[move->to];
        if (point.stage.time >= old->stage.time && point.feeder.time >= old->feeder.time) return NEVER;
    }
    return run_part(line, &point, trace, move->to, trace->count) ? final_cost(line, &point) : NEVER;
}

static void apply(const Move *move, int64_t *jobs) {
    jobs += move->from;
    for (const Part *part = move->parts; part < move->parts + move->part_count; part++)
        for (int i = part->from; i < part->to; i++) *jobs++ = part->trace->jobs[i];
}

int64_t best_neighbour(Order *order, Neighbourhood neighbourhood, int64_t ceiling, const Control *control,
                       int64_t *jobs) {
    if (neighbourhood == REVERSAL) trace_backward(order);
    Move best = {0}, moves[2];
    bool stopped = false;
    for (int i = 0; i <= order->forward.timed && !stopped; i++) {
        for (int j = i + 1; j < order->forward.count && !stopped; j++) {
            for (int k = 0, count = moves_between(order, neighbourhood, i, j, moves); k < count; k++) {
                int64_t cost = price(order, &moves[k], ceiling);
                if (cost >= ceiling) continue;
                ceiling = cost;
                best = moves[k];
            }
            stopped = j % PAIRS_PER_POLL == 0 && should_stop(control);
        }
    }
    apply(&best, jobs);
    assert(best.part_count == 0 || set_order(order, jobs) == ceiling);
    return ceiling;
}
