#include "breed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "propose.h"

#define LATE_PRICE 1e9

/* A plan as a cycle. Its nodes are the jobs, and then one for the start of each machine. */
typedef struct {
    int *next, *mark;
    Ticks *end;
} Tour;

typedef struct {
    Shop *shop;
    int jobs, nodes;
    Random random;
    Tour host, donor, child, best;
    int *donor_previous;
    int *machine_of; /* by node of the child; NO_MACHINE in a loop that no machine reaches */
} Mating;

static Tour new_tour(Arena *arena, int nodes) {
    return (Tour){TAKE(arena, int, nodes), TAKE(arena, int, nodes), TAKE(arena, Ticks, nodes)};
}

static void read_tour(const Mating *mating, const PlanStep *steps, Tour *tour) {
    const PlanStep *step = steps;
    for (int start = mating->jobs; start < mating->nodes; start++) {
        int last = start;
        for (; step < steps + mating->jobs && step->machine == start - mating->jobs; step++) {
            last = tour->next[last] = (int)step->job;
            tour->mark[last] = (int)step->mark;
        }
        tour->next[last] = start + 1 < mating->nodes ? start + 1 : mating->jobs;
    }
}

static void write_tour(const Mating *mating, const Tour *tour, PlanStep *steps) {
    for (int start = mating->jobs; start < mating->nodes; start++)
        for (int job = tour->next[start]; job < mating->jobs; job = tour->next[job])
            *steps++ = (PlanStep){start - mating->jobs, job, tour->mark[job]};
}

/* Times it. INFINITY once it reaches `limit`, or if a job is on a machine that cannot run it. */
static double score_tour(const Mating *mating, Tour *tour, double limit) {
    const Shop *shop = mating->shop;
    const Instance *instance = shop->instance;
    Charge total = {0};
    Ticks makespan = 0;
    for (int machine = 0; machine < instance->machine_count; machine++) {
        const Line *line = &shop->lines[machine];
        Point point = line->slots[0].point;
        for (int job = tour->next[mating->jobs + machine]; job < mating->jobs; job = tour->next[job]) {
            if (!line->station->duration[job] || total.score >= limit) return INFINITY;
            tour->end[job] =
                run_job(shop, machine, &point, job, tour->mark[job], instance->release[job], &total);
            makespan = max64(makespan, tour->end[job]);
        }
        close_line(shop, line, &point.cursor, &total);
    }
    return total.score + (instance->objective == MAKESPAN ? (double)makespan : 0);
}

/* The host, with the donor's way on from `first`, and from each node that this leaves without one. Returns
   how many changeovers that takes. */
static int graft(Mating *mating, int first) {
    Tour *child = &mating->child;
    memcpy(child->next, mating->host.next, (size_t)mating->nodes * sizeof(int));
    memcpy(child->mark, mating->host.mark, (size_t)mating->nodes * sizeof(int));
    int node = first, taken = 0;
    do {
        int next = child->next[node] = mating->donor.next[node];
        child->mark[next] = mating->donor.mark[next];
        node = mating->donor_previous[mating->host.next[node]];
        taken++;
    } while (node != first);
    return taken;
}

static Ticks setup_between(const Mating *mating, const Station *station, int earlier, int later) {
    return later >= mating->jobs ? 0 : changeover(station, earlier < mating->jobs ? earlier : NO_JOB, later);
}

/* Pins are where they are in any plan, so the shop's own can tell. */
static bool is_pinned(const Mating *mating, int node) {
    const Shop *shop = mating->shop;
    return node < mating->jobs && shop->positions[node] <= shop->lines[shop->machine_of[node]].frozen;
}

/* Opens the loop through `member` into a machine's order, where that adds the least setup. A job goes at
   most `drift` from the time that it has in `model`. False if there is no such place. */
static bool splice_loop(Mating *mating, int member, const Tour *model, Ticks drift) {
    int *next = mating->child.next, last = NO_JOB, host = NO_JOB;
    Ticks least = NEVER;
    for (int node = 0; node < mating->nodes; node++) {
        if (mating->machine_of[node] == NO_MACHINE || is_pinned(mating, next[node])) continue;
        const Station *station = mating->shop->lines[mating->machine_of[node]].station;
        Ticks saved = setup_between(mating, station, node, next[node]);
        int job = member;
        do {
            if (llabs(model->end[next[job]] - model->end[node]) > drift) continue;
            Ticks added = setup_between(mating, station, node, next[job]) +
                          setup_between(mating, station, job, next[node]) - saved -
                          changeover(station, job, next[job]);
            if (added < least) least = added, last = job, host = node;
        } while ((job = next[job]) != member);
    }
    if (host == NO_JOB) return false;
    int first = next[last];
    for (int job = first; mating->machine_of[job] == NO_MACHINE; job = next[job])
        mating->machine_of[job] = mating->machine_of[host];
    next[last] = next[host];
    next[host] = first;
    return true;
}

static bool splice_loops(Mating *mating) {
    const int *next = mating->child.next;
    for (int job = 0; job < mating->jobs; job++) mating->machine_of[job] = NO_MACHINE;
    for (int start = mating->jobs; start < mating->nodes; start++) {
        mating->machine_of[start] = start - mating->jobs;
        for (int job = next[start]; job < mating->jobs; job = next[job])
            mating->machine_of[job] = start - mating->jobs;
    }
    const Tour *model = chance(&mating->random, 0.5) ? &mating->host : &mating->donor;
    double drift = mating->shop->mean_duration * (2 + draw_span(&mating->random, mating->jobs));
    for (int i = 0, first = random_below(&mating->random, mating->jobs); i < mating->jobs; i++) {
        int job = (first + i) % mating->jobs;
        if (mating->machine_of[job] == NO_MACHINE &&
            !splice_loop(mating, job, model, (Ticks)fmin(drift, (double)NEVER)))
            return false;
    }
    return true;
}

/* Leaves the child that gains most for each changeover that it takes in `best`, so that the herd stays
   varied. Returns its score, or else the host's. */
static double mate(Mating *mating, double score, int children, int *differing) {
    int count = 0;
    for (int node = 0; node < mating->nodes; node++) {
        mating->donor_previous[mating->donor.next[node]] = node;
        if (mating->host.next[node] != mating->donor.next[node]) differing[count++] = node;
    }
    double best_score = score, best_merit = 0;
    for (int tries = (int)min64(children, count); tries > 0; tries--) {
        int taken = graft(mating, differing[random_below(&mating->random, count)]);
        if (taken == count) break; /* that is the donor itself */
        if (!splice_loops(mating)) continue;
        double child_score = score_tour(mating, &mating->child, score), merit = (score - child_score) / taken;
        if (merit <= best_merit) continue;
        best_score = child_score, best_merit = merit;
        Tour spare = mating->best;
        mating->best = mating->child;
        mating->child = spare;
    }
    return best_score;
}

int breed(Shop *shop, Herd herd, int children, uint64_t seed, const Control *control) {
    Arena *arena = &shop->arena;
    int jobs = shop->instance->job_count, nodes = jobs + shop->instance->machine_count, replaced = 0;
    Mating mating = {shop,
                     jobs,
                     nodes,
                     {seed},
                     new_tour(arena, nodes),
                     new_tour(arena, nodes),
                     new_tour(arena, nodes),
                     new_tour(arena, nodes),
                     TAKE(arena, int, nodes),
                     TAKE(arena, int, nodes)};
    int *differing = TAKE(arena, int, nodes);
    if (arena->failed) return -1;
    shop->prices = (Prices){.objective = 1, .late = LATE_PRICE};
    for (int plan = 0; plan < herd.count; plan++) {
        PlanStep *steps = herd.steps + (size_t)plan * jobs;
        read_tour(&mating, steps, &mating.host);
        double score = herd.scores[plan] = score_tour(&mating, &mating.host, INFINITY);
        if (should_stop(control)) continue;
        read_tour(&mating, herd.steps + (size_t)((plan + 1) % herd.count) * jobs, &mating.donor);
        score_tour(&mating, &mating.donor, INFINITY);
        herd.scores[plan] = mate(&mating, score, children, differing);
        if (herd.scores[plan] == score) continue;
        write_tour(&mating, &mating.best, steps);
        replaced++;
    }
    return replaced;
}
