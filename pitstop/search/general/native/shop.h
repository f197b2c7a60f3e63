/* The general search's state: a timed job order for each machine, and what it costs. */
#ifndef PITSTOP_GENERAL_SHOP_H
#define PITSTOP_GENERAL_SHOP_H

#include "arena.h"
#include "timing.h"

#define NO_MACHINE (-1)

/* A row of a plan. */
typedef struct {
    int64_t machine, job, mark;
} PlanStep;

/* What search minimises: a sum over runs and machines, so that a move is priced where it happens. */
typedef struct {
    double objective, late, rejection;
    double busy;    /* a tick of work or setup: a slope on the plateaus of makespan and rejection */
    double end;     /* a tick of a machine's last end */
    double overrun; /* and more for each beyond `target` */
    double mark;    /* keeps marks that do nothing from piling up */
    Ticks target;
} Prices;

/* What runs cost. `slope` is how fast their score grows if they all move later. */
typedef struct {
    double score, slope;
    int64_t objective;
    Ticks late;
} Charge;

/* A cursor that remembers how long nothing is in the way, which spares most runs the search for a place. */
typedef struct {
    Cursor cursor;
    Ticks open_until;
} Point;

/* One run of a job. */
typedef struct {
    int job, mark;
    Ticks ready, end;
    Point point;  /* behind it */
    Charge total; /* of the line up to and including it */
} Slot;

/* One machine's runs, in slots 1 to `count`. Slot 0 is the state at time 0. */
typedef struct {
    const Station *station;
    Slot *slots;
    int count, capacity;
    int frozen;    /* this many runs keep their places: the pins at least */
    bool is_plain; /* never stops or closes */
    bool is_rigid; /* never idles either, so that a stretch of runs moves as one */
    Charge total;
} Line;

/* Compares in this order. A plan is valid if nothing is late. */
typedef struct {
    Ticks late;
    int64_t rejection, objective;
} Grade;

typedef struct {
    const Instance *instance;
    Line *lines;
    int *machine_of;   /* by job: its machine, or its first in a flow shop; NO_MACHINE if it is rejected */
    int *positions;    /* by job, or by machine and job in a flow shop; 0 if it is not there */
    int *next_machine; /* by machine and job, in a flow shop only */
    int *rejected, rejected_count; /* only those that could run */
    int64_t rejection;
    size_t run_capacity;
    double mean_duration;
    Prices prices;
    Arena arena;
} Shop;

/* False if memory ran out; call `shop_close` in any case. The plan must keep the pins, and hold every run of
   each job that it holds. */
bool shop_open(Shop *shop, const Instance *instance, const PlanStep *steps, size_t count);
void shop_close(Shop *shop);

bool reserve_slots(Line *line, int count);
/* Puts a job behind the line's last, untimed. False if memory ran out. */
bool append_run(Shop *shop, int machine, int job, int mark);
void retime_line(Shop *shop, int machine, int from);
void retime_shop(Shop *shop);
double shop_score(const Shop *shop);
Grade shop_grade(const Shop *shop);

/* Writes the plan, and returns its length. If `at_fault` is not NULL, flags the jobs that are late. */
size_t write_plan(const Shop *shop, PlanStep *steps, int64_t *at_fault);

static inline bool is_better(Grade a, Grade b) {
    if (a.late != b.late) return a.late < b.late;
    return a.rejection != b.rejection ? a.rejection < b.rejection : a.objective < b.objective;
}

static inline bool is_same(const Cursor *a, const Cursor *b) {
    return a->time == b->time && a->job == b->job && a->work == b->work;
}

static inline size_t cell(const Shop *shop, int machine, int job) {
    return (size_t)(shop->instance->is_flow ? machine : 0) * (size_t)shop->instance->job_count + (size_t)job;
}

static inline int next_machine(const Shop *shop, int machine, int job) {
    return shop->next_machine ? shop->next_machine[cell(shop, machine, job)] : NO_MACHINE;
}

static inline int first_free(const Line *line) { return line->frozen + 1; }

/* A run that finds no place counts as this late. */
static inline Ticks misfit_lateness(const Shop *shop) { return (Ticks)(4 * shop->mean_duration) + 1; }

static inline void charge_lateness(const Shop *shop, Ticks late, Charge *total) {
    total->late = min64(total->late + late, NEVER / 1024);
    total->score += shop->prices.late * (double)late;
}

static inline void charge_ending(const Shop *shop, int job, Ticks end, Charge *total) {
    const Instance *instance = shop->instance;
    if (end > instance->deadline[job]) {
        charge_lateness(shop, end - instance->deadline[job], total);
        total->slope += shop->prices.late;
    }
    if (instance->objective == MAKESPAN) return;
    int64_t cost = job_cost(instance, job, end);
    total->objective += cost;
    total->score += shop->prices.objective * (double)cost;
    total->slope += cost ? shop->prices.objective * (double)instance->weight[job] : 0;
}

/* `run_job` for a run that may meet a stop or closed time. Returns the setup's length, or -1 if it finds no
 * place. */
Ticks run_around_stops(const Shop *shop, const Station *station, Point *point, int job, int mark,
                       Ticks ready);

/* Runs a job behind the point, adds what that costs to `total`, and returns its end. */
static inline __attribute__((always_inline)) Ticks run_job(const Shop *shop, int machine, Point *point,
                                                           int job, int mark, Ticks ready, Charge *total) {
    const Station *station = shop->lines[machine].station;
    Cursor *cursor = &point->cursor;
    Ticks setup = changeover(station, cursor->job, job), duration = station->duration[job];
    Ticks end = max64(cursor->time + setup, ready) + duration, room = station->before[job];
    Ticks work = station->has_flexible ? cursor->work + setup + duration : 0;
    if (!mark && end + room <= point->open_until && work + room <= station->flexible.uptime) {
        *cursor = (Cursor){end, work, cursor->window_end, job};
    } else {
        Point moved = *point;
        setup = run_around_stops(shop, station, &moved, job, mark, ready);
        *point = moved;
        end = setup < 0 ? min64(end, station->reach) : cursor->time;
        if (setup < 0) charge_lateness(shop, misfit_lateness(shop), total);
        total->score += mark ? shop->prices.mark : 0;
    }
    total->score += shop->prices.busy * (double)(setup + duration);
    if (next_machine(shop, machine, job) == NO_MACHINE) charge_ending(shop, job, end, total);
    return end;
}

/* Adds what it costs that the line ends at the cursor. */
static inline void close_line(const Shop *shop, const Line *line, const Cursor *cursor, Charge *total) {
    const Prices *prices = &shop->prices;
    total->score += prices->end * (double)cursor->time;
    total->score += prices->overrun * (double)max64(0, cursor->time - prices->target);
    if (line->station->resets && !can_clear(line->station, cursor))
        charge_lateness(shop, misfit_lateness(shop), total);
}

#endif
