/* Sets the prices of strains. While a round cools, each seeks the level at which its constraint is exceeded a
   given share of the time, and that share falls. While it settles, prices only rise, until the packing is
   valid. */
#include "flow.h"
#include "round.h"

/* Far above any gain, and low enough for single precision. */
#define HIGHEST_PRICE 1e22

static const double FASTEST_STEP = 0.15;
static const double SETTLING_STEP = 0.05;    /* and as much more each time */
static const double MOVES_PER_REPRICING = 2; /* for each window */
static const double LAST_STRAINED = 0.3;     /* how many windows overflow at a time, once it is cold */
static const double GOAL_PRICE = 10;

static const double FIRST_PRICE = 8; /* of overflow by a whole job, in temperatures */

static void reprice(const Round *round, Strain *strain, double share, bool may_fall) {
    if (round->settling_since >= 0) strain->price *= 1 + round->price_step * strain->broken;
    else if (strain->excess) strain->price *= 1 + round->price_step * (1 - share);
    else if (may_fall) strain->price *= 1 - round->price_step * share;
    if (round->packing.has_setups && round->packing.aim == AIM_MAKESPAN && strain->excess &&
        !strain->broken && strain->price > GOAL_PRICE)
        strain->price = GOAL_PRICE;
    if (strain->price < round->least_price) strain->price = round->least_price;
    if (strain->price > HIGHEST_PRICE) strain->price = HIGHEST_PRICE;
}

void reprice_all(Round *round) {
    Packing *packing = &round->packing;
    const Cooling *cooling = &round->cooling;
    double progress = log(cooling->temperature / cooling->hot) / log(cooling->cold / cooling->hot);
    double first = round->schedule.overflow_share, last = fmin(first, LAST_STRAINED / round->active_count);
    double share = first * pow(last / first, progress);
    if (round->settling_since >= 0) round->price_step += SETTLING_STEP;
    for (int i = 0; i < round->active_count; i++)
        reprice(round, &round->by_time[i]->overflow, share, round->by_time[i]->limit > 0);
    for (Line *line = packing->lines; line < packing->pool->line; line++)
        if (line->flexible) reprice(round, &line->overrun, share, true);
    if (!round->schedule.firm_rejection) reprice(round, &packing->pool->overflow, share, true);
    for (int visit = 0; packing->flow && visit < packing->instance->job_count; visit++)
        reprice(round, &packing->flow->overlaps[visit], share, true);
}

/* A price starts at what a tick is worth, which for weighted completion is the weight that waits for it. */
void set_first_prices(Round *round) {
    Packing *packing = &round->packing;
    const Instance *instance = packing->instance;
    const Schedule *schedule = &round->schedule;
    double work = 1, optional_work = 1, rejection = 1, highest = 0;
    for (int job = 0; job < instance->job_count; job++) {
        if (packing->shortest[job] == NEVER) continue;
        work += (double)packing->shortest[job];
        optional_work += instance->rejection_cost[job] ? (double)packing->shortest[job] : 0;
        rejection += (double)instance->rejection_cost[job];
    }
    double base = FIRST_PRICE * schedule->hot * instance->job_count / work;
    for (Line *line = packing->lines; line < packing->pool->line; line++) {
        double price = base;
        for (int i = line->window_count - 1; i >= 0; i--) {
            if (packing->aim == AIM_COMPLETION) price += line->windows[i].summary.weight;
            line->windows[i].overflow.price = price;
        }
        highest = fmax(highest, line->overrun.price = price);
    }
    for (int visit = 0; packing->flow && visit < instance->job_count; visit++)
        packing->flow->overlaps[visit].price = base;
    packing->pool->overflow.price =
        schedule->firm_rejection ? 1e3 * HIGHEST_PRICE : highest * optional_work / rejection;
    round->has_pool = rejection > 1;
    round->least_price = 0.1 * schedule->cold * instance->job_count / work;
    round->moves_per_repricing = max64(MOVES_PER_STEP, (int64_t)(MOVES_PER_REPRICING * round->active_count));
    round->price_step =
        fmin(FASTEST_STEP, schedule->agility * (double)round->moves_per_repricing / (double)schedule->moves);
}
