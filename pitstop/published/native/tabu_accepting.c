/* The tabu moves that change which jobs are accepted. With `make`, the code that prices a move also makes it.
 */
#include <string.h>

#include "tabu.h"

static bool run_within_horizon(const Tabu *tabu, int machine, Point *point, int job) {
    return run_job(&tabu->lines[machine], point, job) && point->stage.time <= tabu->horizon;
}

/* Runs a job last on the machine where it ends first, if it fits on either. */
static void append(Tabu *tabu, Point ends[2], int job, Cost *cost, bool make) {
    Point tried[2] = {ends[0], ends[1]};
    bool fits[2] = {run_within_horizon(tabu, 0, &tried[0], job), run_within_horizon(tabu, 1, &tried[1], job)};
    if (!fits[0] && !fits[1]) return;
    int machine = !fits[0] || (fits[1] && tried[1].stage.time < tried[0].stage.time);
    ends[machine] = tried[machine];
    cost->rejection -= tabu->instance->rejection_cost[job];
    if (make) tabu->traces[machine].jobs[tabu->traces[machine].count++] = job;
}

/* A rejected job takes an accepted one's place; then rejected jobs, dearest first, are added at the ends. */
static Cost exchange(Tabu *tabu, const TabuMove *move, Ticks shortest, bool make) {
    int machine = move->first.machine, position = move->first.from, in = move->job, out = move->other;
    const Line *line = &tabu->lines[machine];
    Trace *trace = &tabu->traces[machine];
    Point ends[2] = {*end_of(&tabu->traces[0]), *end_of(&tabu->traces[1])}, *end = &ends[machine];
    *end = trace->points[position];
    if (!run_job(line, end, in) || !run_part(line, end, trace, position + 1, trace->count)) return UNWORKABLE;
    if (end->stage.time > tabu->horizon) return UNWORKABLE;
    if (make) trace->jobs[position] = in;

    const int64_t *value = tabu->instance->rejection_cost;
    Cost cost = {tabu->cost.rejection + value[out] - value[in], 0};
    shortest = min64(shortest, line->station->duration[out]);
    for (int i = 0; i < tabu->rejected_count || out != NO_JOB;) {
        if (min64(ends[0].stage.time, ends[1].stage.time) + shortest > tabu->horizon) break;
        bool is_out =
            out != NO_JOB && (i == tabu->rejected_count || tabu->rank[out] < tabu->rank[tabu->rejected[i]]);
        int job = is_out ? out : tabu->rejected[i++];
        if (is_out) out = NO_JOB;
        if (job != in) append(tabu, ends, job, &cost, make);
    }
    cost.objective = ends[0].cost + ends[1].cost;
    return cost;
}

static Ticks shortest_rejected(const Tabu *tabu) {
    Ticks shortest = NEVER;
    for (int i = 0; i < tabu->rejected_count; i++) {
        int job = tabu->rejected[i];
        Ticks length = max64(tabu->lines[0].station->duration[job], tabu->lines[1].station->duration[job]);
        if (length) shortest = min64(shortest, length);
    }
    return shortest;
}

void scan_exchanges(Tabu *tabu) {
    Ticks shortest = shortest_rejected(tabu);
    for (int machine = 0; machine < 2; machine++) {
        const Trace *trace = &tabu->traces[machine];
        for (int position = 0; position < trace->count && !tabu->stopped; position++) {
            TabuMove move = {.other = (int)trace->jobs[position], .first = {machine, position, position + 1}};
            for (int i = 0; i < tabu->rejected_count; i++) {
                if (!looks_at_move(tabu)) continue;
                move.job = tabu->rejected[i];
                move.cost = exchange(tabu, &move, shortest, false);
                consider(tabu, &move);
            }
        }
    }
}

void make_exchange(Tabu *tabu, const TabuMove *move) { exchange(tabu, move, shortest_rejected(tabu), true); }

/* Takes the job that is cheapest to reject, other than `kept`, out of a list. NO_JOB if there is none. */
static int drop_cheapest(const Tabu *tabu, int64_t *jobs, int count, int kept) {
    int cheapest = -1;
    for (int i = 0; i < count; i++)
        if (jobs[i] != kept && (cheapest < 0 || tabu->rank[jobs[i]] > tabu->rank[jobs[cheapest]]))
            cheapest = i;
    if (cheapest < 0) return NO_JOB;
    int job = (int)jobs[cheapest];
    memmove(jobs + cheapest, jobs + cheapest + 1, (size_t)(count - cheapest - 1) * sizeof *jobs);
    return job;
}

/* Forces a rejected job in ahead of position `first.to`, whose block begins at `first.from`. Until the
   horizon holds again, the cheapest job from that block on is rejected. Gives up above `most_rejection`. */
static Cost insert(Tabu *tabu, const TabuMove *move, int64_t most_rejection, bool make) {
    int machine = move->first.machine, block = move->first.from, position = move->first.to;
    Trace *trace = &tabu->traces[machine];
    int64_t *tail = tabu->scratch,
            rejection = tabu->cost.rejection - tabu->instance->rejection_cost[move->job];
    int count = 0;
    for (int i = block; i <= trace->count; i++) {
        if (i == position) tail[count++] = move->job;
        if (i < trace->count) tail[count++] = trace->jobs[i];
    }
    for (; rejection <= most_rejection; count--) {
        Point end = trace->points[block];
        int done = 0;
        while (done < count && run_within_horizon(tabu, machine, &end, (int)tail[done])) done++;
        if (done == count) {
            if (make) {
                memcpy(trace->jobs + block, tail, (size_t)count * sizeof *tail);
                trace->count = block + count;
            }
            return (Cost){rejection, end.cost + end_of(&tabu->traces[!machine])->cost};
        }
        int dropped = drop_cheapest(tabu, tail, count, move->job);
        if (dropped == NO_JOB) break;
        rejection += tabu->instance->rejection_cost[dropped];
        if (make) tabu->barred_until[dropped] = tenure_end(tabu);
    }
    return UNWORKABLE;
}

static void scan_insertions_of(Tabu *tabu, int job, int machine) {
    const Trace *trace = &tabu->traces[machine];
    Ticks length = tabu->lines[machine].station->duration[job];
    if (length == 0 || length > tabu->lines[machine].uptime) return;
    TabuMove move = {.job = job, .other = NO_JOB, .first = {machine, 0, 0}};
    for (int position = 0; position <= trace->count; position++) {
        if (position < trace->count && opens_block(trace, position)) move.first.from = position;
        if (!looks_at_move(tabu)) continue;
        move.first.to = position;
        move.cost = insert(tabu, &move, tabu->chosen.cost.rejection, false);
        consider(tabu, &move);
    }
}

void scan_insertions(Tabu *tabu) {
    for (int i = 0; i < tabu->rejected_count && !tabu->stopped; i++)
        for (int machine = 0; machine < 2; machine++) scan_insertions_of(tabu, tabu->rejected[i], machine);
}

void make_insertion(Tabu *tabu, const TabuMove *move) { insert(tabu, move, NEVER, true); }
