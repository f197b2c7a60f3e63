#include "walk.h"

#include <stdlib.h>

#define SAMPLES 200

static double mean_of(const int64_t *values, int count) {
    double sum = 0, positives = 0;
    for (int i = 0; i < count; i++) sum += (double)values[i], positives += values[i] > 0;
    return positives ? sum / positives : 1;
}

static void set_prices(Walk *walk) {
    Shop *shop = walk->shop;
    const Instance *instance = shop->instance;
    bool has_slack = instance->machine_count > 1 || !shop->lines[0].is_rigid;
    double tick; /* what a tick of delay is about worth */
    if (walk->round->seeks_rejection) {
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
    walk->tick_price = tick;
    retime_shop(shop);
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double typical_cost(Walk *walk) {
    Shop *shop = walk->shop;
    if (walk->round->seeks_rejection)
        return mean_of(shop->instance->rejection_cost, shop->instance->job_count) / 4;
    double costs[SAMPLES];
    int count = 0;
    for (int tries = 0; tries < 10 * SAMPLES && count < SAMPLES && !should_stop(walk->control); tries++) {
        if (!propose(shop, &walk->proposer, &walk->move)) continue;
        double change = price_move(shop, &walk->move, INFINITY);
        if (change > 1e-3) costs[count++] = change;
    }
    qsort(costs, (size_t)count, sizeof(double), compare_doubles);
    return count ? costs[count / 4] : shop->mean_duration;
}

/* While the objective is annealed, the rejection cost may only fall, and only at no cost in lateness. */
static bool is_accepted(Walk *walk, double *change) {
    Move *move = &walk->move;
    int64_t rejection = walk->round->seeks_rejection ? 0 : rejection_change(walk->shop, move);
    if (rejection > 0) return false;
    double limit = rejection < 0 ? INFINITY : tolerance(&walk->cooling, &walk->proposer.random);
    *change = price_move(walk->shop, move, limit);
    return rejection < 0 ? move->late_change <= 0 : *change <= limit;
}

bool take_step(Walk *walk) {
    Shop *shop = walk->shop;
    double change;
    if (shop->arena.failed || !propose(shop, &walk->proposer, &walk->move) || !is_accepted(walk, &change))
        return false;
#ifndef NDEBUG
    double before = shop_score(shop);
#endif
    if (!apply_move(shop, &walk->move)) {
        shop->arena.failed = true;
        return false;
    }
#ifndef NDEBUG
    double applied = shop_score(shop);
    retime_shop(shop);
    assert(applied == shop_score(shop) &&
           fabs(applied - before - change) <= 1e-6 + 1e-9 * (before + applied));
#endif
    return true;
}

bool walk_open(Walk *walk, Shop *shop, const Round *round, const Control *control) {
    int count = shop->instance->job_count, *jobs = TAKE(&shop->arena, int, count);
    *walk = (Walk){shop, round, control, .proposer = {{round->seed}, jobs, count, round->predecessors, 0}};
    move_open(&walk->move, shop, &shop->arena);
    if (shop->arena.failed) return false;
    for (int job = 0; job < count; job++) jobs[job] = job;
    set_prices(walk);
    return true;
}
