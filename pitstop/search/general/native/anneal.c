#include "anneal.h"

#include <string.h>

#include "walk.h"

#define RUNS_BETWEEN_LOOKS 100000 /* re-timed, at worst, between two looks at the clock */
#define NS_BETWEEN_REPORTS 30000000
#define REPORT_NS_PER_RUN 10000

/* Lateness gets dearer while the plan is late, and cheaper while it is not. */
static void adapt_prices(Walk *walk, const Best *best) {
    Prices *prices = &walk->shop->prices;
    double least = walk->tick_price / 4, temperature = walk->cooling.temperature;
    prices->late = fmin(fmax(prices->late * (shop_grade(walk->shop).late ? 1.3 : 0.9), least), 1e7 * least);
    prices->mark = 2 * temperature;
    if (prices->objective) prices->busy = walk->round->thrift * temperature / walk->shop->mean_duration;
    prices->target = best->grade.objective - (Ticks)fmin(fmax(1, temperature), (double)NEVER);
    retime_shop(walk->shop);
}

/* Says whether the shop's plan is a new best. */
static bool keep_if_best(const Shop *shop, Best *best) {
    Grade grade = shop_grade(shop);
    if (!is_better(grade, best->grade)) return false;
    if (grade.late) memset(best->at_fault, 0, (size_t)shop->instance->job_count * sizeof(int64_t));
    best->grade = grade;
    best->count = write_plan(shop, best->steps, grade.late ? best->at_fault : NULL);
    return true;
}

static int64_t anneal_whole_plan(Walk *walk, Best *best) {
    Shop *shop = walk->shop;
    const Round *round = walk->round;
    int64_t runs = (int64_t)best->count + 1, adapt_at = 0, report_at_ns = 0;
    int64_t batch = min64(MOVES_PER_ITERATION / 20, RUNS_BETWEEN_LOOKS / runs + 1);
    double unit = typical_cost(walk);
    bool has_news = false;
    walk->cooling = start_cooling(round->hot * unit, round->cold * unit, round->moves, round->end_ns);
    walk->proposer.rejection_share = round->seeks_rejection ? 0.4 : shop->rejected_count ? 0.05 : 0;
    do {
        if (walk->cooling.moves_done >= adapt_at && !shop->arena.failed) {
            adapt_prices(walk, best);
            adapt_at += 5 * runs + 200;
        }
        for (int i = 0; i < batch; i++)
            if (take_step(walk) && keep_if_best(shop, best)) has_news = !best->grade.late;
        if (has_news && now_ns() >= report_at_ns) {
            if (!round->report(round->context, best->steps, best->count)) break;
            has_news = false;
            report_at_ns = now_ns() + NS_BETWEEN_REPORTS + REPORT_NS_PER_RUN * runs;
        }
    } while (cool(&walk->cooling, batch) && !should_stop(walk->control) && !shop->arena.failed);
    return walk->cooling.moves_done;
}

bool anneal(Shop *shop, const Round *round, const Control *control, Best *best) {
    Walk walk;
    best->grade = (Grade){INT64_MAX, 0, 0};
    keep_if_best(shop, best);
    if (!round->moves) return true;
    if (!walk_open(&walk, shop, round, control)) return false;
    best->moves_done = round->band ? sweep(&walk) : anneal_whole_plan(&walk, best);
    if (shop->arena.failed) return false;
    keep_if_best(shop, best);
    return true;
}
