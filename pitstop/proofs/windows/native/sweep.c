#include "sweep.h"

#include <math.h>
#include <string.h>

#include "instance.h"
#include "random.h"
#include "states.h"

typedef struct {
    const SweepTask *task;
    Index index;
    int job_count;
    int *first_job, *kind_of; /* the jobs of a kind are neighbours, and are taken from the last one down */
    uint64_t *keys, *jobs;    /* `jobs` has a bit for each that is left */
    int *left;                /* by kind */
    double *delay;            /* by kind */
    double *passed;           /* by kind: the delays of the jobs that are left in the kinds ahead of it */
    Layer layer, next;
    Link **links; /* by slot and state */
    int slot, parent, best_slot;
    Link best;
    SweepResult result;
} Sweep;

static void flip(Sweep *sweep, int job) { sweep->jobs[job / 64] ^= (uint64_t)1 << job % 64; }

static void arrive(Sweep *sweep, int column, uint64_t hash, double taken) {
    const Pool *pool = sweep->task->pool;
    const State *from = &sweep->layer.states[sweep->parent];
    double excess = from->excess + pool->excess[column];
    State state = {hash,
                   from->cost + pool->cost[column],
                   excess,
                   excess + sweep->passed[pool->kind_count] - taken,
                   {sweep->parent, column}};
    if (state.outlook >= sweep->next.limit) return;
    for (int word = 0; word < sweep->next.words; word++)
        if (sweep->jobs[word]) {
            keep_state(&sweep->next, state, sweep->jobs);
            return;
        }
    if (state.cost >= sweep->result.cost) return;
    sweep->result.cost = state.cost;
    sweep->best = state.link;
    sweep->best_slot = sweep->slot;
}

/* Tries the windows below a node. `taken` is the delay that the jobs on the way to it are spared. */
static void descend(Sweep *sweep, int at, uint64_t hash, double taken) {
    const Node *nodes = sweep->index.nodes;
    double excess = sweep->layer.states[sweep->parent].excess;
    if (nodes[at].column >= 0) arrive(sweep, nodes[at].column, hash, taken);
    for (int child = at + 1; child < nodes[at].end; child = nodes[child].end) {
        int kind = nodes[child].kind, ahead = (int)sweep->task->ahead[kind];
        if (!sweep->left[kind] || (ahead >= 0 && sweep->left[ahead])) continue;
        double outlook = excess + fmax(0, sweep->passed[kind] - taken);
        if (outlook >= sweep->next.limit) return;
        if (outlook + nodes[child].least >= sweep->next.limit) continue;
        int job = sweep->first_job[kind] + --sweep->left[kind];
        flip(sweep, job);
        descend(sweep, child, hash ^ sweep->keys[job], taken + sweep->delay[kind]);
        flip(sweep, job);
        sweep->left[kind]++;
    }
}

/* Makes a state the present one. Neighbouring states differ in few jobs. */
static void enter(Sweep *sweep, int number) {
    const uint64_t *jobs = sweep->layer.jobs + (size_t)number * sweep->layer.words;
    for (int word = 0; word < sweep->layer.words; word++) {
        for (uint64_t changed = jobs[word] ^ sweep->jobs[word]; changed; changed &= changed - 1) {
            int bit = __builtin_ctzll(changed);
            sweep->left[sweep->kind_of[64 * word + bit]] += jobs[word] >> bit & 1 ? 1 : -1;
        }
        sweep->jobs[word] = jobs[word];
    }
    double passed = 0;
    for (int kind = 0; kind < sweep->task->pool->kind_count; kind++)
        sweep->passed[kind + 1] = passed += sweep->left[kind] * sweep->delay[kind];
    sweep->parent = number;
}

/* False if it was stopped, or memory ran out. */
static bool pass_slot(Sweep *sweep, Arena *arena, const Control *control) {
    share_excess(&sweep->index, sweep->slot, 2 * sweep->task->budget, sweep->delay);
    clear_layer(&sweep->next, sweep->task->budget);
    for (int number = 0; number < sweep->layer.count; number++) {
        if (number % 64 == 0 && should_stop(control)) return false;
        enter(sweep, number);
        descend(sweep, sweep->index.root[sweep->slot], sweep->layer.states[number].hash, 0);
    }
    narrow_layer(&sweep->next);
    Layer done = sweep->next;
    sweep->next = sweep->layer;
    sweep->layer = done;
    sweep->result.reach = fmin(sweep->result.reach, done.limit);
    sweep->result.states += done.count;
    Link *links = sweep->links[sweep->slot] = TAKE(arena, Link, done.count);
    for (int number = 0; links && number < done.count; number++) links[number] = done.states[number].link;
    return links != NULL;
}

static Sweep new_sweep(Arena *arena, const SweepTask *task) {
    int kinds = task->pool->kind_count, jobs = 0;
    for (int kind = 0; kind < kinds; kind++) jobs += (int)task->demand[kind];
    int words = jobs / 64 + 1;
    return (Sweep){.task = task,
                   .index = index_pool(arena, task->pool),
                   .job_count = jobs,
                   .first_job = TAKE(arena, int, kinds),
                   .kind_of = TAKE(arena, int, jobs),
                   .keys = TAKE(arena, uint64_t, jobs),
                   .jobs = TAKE(arena, uint64_t, words),
                   .left = TAKE(arena, int, kinds),
                   .delay = TAKE(arena, double, kinds),
                   .passed = TAKE(arena, double, kinds + 1),
                   .layer = new_layer(arena, (int)task->width, words),
                   .next = new_layer(arena, (int)task->width, words),
                   .links = TAKE(arena, Link *, task->pool->slot_count),
                   .best_slot = -1,
                   .result = {task->budget, NEVER, 0}};
}

static void start_with_all_jobs(Sweep *sweep) {
    Random random = {0};
    for (int kind = 0, job = 0; kind < sweep->task->pool->kind_count; kind++)
        for (sweep->first_job[kind] = job; sweep->left[kind] < sweep->task->demand[kind]; job++) {
            sweep->left[kind]++;
            sweep->kind_of[job] = kind;
            sweep->keys[job] = random_bits(&random);
            flip(sweep, job);
        }
    clear_layer(&sweep->layer, sweep->task->budget);
    keep_state(&sweep->layer, (State){0}, sweep->jobs);
}

SweepResult sweep(Arena *arena, const SweepTask *task, int64_t *chosen, const Control *control) {
    Sweep state = new_sweep(arena, task);
    if (arena->failed) return state.result;
    start_with_all_jobs(&state);
    for (; state.slot < task->pool->slot_count && state.layer.count; state.slot++)
        if (!pass_slot(&state, arena, control)) {
            state.result.reach = 0;
            break;
        }
    Link link = state.best;
    for (int slot = task->pool->slot_count - 1; slot >= 0; slot--) {
        chosen[slot] = slot > state.best_slot ? -1 : link.column;
        if (slot && slot <= state.best_slot) link = state.links[slot - 1][link.parent];
    }
    return state.result;
}
