/* Times an order of jobs on the machines of the published problems: a job starts as early as it can, and a
   stop comes between two jobs only when the second does not fit ahead of it. */
#ifndef PITSTOP_PUBLISHED_LINE_H
#define PITSTOP_PUBLISHED_LINE_H

#include "arena.h"
#include "instance.h"
#include "timing.h"

/* One machine with one rule. In a flow shop, `feeder` is the machine ahead of it, with the same stops. */
typedef struct {
    const Station *station, *feeder;
    const int64_t *weight;
    Ticks uptime, stop;
} Line;

typedef struct {
    Ticks time, window_end;
} Stage;

/* The state behind some jobs. */
typedef struct {
    Stage stage, feeder;
    int64_t cost; /* the sum of weight * end; not kept in a flow shop */
    int job;
} Point;

/* An order, with the state behind each of its beginnings. */
typedef struct {
    int64_t *jobs;
    int count;
    int timed; /* how many of the jobs found a place */
    Point *points;
    int64_t *weight_before;
} Trace;

Line line_of(const Instance *instance, int machine);

/* An empty trace with room for every job. */
Trace new_trace(Arena *arena, int job_count);

/* Works out the states again, after `jobs` has changed. */
void retrace(const Line *line, Trace *trace);

/* The objective of an order that ends at `point`; NEVER if there is no room to clear its last job. */
int64_t final_cost(const Line *line, const Point *point);

static inline void run_on_stage(const Line *line, Stage *stage, Ticks length) {
    if (stage->time + length > stage->window_end) {
        stage->time = (line->station->has_flexible ? stage->time : stage->window_end) + line->stop;
        stage->window_end = stage->time + line->uptime;
    }
    stage->time += length;
}

static inline bool run_with_setup(const Line *line, Point *point, int job) {
    const Station *station = line->station;
    Stage *stage = &point->stage;
    Ticks length = station->duration[job], clearing = station->before[job];
    Ticks end = stage->time + changeover(station, point->job, job) + length;
    if (end + clearing <= stage->window_end) {
        stage->time = end;
    } else if (point->job != NO_JOB && stage->time + station->before[point->job] <= stage->window_end &&
               station->after[job] + length + clearing <= line->uptime) {
        Ticks opening = stage->window_end + line->stop;
        *stage = (Stage){opening + station->after[job] + length, opening + line->uptime};
    } else {
        /* A job that fits only between others is rare, and left to the general rules. */
        Cursor cursor = {stage->time, 0, stage->window_end, point->job};
        Step step;
        if (!advance(station, &cursor, job, 0, 0, false, &step)) return false;
        *stage = (Stage){cursor.time, cursor.window_end};
    }
    return true;
}

/* Moves the point behind one more job. False if that has no place. */
static inline bool run_job(const Line *line, Point *point, int64_t job) {
    Ticks length = line->station->duration[job];
    if (line->feeder) {
        run_on_stage(line, &point->feeder, line->feeder->duration[job]);
        if (point->feeder.time > point->stage.time) point->stage = point->feeder;
        run_on_stage(line, &point->stage, length);
        return true;
    }
    if (line->station->has_setups) {
        if (!run_with_setup(line, point, (int)job)) return false;
    } else {
        if (length == 0 || length > line->uptime) return false;
        run_on_stage(line, &point->stage, length);
    }
    point->job = (int)job;
    point->cost += line->weight[job] * point->stage.time;
    return true;
}

static inline Stage shifted(Stage stage, Ticks shift) {
    return (Stage){stage.time + shift, stage.window_end + shift};
}

static inline bool is_shifted(Stage stage, Stage old, Ticks shift) {
    return stage.time == old.time + shift && stage.window_end == old.window_end + shift;
}

/* Moves the point behind the trace's jobs [from, to). Once a job ends at the same place in its window as it
   did in the trace, the rest repeat the trace at a fixed shift. That is soon, so a move is cheap to price. */
static inline bool run_part(const Line *line, Point *point, const Trace *trace, int from, int to) {
    for (int next = from + 1; next <= to; next++) {
        if (!run_job(line, point, trace->jobs[next - 1])) return false;
        if (to > trace->timed) continue;
        const Point *old = &trace->points[next], *end = &trace->points[to];
        Ticks shift = point->stage.time - old->stage.time;
        if (!is_shifted(point->stage, old->stage, shift)) continue;
        if (line->feeder && !is_shifted(point->feeder, old->feeder, shift)) continue;
        int64_t weight = trace->weight_before[to] - trace->weight_before[next];
        int64_t cost = point->cost + (end->cost - old->cost) + shift * weight;
        *point = (Point){shifted(end->stage, shift), shifted(end->feeder, shift), cost, end->job};
        break;
    }
    return true;
}

#endif
