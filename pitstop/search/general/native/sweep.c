/* Rolling-horizon annealing, for plans so long that a move would re-time thousands of runs.

   The jobs leave the shop, and come back in the order of their starts, half a band at a time. Only the last
   band may move. Those still waiting are stood in for by a price on the machines' ends, so a move costs a
   band, and is not judged by how it happens to upset the windows far behind it. */
#include <stdlib.h>

#include "walk.h"

#define BATCH 50
#define SLACK_SHARE 0.1 /* of its weight that a waiting job puts on a delay, though it is not yet tardy */

typedef struct {
    Ticks start;
    int job, machine;
    double slope; /* of this job, and once they are sorted of all behind it too */
} Waiting;

static int by_start(const void *a, const void *b) {
    const Waiting *one = a, *other = b;
    return one->start == other->start ? one->job - other->job : one->start < other->start ? -1 : 1;
}

static Waiting waiting_from(const Shop *shop, int job) {
    const Instance *instance = shop->instance;
    int machine = shop->machine_of[job], last = machine;
    while (next_machine(shop, last, job) != NO_MACHINE) last = next_machine(shop, last, job);
    const Slot *first_run = &shop->lines[machine].slots[shop->positions[cell(shop, machine, job)]];
    const Slot *last_run = &shop->lines[last].slots[shop->positions[cell(shop, last, job)]];
    double slope = last_run->total.slope - last_run[-1].total.slope;
    if (instance->objective != MAKESPAN) slope = fmax(slope, SLACK_SHARE * (double)instance->weight[job]);
    return (Waiting){first_run->end - instance->machines[machine].duration[job], job, machine, slope};
}

static bool is_pinned(const Shop *shop, int job) {
    for (int machine = shop->machine_of[job]; machine != NO_MACHINE;
         machine = next_machine(shop, machine, job))
        if (shop->positions[cell(shop, machine, job)] < first_free(&shop->lines[machine])) return true;
    return false;
}

/* Takes all but the pinned jobs out of the shop, and returns their number. */
static int empty_shop(Shop *shop, Waiting *queue) {
    int count = 0;
    for (int job = 0; job < shop->instance->job_count; job++)
        if (shop->machine_of[job] != NO_MACHINE && !is_pinned(shop, job))
            queue[count++] = waiting_from(shop, job);
    qsort(queue, (size_t)count, sizeof(Waiting), by_start);
    for (int i = count - 1; i >= 0; i--) {
        queue[i].slope += queue[i + 1].slope;
        shop->machine_of[queue[i].job] = NO_MACHINE;
    }
    for (int machine = 0; machine < shop->instance->machine_count; machine++) {
        Line *line = &shop->lines[machine];
        int kept = 0;
        for (int position = 1; position <= line->count; position++) {
            Slot slot = line->slots[position];
            bool stays = shop->machine_of[slot.job] != NO_MACHINE;
            if (stays) line->slots[++kept] = slot;
            shop->positions[cell(shop, machine, slot.job)] = stays ? kept : 0;
        }
        line->count = kept;
    }
    retime_shop(shop);
    return count;
}

/* Freezes all but the last half band, lets the arrivals in, and lists the jobs that may move. */
static bool roll(Walk *walk, const Waiting *arrivals, int count) {
    Shop *shop = walk->shop;
    Proposer *proposer = &walk->proposer;
    int machines = shop->instance->machine_count, half = walk->round->band / 2;
    int loose = shop->instance->is_flow ? half : half / machines + 1;
    for (Line *line = shop->lines; line < shop->lines + machines; line++)
        line->frozen = (int)max64(line->frozen, line->count - loose);
    for (const Waiting *next = arrivals; next < arrivals + count; next++)
        for (int machine = next->machine; machine != NO_MACHINE;
             machine = next_machine(shop, machine, next->job))
            if (!append_run(shop, machine, next->job, 0)) return false;
    proposer->job_count = 0;
    for (int machine = 0; machine < machines; machine++) {
        const Line *line = &shop->lines[machine];
        retime_line(shop, machine, first_free(line));
        for (int position = first_free(line); position <= line->count; position++)
            if (shop->machine_of[line->slots[position].job] == machine)
                proposer->jobs[proposer->job_count++] = line->slots[position].job;
    }
    return true;
}

static int64_t anneal_band(Walk *walk, int64_t moves, int64_t end_ns) {
    double unit = typical_cost(walk);
    walk->cooling = start_cooling(walk->round->hot * unit, walk->round->cold * unit, moves, end_ns);
    do {
        for (int i = 0; i < BATCH; i++) take_step(walk);
    } while (cool(&walk->cooling, BATCH) && !should_stop(walk->control));
    return walk->cooling.moves_done;
}

int64_t sweep(Walk *walk) {
    Shop *shop = walk->shop;
    const Round *round = walk->round;
    Waiting *queue = TAKE(&shop->arena, Waiting, shop->instance->job_count + 1);
    if (!queue) return 0;
    /* The prices of runs cannot change on the way, as the frozen ones are not priced again. */
    shop->prices.late *= shop->instance->job_count;
    shop->prices.mark = walk->tick_price;
    shop->prices.target = NEVER;
    int count = empty_shop(shop, queue), half = round->band / 2;
    int64_t moves_done = 0;
    for (int next = 0; next < count && !shop->arena.failed;) {
        bool is_stopping = should_stop(walk->control);
        int arrivals = is_stopping ? count - next : (int)min64(half, count - next);
        double share = (double)arrivals / (count - next);
        double slope = queue[next + arrivals].slope + shop->prices.overrun;
        shop->prices.end = slope / shop->instance->machine_count;
        shop->arena.failed = !roll(walk, queue + next, arrivals);
        next += arrivals;
        if (is_stopping || shop->arena.failed || !walk->proposer.job_count) continue;
        int64_t end_ns = round->end_ns ? now_ns() + (int64_t)(share * (double)(round->end_ns - now_ns())) : 0;
        moves_done +=
            anneal_band(walk, max64(1, (int64_t)(share * (double)(round->moves - moves_done))), end_ns);
    }
    return moves_done;
}
