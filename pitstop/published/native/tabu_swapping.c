/* The tabu moves that reorder the accepted jobs: two places trade their jobs. */
#include <string.h>

#include "tabu.h"

/* Two places on one machine, the first ahead of the second. */
static int64_t swap_within(const Tabu *tabu, Place first, Place second) {
    const Line *line = &tabu->lines[first.machine];
    const Trace *trace = &tabu->traces[first.machine];
    Point end = trace->points[first.from];
    run_part(line, &end, trace, second.from, second.to);
    run_part(line, &end, trace, first.to, second.from);
    run_part(line, &end, trace, first.from, first.to);
    run_part(line, &end, trace, second.to, trace->count);
    return end.stage.time <= tabu->horizon ? end.cost + end_of(&tabu->traces[!first.machine])->cost : NEVER;
}

/* The cost of one machine with `job` in a place. */
static int64_t replace(const Tabu *tabu, Place place, int job) {
    const Line *line = &tabu->lines[place.machine];
    const Trace *trace = &tabu->traces[place.machine];
    Point end = trace->points[place.from];
    bool runs = run_job(line, &end, job) && run_part(line, &end, trace, place.to, trace->count);
    return runs && end.stage.time <= tabu->horizon ? end.cost : NEVER;
}

static int first_job(const Tabu *tabu, Place place) {
    return (int)tabu->traces[place.machine].jobs[place.from];
}

static void try_swap(Tabu *tabu, Place first, Place second) {
    if (!looks_at_move(tabu)) return;
    TabuMove move = {tabu->cost, first_job(tabu, first), first_job(tabu, second), first, second};
    if (first.machine == second.machine) {
        move.cost.objective = swap_within(tabu, first, second);
    } else {
        int64_t one = replace(tabu, first, move.other);
        int64_t other = one == NEVER ? NEVER : replace(tabu, second, move.job);
        move.cost.objective = other == NEVER ? NEVER : one + other;
    }
    consider(tabu, &move);
}

static Place block_at(const Tabu *tabu, int machine, int from) {
    const Trace *trace = &tabu->traces[machine];
    int to = from + 1;
    while (to < trace->count && !opens_block(trace, to)) to++;
    return (Place){machine, from, to};
}

void scan_block_swaps(Tabu *tabu) {
    for (int machine = 0; machine < 2; machine++) {
        int count = tabu->traces[machine].count;
        for (Place first = block_at(tabu, machine, 0); first.to < count && !tabu->stopped;
             first = block_at(tabu, machine, first.to))
            for (Place second = block_at(tabu, machine, first.to); second.from < count;
                 second = block_at(tabu, machine, second.to))
                try_swap(tabu, first, second);
    }
}

/* Whether the job that ends later has more weight for its duration. */
static bool against_smith(const Tabu *tabu, Place first, Place second) {
    double ratio[2];
    Ticks end[2];
    for (int i = 0; i < 2; i++) {
        Place place = i ? second : first;
        int job = first_job(tabu, place);
        ratio[i] =
            (double)tabu->instance->weight[job] / (double)tabu->lines[place.machine].station->duration[job];
        end[i] = tabu->traces[place.machine].points[place.to].stage.time;
    }
    return end[0] <= end[1] ? ratio[1] > ratio[0] : ratio[0] > ratio[1];
}

static Place job_place(const Tabu *tabu, int index) {
    int machine = index >= tabu->traces[0].count, position = index - (machine ? tabu->traces[0].count : 0);
    return (Place){machine, position, position + 1};
}

void scan_job_swaps(Tabu *tabu) {
    int count = tabu->traces[0].count + tabu->traces[1].count;
    for (int i = 0; i < count && !tabu->stopped; i++) {
        for (int j = i + 1; j < count; j++) {
            Place first = job_place(tabu, i), second = job_place(tabu, j);
            if (tabu->phase == JOB_SWAP || against_smith(tabu, first, second)) try_swap(tabu, first, second);
        }
        tabu->stopped = should_stop(tabu->control);
    }
}

void make_swap(Tabu *tabu, const TabuMove *move) {
    Place first = move->first, second = move->second;
    int64_t *jobs = tabu->traces[first.machine].jobs, *moved = tabu->scratch;
    if (first.machine != second.machine) {
        jobs[first.from] = move->other;
        tabu->traces[second.machine].jobs[second.from] = move->job;
        return;
    }
    for (int i = second.from; i < second.to; i++) *moved++ = jobs[i];
    for (int i = first.to; i < second.from; i++) *moved++ = jobs[i];
    for (int i = first.from; i < first.to; i++) *moved++ = jobs[i];
    memcpy(jobs + first.from, tabu->scratch, (size_t)(second.to - first.from) * sizeof *jobs);
}
