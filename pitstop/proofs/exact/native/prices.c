#include "prices.h"

#include <math.h>
#include <string.h>

/* The tables of all machines together have at most this many cells, and one machine this many steps. */
#define MOST_CELLS (1 << 19)
#define MOST_STEPS 2048
#define ROUGH_STEPS_PER_JOB 40
/* Far more than the error of adding up MOST_STEPS doubles. */
#define ROUNDING_MARGIN 1e-10

static const Run NO_RUN = {-INFINITY, 0, NO_JOB};

static size_t cell(const Market *market, Ticks step, int job) {
    return (size_t)job * (size_t)(market->step_count + 1) + (size_t)step;
}

static double gain_of(const Market *market, int job, Ticks end) {
    const Instance *instance = market->shop->instance;
    return end == NEVER ? 0
                        : market->price[job] - (double)job_cost(instance, job, min64(end, instance->reach));
}

/* The best run from a job that starts no sooner than `time`, and is not followed by `barred`. */
static const Run *run_from(const Market *market, const Earner *earner, Ticks time, int job, int barred) {
    const Run *runs =
        earner
            ->runs[cell(market, min64((time + market->rounding) >> market->shift, market->step_count), job)];
    return barred != NO_JOB && runs->next == barred ? runs + 1 : runs;
}

static void keep_best_two(Run best[2], Run run) {
    if (run.gain <= best[1].gain) return;
    if (run.gain <= best[0].gain) {
        if (run.next != best[0].next) best[1] = run;
        return;
    }
    if (run.next != best[0].next) best[1] = best[0];
    best[0] = run;
}

/* A schedule runs no job twice, so neither a job nor a pair of jobs may repeat here. And as gaps are shortest
   paths, a job that gains nothing can be left out. */
static void fill_cell(const Market *market, const Lane *lane, Earner *earner, int step, int job,
                      Jobs *gainful) {
    size_t here = cell(market, step, job);
    Run *best = memcpy(earner->runs[here], earner->runs[here + 1], sizeof *earner->runs);
    Ticks end = earner->ends[here];
    double gain = gain_of(market, job, end);
    if (gain <= 0 || (end == earner->ends[here + 1] && step + 1 < market->step_count)) return;
    *gainful |= only(job);
    keep_best_two(best, (Run){gain + earner->late_gain, (int16_t)step, NO_JOB});
    for (Jobs rest = *gainful & ~only(job); rest;) {
        int next = take_first(&rest);
        const Run *onward = run_from(market, earner, end + lane->least_gap[job + 1][next], next, job);
        keep_best_two(best, (Run){gain + onward->gain, (int16_t)step, (int8_t)next});
    }
}

/* The best way on from the cursor, with one of `jobs` first. */
static Run best_behind(const Market *market, int machine, const Cursor *cursor, Jobs jobs) {
    const Lane *lane = &market->shop->lanes[machine];
    const Earner *earner = &market->earners[machine];
    Run best = {earner->late_gain, 0, NO_JOB};
    for (jobs &= lane->able & market->priced; jobs;) {
        int job = take_first(&jobs);
        Ticks start = cursor->time + lane->least_gap[cursor->job + 1][job];
        double gain = run_from(market, earner, start, job, cursor->job)->gain;
        if (gain > best.gain) best = (Run){gain, 0, (int8_t)job};
    }
    return best;
}

static double late_gain_of(const Market *market, const Earner *earner, int job) {
    return fmax(0, gain_of(market, job, earner->ends[cell(market, market->step_count, job)]));
}

static void fill_tables(Market *market) {
    double later_gains = 0;
    for (int machine = market->shop->lane_count; machine--;) {
        const Lane *lane = &market->shop->lanes[machine];
        Earner *earner = &market->earners[machine];
        Jobs jobs = lane->able & market->priced, gainful = 0;
        earner->late_gain = 0;
        for (Jobs rest = jobs; rest;) earner->late_gain += late_gain_of(market, earner, take_first(&rest));
        for (int step = market->step_count; step--;)
            for (Jobs rest = jobs; rest;) fill_cell(market, lane, earner, step, take_first(&rest), &gainful);
        Cursor fresh = first_cursor(&lane->station);
        earner->gain = best_behind(market, machine, &fresh, jobs).gain;
        earner->later_gains = later_gains;
        later_gains += earner->gain;
    }
}

static void list_ends(const Market *market, const Lane *lane, Earner *earner, int job) {
    const Instance *instance = market->shop->instance;
    for (Ticks step = 0; step <= market->step_count; step++) {
        Ticks start = max64(step << market->shift, instance->release[job]);
        Ticks end =
            soonest_in(&lane->slots, start, lane->station.duration[job], instance->resumable[job], 0).end;
        earner->ends[cell(market, step, job)] = end > instance->deadline[job] ? NEVER : end;
    }
    Run *beyond = earner->runs[cell(market, market->step_count, job)];
    beyond[0] = beyond[1] = NO_RUN;
}

Market *open_market(Arena *arena, const Shop *shop, double *price, Ticks horizon, bool is_rough) {
    Market *market = TAKE(arena, Market, 1);
    Earner *earners = TAKE(arena, Earner, shop->lane_count);
    if (arena->failed) return NULL;
    *market = (Market){.shop = shop, .price = price, .priced = shop->all, .earners = earners};
    int job_count = shop->instance->job_count;
    int rough_steps = (int)min64(MOST_STEPS, ROUGH_STEPS_PER_JOB * (1 + job_count / shop->lane_count));
    Ticks most_steps =
        min64(is_rough ? rough_steps : MOST_STEPS, MOST_CELLS / (shop->lane_count * (job_count + 1)));
    while (horizon >> market->shift > most_steps) market->shift++;
    market->rounding = is_rough ? ((Ticks)1 << market->shift) / 2 : 0;
    market->step_count = (int)(horizon >> market->shift) + 1;
    for (int machine = 0; machine < shop->lane_count; machine++) {
        const Lane *lane = &shop->lanes[machine];
        earners[machine].runs = arena_take(arena, cell(market, 0, job_count), sizeof *earners->runs);
        earners[machine].ends = TAKE(arena, Ticks, cell(market, 0, job_count));
        if (arena->failed) return NULL;
        for (Jobs rest = lane->able; rest;) {
            int job = take_first(&rest);
            if (!(lane->station.duration[job] >> market->shift)) market->priced &= ~only(job);
            list_ends(market, lane, &earners[machine], job);
        }
    }
    return market;
}

int64_t least_cost_at_prices(const Market *market, int machine, const Cursor *cursor, Jobs jobs) {
    double gains = best_behind(market, machine, cursor, jobs).gain + market->earners[machine].later_gains,
           paid = 0;
    while (jobs) paid += market->price[take_first(&jobs)];
    return (int64_t)ceil(fmin(fmax(0, paid - gains - ROUNDING_MARGIN * (paid + gains)), (double)NEVER));
}

/* Takes one from a job's `lack` each time that the machine's best way runs it. */
static void count_runs(const Market *market, int machine, double *lack) {
    const Lane *lane = &market->shop->lanes[machine];
    const Earner *earner = &market->earners[machine];
    Cursor at = first_cursor(&lane->station);
    for (int job = best_behind(market, machine, &at, lane->able).next; job != NO_JOB;) {
        const Run *run = run_from(market, earner, at.time + lane->least_gap[at.job + 1][job], job, at.job);
        lack[job]--;
        at.time = earner->ends[cell(market, run->step, job)], at.job = job;
        job = run->next;
    }
    for (Jobs rest = lane->able & market->priced; rest;) {
        int job = take_first(&rest);
        lack[job] -= late_gain_of(market, earner, job) > 0;
    }
}

double appraise(Market *market, double *lack) {
    fill_tables(market);
    double bound = 0;
    for (int job = 0; job < market->shop->instance->job_count; job++) {
        lack[job] = (market->priced & only(job)) != 0;
        bound += lack[job] * market->price[job];
    }
    for (int machine = 0; machine < market->shop->lane_count; machine++) {
        bound -= market->earners[machine].gain;
        count_runs(market, machine, lack);
    }
    return bound;
}
