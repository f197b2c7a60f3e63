#include "line.h"

Line line_of(const Instance *instance, int machine) {
    const Station *station = &instance->machines[machine];
    Rule rule = station->has_flexible ? station->flexible : station->fixed[0];
    return (Line){station, instance->is_flow ? station - 1 : NULL, instance->weight, rule.uptime,
                  rule.duration};
}

Trace new_trace(Arena *arena, int job_count) {
    return (Trace){.jobs = TAKE(arena, int64_t, job_count + 1),
                   .points = TAKE(arena, Point, job_count + 1),
                   .weight_before = TAKE(arena, int64_t, job_count + 1)};
}

void retrace(const Line *line, Trace *trace) {
    Point point = trace->points[0] = (Point){{0, line->uptime}, {0, line->uptime}, 0, NO_JOB};
    int done = 0;
    for (; done < trace->count && run_job(line, &point, trace->jobs[done]); done++) {
        trace->points[done + 1] = point;
        trace->weight_before[done + 1] = trace->weight_before[done] + line->weight[trace->jobs[done]];
    }
    trace->timed = done;
}

int64_t final_cost(const Line *line, const Point *point) {
    if (line->feeder) return point->stage.time;
    Ticks clearing = point->job == NO_JOB ? 0 : line->station->before[point->job];
    return point->stage.time + clearing <= point->stage.window_end ? point->cost : NEVER;
}
