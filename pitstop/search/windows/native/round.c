#include "round.h"

#include <assert.h>
#include <stdlib.h>

#include "flow.h"

static Ticks makespan_of(const Packing *packing) {
    if (packing->flow) return flow_makespan(packing);
    Ticks makespan = 0;
    for (int machine = 0; machine < packing->instance->machine_count; machine++)
        makespan = max64(makespan, line_end(&packing->lines[machine]));
    return makespan;
}

/* Nothing leads a flexible line to do without a window, so a squeezing round closes its last one. */
static void squeeze(Packing *packing) {
    for (Line *line = packing->lines; line < packing->pool->line; line++)
        for (int i = (int)max64(1, line->last_used); line->overrun.excess && i < line->window_count; i++)
            set_limit(packing, &line->windows[i], 0);
}

/* Sets the goals just beyond the record. */
static void raise_goals(Round *round) {
    Packing *packing = &round->packing;
    Ticks rejection = round->record_rejection - (packing->aim == AIM_REJECTION);
    set_limit(packing, packing->pool, min64(rejection, round->schedule.rejection_goal));
    if (packing->aim != AIM_MAKESPAN || round->record_objective > (double)packing->horizon) return;
    set_goal(packing, min64((Ticks)round->record_objective - 1, round->schedule.makespan_goal));
    if (round->schedule.squeeze) squeeze(packing);
}

static void keep_if_record(Round *round) {
    Packing *packing = &round->packing;
    Ticks rejection = packing->pool->summary.load;
    if (packing->broken_count || rejection > round->record_rejection) return;
    double objective = packing->aim == AIM_COMPLETION ? packing->cost
                       : packing->aim == AIM_MAKESPAN ? (double)makespan_of(packing)
                                                      : INFINITY;
    if (rejection == round->record_rejection && objective >= round->record_objective) return;
    while (packing->changed_count) {
        Window *window = packing->changed[--packing->changed_count];
        window->changed = false;
        for (int i = 0; i < window->summary.count; i++)
            round->record[window->entries[i].job] = (Place){window->line->number, window->number, i};
    }
    round->record_rejection = rejection;
    round->record_objective = objective;
    round->has_news = true;
    if (packing->aim != AIM_COMPLETION) round->last_record = round->moves_done;
    raise_goals(round);
}

static Ticks least_work(const Packing *packing, int job) {
    return packing->shortest[job] == NEVER ? 0 : packing->shortest[job];
}

/* With firm rejection the accepted jobs stay packable: others must cost as much to reject, and take no
 * longer. */
static bool may_reject(const Round *round, const int *jobs, const Summary *summary) {
    const Packing *packing = &round->packing;
    const Window *pool = packing->pool;
    if (!round->schedule.firm_rejection) return true;
    if (summary->load != pool->summary.load) return false;
    Ticks saved = 0;
    for (int i = 0; i < summary->count; i++) saved += least_work(packing, jobs[i]);
    for (int i = 0; i < pool->summary.count; i++) saved -= least_work(packing, pool->entries[i].job);
    return saved >= 0;
}

static void make_move(Round *round) {
    Packing *packing = &round->packing;
    Change *change = &round->change;
    double allowance = tolerance(&round->cooling, &round->random);
    if (!propose_move(round, allowance)) return;
    for (int i = 0; i < change->window_count; i++) {
        int count = change->summaries[i].count;
        /* In a flow shop the best order depends on the other machines, so a move may try another. */
        if (change->window_count == 2 || !packing->flow)
            sort_jobs(packing, change->windows[i], change->jobs[i], count);
        change->summaries[i] = sum_up(packing, change->windows[i], change->jobs[i], count);
        if (change->windows[i] == packing->pool && !may_reject(round, change->jobs[i], &change->summaries[i]))
            return;
    }
    double price = price_change(packing, change) + (packing->flow ? price_overlaps(packing, change) : 0);
    if (price > allowance) return;
#ifndef NDEBUG
    double before = evaluate_in_full(packing);
#endif
    apply_change(packing, change);
    if (packing->out_of_memory) return;
    assert(fabs(evaluate_in_full(packing) - before - price) <= 1e-9 * (fabs(before) + fabs(price)));
    keep_if_record(round);
}

/* Cooling ends when it is cold and goals are no longer being met. Settling ends with a valid packing, or when
 * its time is up. */
static bool goes_on(Round *round) {
    const Packing *packing = &round->packing;
    if (packing->out_of_memory) return false;
    if (packing->aim == AIM_REJECTION && round->record_rejection <= round->schedule.least_rejection)
        return false;

    if (round->settling_since >= 0) {
        int64_t moves = round->moves_done - round->settling_since;
        return moves < (packing->broken_count ? round->settling_moves : round->settling_since / 50);
    }
    bool is_warm = cool(&round->cooling, MOVES_PER_STEP);
    if (!is_warm && round->moves_done - round->last_record > round->cooling.moves / 8)
        round->settling_since = round->moves_done;
    return true;
}

bool run_round(Round *round, const Control *control, int64_t moves) {
    for (int64_t end = round->moves_done + moves; round->moves_done < end && !should_stop(control);) {
        if (!goes_on(round)) return false;
        for (int i = 0; i < MOVES_PER_STEP && !round->packing.out_of_memory; i++) make_move(round);
        round->moves_done += MOVES_PER_STEP;
        if (round->moves_done < round->next_repricing) continue;
        reprice_all(round);
        round->next_repricing = round->moves_done + round->moves_per_repricing;
    }
    return true;
}

/* When a window would start if those before it were full. */
static double nominal_start(const Window *window) {
    Rule rule = window->line->station->flexible;
    if (!window->line->flexible || !window->number) return (double)window->start;
    return window->number * (double)(rule.uptime + rule.duration) - (double)rule.used;
}

static int compare_times(const void *left, const void *right) {
    const Window *one = *(Window *const *)left, *other = *(Window *const *)right;
    double lead = nominal_start(one) - nominal_start(other);
    return lead != 0 ? (lead > 0) - (lead < 0) : (one > other) - (one < other);
}

static void sort_by_time(Round *round) {
    Packing *packing = &round->packing;
    int count = packing->window_count;
    for (int i = 0; i < count; i++) round->by_time[i] = &packing->windows[i];
    qsort(round->by_time, (size_t)count, sizeof(Window *), compare_times);
    for (int i = 0; i < count; i++) round->time_rank[round->by_time[i] - packing->windows] = i;
    round->time_rank[count] = -1;
}

bool begin_round(Round *round, Arena *arena, const Instance *instance, const int64_t *counts,
                 const Seat *seats, int seat_count) {
    const Schedule *schedule = &round->schedule;
    Packing *packing = &round->packing;
    if (!open_packing(packing, arena, instance, counts, (Aim)schedule->aim)) return false;
    round->by_time = TAKE(arena, Window *, packing->window_count);
    round->time_rank = TAKE(arena, int, packing->window_count + 1);
    round->record = TAKE(arena, Place, instance->job_count);
    for (int side = 0; side < 2; side++) round->change.jobs[side] = TAKE(arena, int, instance->job_count);
    if (arena->failed) return false;

    sort_by_time(round);
    if (!fill_packing(packing, round->by_time, seats, seat_count, arena)) return false;

    set_first_prices(round);
    round->random.state = (uint64_t)schedule->seed;
    round->cooling = start_cooling(schedule->hot, schedule->cold, schedule->moves, schedule->end_ns);
    round->settling_since = -1;
    round->last_record = -schedule->moves;
    round->record_rejection = schedule->rejection_to_beat;
    round->record_objective = (double)schedule->objective_to_beat;
    keep_if_record(round);
    if (!round->has_news) raise_goals(round);
    return true;
}
