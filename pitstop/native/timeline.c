#include "timeline.h"

static const Span NOWHERE = {NEVER, NEVER};

Span window_at(const Station *station, Ticks time) {
    while (time < station->reach) {
        Span window = {0, NEVER};
        for (int i = 0; i < station->fixed_count; i++) {
            Rule rule = station->fixed[i];
            Ticks period = rule.uptime + rule.duration, phase = (time + rule.used) % period;
            Ticks start = time - phase + (phase >= rule.uptime ? period : 0);
            window.start = max64(window.start, start);
            window.end = min64(window.end, start + rule.uptime);
        }
        if (window.start < window.end) return window;
        time = window.start;
    }
    return NOWHERE;
}

Ticks window_ceiling(const Station *station) {
    /* Without shifts, only fixed stops cut the longest gap. */
    Ticks ceiling = station->longest_shift == NEVER ? station->longest_gap : NEVER;
    for (int i = 0; i < station->fixed_count; i++) ceiling = min64(ceiling, station->fixed[i].uptime);
    return ceiling;
}

int closure_after(const Station *station, Ticks time) {
    int low = 0, high = station->closed_count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (station->closed[middle].end > time) high = middle;
        else low = middle + 1;
    }
    return low;
}

Ticks earliest_open(const Station *station, Ticks time, Ticks length) {
    if (length == 0) return time < station->reach ? time : NEVER;
    if (length > station->longest_gap) return NEVER;
    for (int i = closure_after(station, time); i < station->closed_count; i++) {
        if (time + length <= station->closed[i].start) break;
        time = station->closed[i].end;
    }
    return time + length <= station->reach ? time : NEVER;
}

Span open_run(const Station *station, Ticks time, Ticks length, bool resumable) {
    if (!resumable) {
        Ticks start = earliest_open(station, time, length);
        return start == NEVER ? NOWHERE : (Span){start, start + length};
    }
    int i = closure_after(station, time);
    if (i < station->closed_count && station->closed[i].start <= time) time = station->closed[i++].end;
    Span run = {time, time + length};
    for (; i < station->closed_count && station->closed[i].start < run.end; i++)
        run.end += station->closed[i].end - station->closed[i].start;
    return run.end <= station->reach ? run : NOWHERE;
}

Span earliest_run(const Station *station, Ticks time, Ticks length, bool resumable) {
    if (length > window_ceiling(station)) return NOWHERE;
    for (;;) {
        Span run = open_run(station, time, length, resumable);
        if (run.start == NEVER || station->fixed_count == 0) return run;
        Span window = window_at(station, run.start);
        if (window.start <= run.start && run.end <= window.end) return run;
        time = window.start > run.start ? window.start : window.end;
    }
}

Ticks earliest_fit(const Station *station, Ticks time, Ticks length) {
    return length == 0 ? earliest_open(station, time, 0) : earliest_run(station, time, length, false).start;
}
