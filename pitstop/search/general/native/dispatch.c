#include "dispatch.h"

#include <math.h>

typedef struct {
    int machine; /* the first, in a flow shop */
    double waste;
    bool is_late;
} Option;

static Point end_of(const Line *line) { return line->slots[line->count].point; }

/* The machine where the job ends first; time spent beyond its shortest duration counts twice. */
static Option parallel_option(const Shop *shop, int job) {
    Option best = {NO_MACHINE, INFINITY, true};
    Ticks shortest = NEVER;
    for (int machine = 0; machine < shop->instance->machine_count; machine++) {
        Ticks duration = shop->lines[machine].station->duration[job];
        if (!duration) continue;
        Point point = end_of(&shop->lines[machine]);
        Ticks setup = changeover(shop->lines[machine].station, point.cursor.job, job);
        Charge charge = {0};
        Ticks end = run_job(shop, machine, &point, job, 0, shop->instance->release[job], &charge);
        Option option = {machine, (double)(end + setup + duration), charge.late > 0};
        if (option.is_late == best.is_late ? option.waste < best.waste : best.is_late) best = option;
        shortest = min64(shortest, duration);
    }
    best.waste -= 2 * (double)shortest;
    return best;
}

static Option flow_option(const Shop *shop, int job) {
    Option option = {NO_MACHINE, 0, false};
    Charge charge = {0};
    Ticks ready = shop->instance->release[job];
    int visits = 0;
    for (int machine = 0; machine < shop->instance->machine_count; machine++) {
        const Line *line = &shop->lines[machine];
        if (!line->station->duration[job]) continue;
        if (!visits++) option.machine = machine;
        Point point = end_of(line);
        ready = run_job(shop, machine, &point, job, 0, ready, &charge);
        option.waste += (double)(ready - end_of(line).cursor.time - line->station->duration[job]);
    }
    option.waste /= (double)max64(1, visits);
    option.is_late = charge.late > 0 || !visits;
    return option;
}

static bool append(Shop *shop, int machine, int job) {
    Ticks ready = shop->instance->release[job];
    for (; machine != NO_MACHINE; machine = next_machine(shop, machine, job)) {
        Line *line = &shop->lines[machine];
        if (!reserve_slots(line, line->count + 1)) return false;
        Slot slot = line->slots[line->count];
        slot.job = job;
        slot.mark = 0;
        ready = run_job(shop, machine, &slot.point, job, 0, ready, &slot.total);
        line->slots[++line->count] = slot;
    }
    return true;
}

bool dispatch(Shop *shop, int64_t *order, int count, int lookahead, double impatience) {
    const Instance *instance = shop->instance;
    int *ranks = TAKE(&shop->arena, int, instance->job_count);
    if (!ranks) return false;
    for (int i = 0; i < count; i++) ranks[order[i]] = i;
    for (int next = 0; next < count; next++) {
        Option best = {NO_MACHINE, INFINITY, true};
        int chosen = next;
        for (int i = next; i < count && i < next + lookahead; i++) {
            Option option = (instance->is_flow ? flow_option : parallel_option)(shop, (int)order[i]);
            option.waste += impatience * ranks[order[i]];
            if (i == next || (option.is_late == best.is_late ? option.waste < best.waste : best.is_late))
                best = option, chosen = i;
            if (i == next && option.is_late && instance->rejection_cost[order[i]]) break;
        }
        int job = (int)order[chosen];
        for (; chosen > next; chosen--) order[chosen] = order[chosen - 1];
        if (!(best.is_late && instance->rejection_cost[job]) && !append(shop, best.machine, job))
            return false;
    }
    return true;
}
