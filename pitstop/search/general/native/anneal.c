#include "anneal.h"

#include <stdlib.h>
#include <string.h>

#include "propose.h"

#define SAMPLES 200
#define RUNS_BETWEEN_LOOKS 100000 /* re-timed, at worst, between two looks at the clock */
#define NS_BETWEEN_REPORTS 30000000
#define REPORT_NS_PER_RUN 10000

typedef struct {
    Shop *shop;
    const Round *round;
    Best *best;
    Proposer proposer;
    Move move;
    Cooling cooling;
    double least_late_price;
    bool has_news;
    int64_t report_at_ns;
} Search;

static double mean_of(const int64_t *values, int count) {
    double sum = 0, positives = 0;
    for (int i = 0; i < count; i++) sum += (double)values[i], positives += values[i] > 0;
    return positives ? sum / positives : 1;
}

static void set_prices(Search *search) {
    Shop *shop = search->shop;
    const Instance *instance = shop->instance;
    bool has_slack = instance->machine_count > 1 || !shop->lines[0].is_rigid;
    double tick; /* what a tick of delay is about worth */
    if (search->round->seeks_rejection) {
        tick = mean_of(instance->rejection_cost, instance->job_count) / shop->mean_duration;
        shop->prices = (Prices){.rejection = 1, .busy = 0.1 * tick, .end = 0.1 * tick};
    } else if (instance->objective == MAKESPAN) {
        tick = 1;
        shop->prices =
            (Prices){.busy = has_slack ? 0.1 : 0, .end = 0.3 / instance->machine_count, .overrun = 1};
    } else {
        tick = mean_of(instance->weight, instance->job_count);
        shop->prices = (Prices){.objective = 1};
    }
    shop->prices.late = 4 * tick;
    search->least_late_price = tick / 4;
    retime_shop(shop);
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The unit of temperature: what one of the cheaper moves for the worse costs. */
static double typical_cost(Search *search, const Control *control) {
    Shop *shop = search->shop;
    if (search->round->seeks_rejection)
        return mean_of(shop->instance->rejection_cost, shop->instance->job_count) / 4;
    double costs[SAMPLES];
    int count = 0;
    for (int tries = 0; tries < 10 * SAMPLES && count < SAMPLES && !should_stop(control); tries++) {
        if (!propose(shop, &search->proposer, &search->move)) continue;
        double change = price_move(shop, &search->move, INFINITY);
        if (change > 1e-3) costs[count++] = change;
    }
    qsort(costs, (size_t)count, sizeof(double), compare_doubles);
    return count ? costs[count / 4] : shop->mean_duration;
}

/* Lateness gets dearer while the plan is late, and cheaper while it is not. */
static void adapt_prices(Search *search) {
    Prices *prices = &search->shop->prices;
    double least = search->least_late_price, temperature = search->cooling.temperature;
    prices->late = fmin(fmax(prices->late * (shop_grade(search->shop).late ? 1.3 : 0.9), least), 1e7 * least);
    prices->mark = 2 * temperature;
    prices->target = search->best->grade.objective - (Ticks)fmin(fmax(1, temperature), (double)NEVER);
    retime_shop(search->shop);
}

static void keep_plan(Search *search, Grade grade) {
    Best *best = search->best;
    if (grade.late) memset(best->at_fault, 0, (size_t)search->shop->instance->job_count * sizeof(int64_t));
    best->grade = grade;
    best->count = write_plan(search->shop, best->steps, grade.late ? best->at_fault : NULL);
}

/* While the objective is annealed, the rejection cost may only fall, and only at no cost in lateness. */
static bool is_accepted(Search *search, double *change) {
    Move *move = &search->move;
    int64_t rejection = search->round->seeks_rejection ? 0 : rejection_change(search->shop, move);
    if (rejection > 0) return false;
    double limit = rejection < 0 ? INFINITY : tolerance(&search->cooling, &search->proposer.random);
    *change = price_move(search->shop, move, limit);
    return rejection < 0 ? move->late_change <= 0 : *change <= limit;
}

static bool try_move(Search *search) {
    Shop *shop = search->shop;
    double change;
    if (!propose(shop, &search->proposer, &search->move) || !is_accepted(search, &change)) return true;
#ifndef NDEBUG
    double before = shop_score(shop);
#endif
    if (!apply_move(shop, &search->move)) return false;
#ifndef NDEBUG
    double applied = shop_score(shop);
    retime_shop(shop);
    assert(applied == shop_score(shop) &&
           fabs(applied - before - change) <= 1e-6 + 1e-9 * (before + applied));
#endif
    Grade grade = shop_grade(shop);
    if (is_better(grade, search->best->grade)) {
        keep_plan(search, grade);
        search->has_news = !grade.late;
    }
    return true;
}

static bool report_news(Search *search) {
    if (!search->has_news || now_ns() < search->report_at_ns) return true;
    search->has_news = false;
    search->report_at_ns = now_ns() + NS_BETWEEN_REPORTS + REPORT_NS_PER_RUN * (int64_t)search->best->count;
    return search->round->report(search->round->context, search->best->steps, search->best->count);
}

static bool run_round(Search *search, const Control *control) {
    Shop *shop = search->shop;
    const Round *round = search->round;
    int64_t runs = (int64_t)search->best->count + 1, adapt_at = 0;
    int64_t batch = min64(MOVES_PER_ITERATION / 4, RUNS_BETWEEN_LOOKS / runs + 1);
    set_prices(search);
    double unit = typical_cost(search, control);
    search->cooling = start_cooling(round->hot * unit, round->cold * unit, round->moves, round->end_ns);
    if (round->seeks_rejection) search->proposer.rejection_share = 0.4;
    else if (shop->rejected_count) search->proposer.rejection_share = 0.05;
    do {
        if (search->cooling.moves_done >= adapt_at) {
            adapt_prices(search);
            adapt_at += 5 * runs + 200;
        }
        for (int i = 0; i < batch; i++)
            if (!try_move(search)) return false;
    } while (cool(&search->cooling, batch) && !should_stop(control) && report_news(search));
    search->best->moves_done = search->cooling.moves_done;
    return true;
}

bool anneal(Shop *shop, const Round *round, const Control *control, Best *best) {
    Search search = {shop, round, best, .proposer = {{round->seed}, round->predecessors, 0}};
    move_open(&search.move, shop, &shop->arena);
    if (shop->arena.failed) return false;
    keep_plan(&search, shop_grade(shop));
    return !round->moves || run_round(&search, control);
}
