#include "tabu.h"

#include <assert.h>

#define MOVES_PER_POLL 32

static const struct {
    void (*scan)(Tabu *);
    void (*make)(Tabu *, const TabuMove *);
} PHASES[] = {
    [EXCHANGE] = {scan_exchanges, make_exchange}, [FORCED_INSERTION] = {scan_insertions, make_insertion},
    [BLOCK_SWAP] = {scan_block_swaps, make_swap}, [JOB_SWAP] = {scan_job_swaps, make_swap},
    [SMITH_SWAP] = {scan_job_swaps, make_swap},
};

void prepare_tabu(Tabu *tabu, Arena *arena) {
    const Instance *instance = tabu->instance;
    int count = instance->job_count;
    for (int machine = 0; machine < 2; machine++) {
        tabu->lines[machine] = line_of(instance, machine);
        tabu->traces[machine] = new_trace(arena, count);
    }
    tabu->horizon = count ? min64(instance->deadline[0], instance->reach) : 0;
    tabu->rank = TAKE(arena, int, count);
    tabu->rejected = TAKE(arena, int, count);
    tabu->scratch = TAKE(arena, int64_t, count + 1);
    tabu->barred_until = TAKE(arena, int64_t, count);
    tabu->bans = TAKE(arena, Ban, tabu->most_tenure + 1);
}

bool looks_at_move(Tabu *tabu) {
    if (++tabu->looked_at == MOVES_PER_POLL) {
        tabu->looked_at = 0;
        tabu->stopped = should_stop(tabu->control);
    }
    return !tabu->stopped && (tabu->share >= 1 || random_unit(&tabu->random) < tabu->share);
}

int64_t tenure_end(Tabu *tabu) {
    int tenure = tabu->least_tenure + random_below(&tabu->random, tabu->most_tenure - tabu->least_tenure + 1);
    return tabu->iteration + 1 + tenure;
}

static bool is_tabu(const Tabu *tabu, const TabuMove *move) {
    if (move->other == NO_JOB) return tabu->iteration < tabu->barred_until[move->job];
    for (const Ban *ban = tabu->bans; ban <= tabu->bans + tabu->most_tenure; ban++) {
        bool same = (ban->job == move->job && ban->other == move->other) ||
                    (ban->job == move->other && ban->other == move->job);
        if (same && tabu->iteration < ban->until) return true;
    }
    return false;
}

/* A phase looks at one of the two costs alone. */
static int64_t aim_of(const Tabu *tabu, Cost cost) {
    return tabu->phase == EXCHANGE || tabu->phase == FORCED_INSERTION ? cost.rejection : cost.objective;
}

void consider(Tabu *tabu, const TabuMove *move) {
    int64_t aim = aim_of(tabu, move->cost), best = aim_of(tabu, tabu->chosen.cost);
    if (aim == NEVER || aim > best) return;
    if (is_tabu(tabu, move) && !cheaper(move->cost, tabu->record)) return;
    tabu->ties = aim < best ? 1 : tabu->ties + 1;
    if (random_below(&tabu->random, tabu->ties) == 0) tabu->chosen = *move;
}

/* Works out times, costs and the rejected jobs from the two orders. */
static void settle(Tabu *tabu) {
    int count = tabu->instance->job_count;
    int64_t *is_accepted = tabu->scratch;
    for (int job = 0; job < count; job++) is_accepted[job] = false;
    tabu->cost = (Cost){0, 0};
    for (int machine = 0; machine < 2; machine++) {
        Trace *trace = &tabu->traces[machine];
        retrace(&tabu->lines[machine], trace);
        assert(trace->timed == trace->count && end_of(trace)->stage.time <= tabu->horizon);
        tabu->cost.objective += end_of(trace)->cost;
        for (int i = 0; i < trace->count; i++) is_accepted[trace->jobs[i]] = true;
    }
    tabu->rejected_count = 0;
    for (int i = 0; i < count; i++) {
        int job = (int)tabu->by_value[i];
        tabu->rank[job] = i;
        if (is_accepted[job]) continue;
        tabu->rejected[tabu->rejected_count++] = job;
        tabu->cost.rejection += tabu->instance->rejection_cost[job];
    }
}

static void read_orders(Tabu *tabu, const int64_t *orders) {
    int count = tabu->instance->job_count;
    for (Trace *trace = tabu->traces; trace < tabu->traces + 2; trace++, orders += count)
        for (trace->count = 0; trace->count < count && orders[trace->count] != NO_JOB; trace->count++)
            trace->jobs[trace->count] = orders[trace->count];
    settle(tabu);
}

static void write_orders(const Tabu *tabu, int64_t *orders) {
    for (const Trace *trace = tabu->traces; trace < tabu->traces + 2; trace++)
        for (int i = 0; i < tabu->instance->job_count; i++)
            *orders++ = i < trace->count ? trace->jobs[i] : NO_JOB;
}

static void make_chosen_move(Tabu *tabu) {
    const TabuMove *move = &tabu->chosen;
    PHASES[tabu->phase].make(tabu, move);
    if (move->other != NO_JOB)
        tabu->bans[tabu->iteration % (tabu->most_tenure + 1)] =
            (Ban){move->job, move->other, tenure_end(tabu)};
    settle(tabu);
    assert(tabu->cost.rejection == move->cost.rejection && tabu->cost.objective == move->cost.objective);
}

int64_t run_tabu(Tabu *tabu, int64_t *orders, int64_t iterations) {
    read_orders(tabu, orders);
    Cost best = tabu->cost;
    for (; tabu->iteration < iterations && !should_stop(tabu->control); tabu->iteration++) {
        tabu->chosen.cost = UNWORKABLE;
        PHASES[tabu->phase].scan(tabu);
        if (tabu->chosen.cost.rejection == NEVER) continue;
        make_chosen_move(tabu);
        if (cheaper(tabu->cost, tabu->record)) tabu->record = tabu->cost;
        if (!cheaper(tabu->cost, best)) continue;
        best = tabu->cost;
        write_orders(tabu, orders);
    }
    return tabu->iteration;
}
