#include "haggling.h"

#include <math.h>
#include <string.h>

#define ROUGH_ROUNDS 200
#define SMOOTHING 0.2
#define MISSES_BEFORE_CAUTION 5

/* The volume algorithm (Barahona and Anbil 2000): steps from the best prices along a running mean of slopes.
 */
static void haggle(Market *market, const Control *control, double target, int rounds) {
    int job_count = market->shop->instance->job_count;
    double best_price[MOST_JOBS], course[MOST_JOBS], lack[MOST_JOBS], boldness = 0.1;
    double best = appraise(market, course);
    size_t size = (size_t)job_count * sizeof(double);
    memcpy(best_price, market->price, size);
    for (int round = 0, misses = 0; round < rounds && best <= target - 1 && !should_stop(control); round++) {
        double length = 1e-3, agreement = 0;
        for (int job = 0; job < job_count; job++) length += course[job] * course[job];
        for (int job = 0; job < job_count; job++)
            market->price[job] = fmax(0, best_price[job] + boldness * (target - best) / length * course[job]);
        double bound = appraise(market, lack);
        for (int job = 0; job < job_count; job++) {
            agreement += course[job] * lack[job];
            course[job] += SMOOTHING * (lack[job] - course[job]);
        }
        if (bound > best) {
            best = bound, misses = 0;
            memcpy(best_price, market->price, size);
            if (agreement >= 0) boldness = fmin(2, boldness * 1.5);
        } else if (++misses % MISSES_BEFORE_CAUTION == 0) boldness *= 0.66;
    }
    memcpy(market->price, best_price, size);
    appraise(market, lack);
}

const Market *settle_prices(Arena *arena, const Shop *shop, const Control *control, Pricing pricing,
                            int64_t target) {
    bool is_new = true;
    for (int job = 0; job < shop->instance->job_count; job++) is_new &= pricing.prices[job] == 0;
    Market *rough = is_new ? open_market(arena, shop, pricing.prices, pricing.horizon, true) : NULL;
    if (rough) haggle(rough, control, (double)target, ROUGH_ROUNDS);
    Market *market = open_market(arena, shop, pricing.prices, pricing.horizon, false);
    if (market) haggle(market, control, (double)target, pricing.rounds);
    return market;
}
