/* Jobs packed into windows that may overflow at a price. */
#ifndef PITSTOP_WINDOWS_PACKING_H
#define PITSTOP_WINDOWS_PACKING_H

#include "arena.h"
#include "instance.h"

/* What a round pursues. Makespan and rejection are goals to be met, and waste is their slope. */
typedef enum { AIM_COMPLETION, AIM_MAKESPAN, AIM_REJECTION } Aim;

/* A job in a window, with sums up to and including it. Times count from the window's start. */
typedef struct {
    int job;
    Ticks start, end;
    double weight, cost;
    double urgency; /* weight over duration, which gives Smith's order */
} Entry;

/* All that a price needs to know of some jobs in a row. */
typedef struct {
    int count, last_job;
    Ticks load; /* up to the last job's end */
    double weight;
    double cost; /* weighted completion from the window's start, or else waste */
} Summary;

/* A constraint that may be exceeded for a while. */
typedef struct {
    Ticks excess; /* over the goal */
    bool broken;  /* over what a valid schedule allows */
    double price; /* of a tick of excess */
    enum { OVERLAP, OVERFLOW, OVERRUN } kind;
    int owner; /* the visit, window or line */
    int place; /* in the packing's `strained` */
} Strain;

typedef struct Window Window;
typedef struct Flow Flow;

/* A machine's windows. */
typedef struct {
    const Station *station;
    Window *windows;
    int number, window_count;
    int last_used;  /* -1 if all are empty */
    bool flexible;  /* then a window starts when the one before it ends */
    Ticks spans;    /* if flexible: of all its windows, with a stop behind each */
    Strain overrun; /* if flexible: of its end */
} Line;

struct Window {
    Line *line;
    Entry *entries; /* between two with NO_JOB: one of zeros, and one that starts when the window is clear */
    Summary summary;
    Ticks start;
    Ticks capacity;       /* for the load and the last job's clearing */
    Ticks limit;          /* what the goal leaves for the load */
    double weight_behind; /* on a flexible line */
    Strain overflow;
    const Ticks *opening; /* by job: its setup as the first one here */
    int number, room;
    bool changed; /* since the last record */
};

/* The rejected jobs are one more window, the pool, on a line of its own. There a job's duration is its
   rejection cost and the limit is the rejection allowed, so every move can also reject and accept. */
typedef struct {
    const Instance *instance;
    Aim aim;
    bool has_setups;
    Line *lines;
    Window *windows, *pool; /* by line and then time; the pool is last */
    int window_count;       /* without the pool */
    Station pool_station;
    double *weight;  /* by job */
    Ticks *shortest; /* by job: its least duration */
    Ticks horizon, goal;
    double cost;
    int broken_count;
    Strain **strained; /* those with an excess */
    Window **changed;
    int strained_count, changed_count;
    int *window_of, *position_of; /* by job */
    Flow *flow;                   /* NULL unless this is a flow shop */
    bool out_of_memory;
} Packing;

/* New contents for one or two windows. */
typedef struct {
    int window_count;
    Window *windows[2];
    Summary summaries[2];
    int *jobs[2];
} Change;

static const Summary NOTHING = {0, NO_JOB, 0, 0, 0};

static inline Ticks duration_in(const Window *window, int job) {
    return window->line->station->duration[job];
}

static inline Ticks setup_behind(const Window *window, int earlier, int job) {
    return earlier == NO_JOB ? window->opening[job] : changeover(window->line->station, earlier, job);
}

static inline Ticks clearing(const Window *window, const Summary *summary) {
    const Station *station = window->line->station;
    return station->has_setups && summary->count ? station->before[summary->last_job] : 0;
}

static inline Ticks excess_of(const Window *window, const Summary *summary) {
    return max64(0, summary->load - min64(window->limit, window->capacity - clearing(window, summary)));
}

/* Runs one more job. Waste is the time that it takes beyond its least duration. */
static inline void append_job(const Packing *packing, const Window *window, Summary *summary, int job) {
    Ticks time = setup_behind(window, summary->last_job, job) + duration_in(window, job);
    summary->count++;
    summary->last_job = job;
    summary->load += time;
    if (window == packing->pool) return;
    summary->weight += packing->weight[job];
    if (packing->aim == AIM_COMPLETION) summary->cost += packing->weight[job] * (double)summary->load;
    else summary->cost += (double)(time - packing->shortest[job]);
}

/* The window's own part of the objective, and the price of its overflow. */
static inline double window_value(const Packing *packing, const Window *window, const Summary *summary) {
    double rest = packing->aim == AIM_COMPLETION ? summary->weight * (double)window->start
                                                 : (double)clearing(window, summary);
    return summary->cost + rest + window->overflow.price * (double)excess_of(window, summary);
}

/* Empty windows, `counts[machine]` of them. False if memory ran out. */
bool open_packing(Packing *packing, Arena *arena, const Instance *instance, const int64_t *counts, Aim aim);
void close_packing(Packing *packing);

/* Makes sure that the window has room for that many entries. */
bool make_room(Window *window, int count);

/* Puts a window's jobs in the best order, if that is known without search. */
void sort_jobs(const Packing *packing, const Window *window, int *jobs, int count);
Summary sum_up(const Packing *packing, const Window *window, const int *jobs, int count);

/* What the change adds to the objective and to the prices paid. It reads the summaries alone, and so leaves
 * out overlaps. */
double price_change(const Packing *packing, const Change *change);
void apply_change(Packing *packing, const Change *change);

/* Asks every machine to end by `goal`. */
void set_goal(Packing *packing, Ticks goal);
void set_limit(Packing *packing, Window *window, Ticks limit);
void set_strain(Packing *packing, Strain *strain, Ticks excess, bool broken);

Ticks line_end(const Line *line);

#endif
