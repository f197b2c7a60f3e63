#include "shop.h"

#include <stdlib.h>

#include "timeline.h"

bool reserve_slots(Line *line, int count) {
    if (count < line->capacity) return true;
    int capacity = count + count / 2 + 16;
    Slot *slots = realloc(line->slots, (size_t)capacity * sizeof(Slot));
    if (!slots) return false;
    line->slots = slots;
    line->capacity = capacity;
    return true;
}

bool append_run(Shop *shop, int machine, int job, int mark) {
    Line *line = &shop->lines[machine];
    if (!reserve_slots(line, line->count + 1)) return false;
    line->slots[++line->count] = (Slot){.job = job, .mark = mark, .ready = shop->instance->release[job]};
    shop->positions[cell(shop, machine, job)] = line->count;
    if (shop->machine_of[job] == NO_MACHINE) shop->machine_of[job] = machine;
    return true;
}

static bool open_lines(Shop *shop) {
    const Instance *instance = shop->instance;
    bool waits = instance->is_flow;
    for (int job = 0; job < instance->job_count; job++) waits |= instance->release[job] > 0;
    for (int machine = 0; machine < instance->machine_count; machine++) {
        Line *line = &shop->lines[machine];
        const Station *station = line->station = &instance->machines[machine];
        line->frozen = station->pinned_count;
        line->is_plain = !station->fixed_count && !station->has_flexible && !station->closed_count;
        line->is_rigid = line->is_plain && !waits;
        if (!reserve_slots(line, 0)) return false;
        line->slots[0] =
            (Slot){.job = NO_JOB, .point = {first_cursor(station), line->is_plain ? station->reach : 0}};
    }
    return true;
}

static void link_routes(Shop *shop) {
    const Instance *instance = shop->instance;
    for (int job = 0; job < instance->job_count; job++) {
        int next = NO_MACHINE;
        for (int machine = instance->machine_count - 1; machine >= 0; machine--) {
            shop->next_machine[cell(shop, machine, job)] = next;
            if (instance->machines[machine].duration[job]) next = machine;
        }
    }
}

static bool load_plan(Shop *shop, const PlanStep *steps, size_t count) {
    const Instance *instance = shop->instance;
    double work = 0;
    for (int job = 0; job < instance->job_count; job++) shop->machine_of[job] = NO_MACHINE;
    for (size_t i = 0; i < count; i++) {
        int machine = (int)steps[i].machine, job = (int)steps[i].job;
        if (!append_run(shop, machine, job, (int)steps[i].mark)) return false;
        work += (double)instance->machines[machine].duration[job];
    }
    shop->mean_duration = count ? work / (double)count : 1;
    for (int job = 0; job < instance->job_count; job++) {
        if (shop->machine_of[job] != NO_MACHINE) continue;
        shop->rejection += instance->rejection_cost[job];
        if (instance->earliest_end[job] <= instance->reach) shop->rejected[shop->rejected_count++] = job;
    }
    return true;
}

/* A mark that changes nothing now would only tie the plan down once its jobs move. */
static void drop_idle_marks(Shop *shop, int machine) {
    Line *line = &shop->lines[machine];
    for (Slot *slot = &line->slots[1]; slot <= &line->slots[line->count]; slot++) {
        for (int bit = MARK_TIGHT; bit; bit >>= 1) {
            if (!(slot->mark & bit)) continue;
            Point point = slot[-1].point;
            Charge ignored = {0};
            run_job(shop, machine, &point, slot->job, slot->mark & ~bit, slot->ready, &ignored);
            if (is_same(&point.cursor, &slot->point.cursor)) slot->mark &= ~bit;
        }
    }
}

bool shop_open(Shop *shop, const Instance *instance, const PlanStep *steps, size_t count) {
    *shop = (Shop){.instance = instance};
    shop->run_capacity = cell(shop, instance->machine_count - 1, instance->job_count);
    shop->lines = TAKE(&shop->arena, Line, instance->machine_count);
    shop->machine_of = TAKE(&shop->arena, int, instance->job_count);
    shop->rejected = TAKE(&shop->arena, int, instance->job_count);
    shop->positions = TAKE(&shop->arena, int, shop->run_capacity);
    if (instance->is_flow) shop->next_machine = TAKE(&shop->arena, int, shop->run_capacity);
    if (shop->arena.failed || !open_lines(shop) || !load_plan(shop, steps, count)) return false;
    if (instance->is_flow) link_routes(shop);
    retime_shop(shop);
    for (int machine = 0; machine < instance->machine_count; machine++) drop_idle_marks(shop, machine);
    return true;
}

void shop_close(Shop *shop) {
    for (int machine = 0; shop->lines && machine < shop->instance->machine_count; machine++)
        free(shop->lines[machine].slots);
    arena_free(&shop->arena);
}

Ticks run_around_stops(const Shop *shop, const Station *station, Point *point, int job, int mark,
                       Ticks ready) {
    Cursor *cursor = &point->cursor;
    Step step;
    if (!advance(station, cursor, job, mark, ready, shop->instance->resumable[job], &step)) return -1;
    /* Without this, timelines that differ only in work done would never rejoin. */
    if (!station->has_flexible) cursor->work = 0;
    int closure = closure_after(station, cursor->time);
    point->open_until = min64(station->reach, station->resets ? cursor->window_end
                                                              : window_at(station, cursor->time - 1).end);
    if (closure < station->closed_count)
        point->open_until = min64(point->open_until, station->closed[closure].start);
    return step.setup_length;
}

void retime_line(Shop *shop, int machine, int from) {
    Line *line = &shop->lines[machine];
    Point point = line->slots[from - 1].point;
    Charge total = line->slots[from - 1].total;
    for (Slot *slot = &line->slots[from]; slot <= &line->slots[line->count]; slot++) {
        slot->end = run_job(shop, machine, &point, slot->job, slot->mark, slot->ready, &total);
        slot->point = point;
        slot->total = total;
        int next = next_machine(shop, machine, slot->job);
        if (next != NO_MACHINE)
            shop->lines[next].slots[shop->positions[cell(shop, next, slot->job)]].ready = slot->end;
    }
    close_line(shop, line, &point.cursor, &total);
    line->total = total;
}

void retime_shop(Shop *shop) {
    for (int machine = 0; machine < shop->instance->machine_count; machine++) retime_line(shop, machine, 1);
}

double shop_score(const Shop *shop) {
    double score = shop->prices.rejection * (double)shop->rejection;
    for (int machine = 0; machine < shop->instance->machine_count; machine++)
        score += shop->lines[machine].total.score;
    return score;
}

Grade shop_grade(const Shop *shop) {
    Grade grade = {0, shop->rejection, 0};
    for (int machine = 0; machine < shop->instance->machine_count; machine++) {
        const Line *line = &shop->lines[machine];
        grade.late = min64(grade.late + line->total.late, NEVER);
        grade.objective += line->total.objective;
        if (shop->instance->objective == MAKESPAN)
            grade.objective = max64(grade.objective, line->slots[line->count].point.cursor.time);
    }
    return grade;
}

size_t write_plan(const Shop *shop, PlanStep *steps, int64_t *at_fault) {
    size_t count = 0;
    for (int machine = 0; machine < shop->instance->machine_count; machine++) {
        const Line *line = &shop->lines[machine];
        for (int position = 1; position <= line->count; position++) {
            const Slot *slot = &line->slots[position];
            steps[count++] = (PlanStep){machine, slot->job, slot->mark};
            Ticks late = position == line->count ? line->total.late : slot->total.late;
            if (at_fault && late > slot[-1].total.late) at_fault[slot->job] = 1;
        }
    }
    return count;
}
