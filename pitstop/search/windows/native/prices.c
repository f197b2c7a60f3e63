/* Sets the prices of strains. While a round cools, each seeks the level at which its constraint is exceeded a
   given share of the time, and that share falls. While it settles, prices only rise, ever faster, until the
   packing is valid. */
#include "flow.h"
#include "round.h"

/* Far above any gain, and low enough for single precision. */
#define HIGHEST_PRICE 1e22

enum { LEAST_SETTLING_REPRICINGS = 80 };

static const double FASTEST_STEP = 0.15;
static const double MOVES_PER_REPRICING = 2; /* for each window */
static const double LAST_STRAINED = 0.3;     /* how many windows overflow at a time, once it is cold */
static const double ALL_RISE_FROM = 0.15;    /* of the time for settling */
static const double SETTLING_RISE = 30;      /* of a price's logarithm, if settling takes all its time */
/* With setups, a tick beyond the makespan goal costs at most this many ticks of waste. Otherwise a goal that
   cannot be met would drive up every price, and freeze the search. */
static const double HIGHEST_GOAL_PRICE = 10;

static void keep_in_range(const Round *round, Strain *strain) {
    const Packing *packing = &round->packing;
    bool is_goal = packing->has_setups && packing->aim == AIM_MAKESPAN && strain->excess && !strain->broken;
    double highest = is_goal && strain != &packing->pool->overflow ? HIGHEST_GOAL_PRICE : HIGHEST_PRICE;
    if (strain->price < round->least_price) strain->price = round->least_price;
    if (strain->price > highest) strain->price = highest;
}

/* What a price is multiplied by. */
typedef struct {
    double broken, strained, relaxed;
} Factors;

static Factors cooling_factors(const Round *round) {
    const Cooling *cooling = &round->cooling;
    double progress = log(cooling->temperature / cooling->hot) / log(cooling->cold / cooling->hot);
    double first = round->schedule.overflow_share,
           last = fmin(first, LAST_STRAINED / round->packing.window_count);
    double share = first * pow(last / first, progress), rise = 1 + round->price_step * (1 - share);
    return (Factors){rise, rise, 1 - round->price_step * share};
}

/* Overflow that is only passed on spoils weighted completion as it goes. So if it lasts, all prices rise. */
static Factors settling_factors(const Round *round) {
    double progress = (double)(round->moves_done - round->settling_since) / (double)round->settling_moves;
    double step =
        2 * SETTLING_RISE * progress * (double)round->moves_per_repricing / (double)round->settling_moves;
    bool all_rise =
        round->packing.aim == AIM_COMPLETION && round->schedule.firm_rejection && progress > ALL_RISE_FROM;
    double others = all_rise ? exp(0.9 * step) : 1;
    return (Factors){exp(step), others, others};
}

static void reprice(const Round *round, Strain *strain, Factors factors) {
    strain->price *= strain->broken ? factors.broken : strain->excess ? factors.strained : factors.relaxed;
    keep_in_range(round, strain);
}

void reprice_all(Round *round) {
    Packing *packing = &round->packing;
    Factors factors = round->settling_since < 0 ? cooling_factors(round) : settling_factors(round);
    for (int i = 0; i < round->packing.window_count; i++) {
        Window *window = round->by_time[i];
        /* A window beyond the goal must not grow cheap for being empty. */
        if (window->limit || window->summary.count) reprice(round, &window->overflow, factors);
    }
    for (Line *line = packing->lines; line < packing->pool->line; line++)
        if (line->flexible) reprice(round, &line->overrun, factors);
    if (!round->schedule.firm_rejection) reprice(round, &packing->pool->overflow, factors);
    for (int visit = 0; packing->flow && visit < packing->instance->job_count; visit++)
        reprice(round, &packing->flow->overlaps[visit], factors);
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
    double base = schedule->first_price;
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
    round->moves_per_repricing =
        max64(MOVES_PER_STEP, (int64_t)(MOVES_PER_REPRICING * round->packing.window_count));
    round->settling_moves =
        max64(schedule->moves / 6, LEAST_SETTLING_REPRICINGS * round->moves_per_repricing);
    round->price_step =
        fmin(FASTEST_STEP, schedule->agility * (double)round->moves_per_repricing / (double)schedule->moves);
}
