#include "timing.h"

#include "timeline.h"

static const Step EMPTY_STEP = {NEVER, NEVER, NEVER, NEVER, NEVER, 0};

/* The job to be timed. */
typedef struct {
    int job, mark;
    Ticks ready, length;
    bool resumable;
} Arrival;

Cursor first_cursor(const Station *station) {
    Ticks window_end = NEVER;
    for (int i = 0; i < station->fixed_count; i++)
        window_end = min64(window_end, station->fixed[i].uptime - station->fixed[i].used);
    return (Cursor){0, station->flexible.used, window_end, NO_JOB};
}

static Ticks clearing_of(const Station *station, int job) { return job == NO_JOB ? 0 : station->before[job]; }

static bool has_room(const Station *station, const Cursor *cursor, Ticks length) {
    if (cursor->work + length > station->flexible.uptime) return false;
    if (length == 0 || station->fixed_count == 0) return true;
    return earliest_open(station, cursor->time, length) + length <= cursor->window_end;
}

bool can_clear(const Station *station, const Cursor *cursor) {
    return has_room(station, cursor, clearing_of(station, cursor->job));
}

/* Places a flexible stop, and returns when it starts. */
static Ticks take_stop(const Station *station, Cursor *cursor) {
    Ticks start = earliest_fit(station, cursor->time, station->flexible.duration);
    cursor->time = start + station->flexible.duration;
    cursor->work = 0;
    return start;
}

/* Where maintenance keeps the setup, the changeover and the job each find their own place. */
static bool advance_keeping(const Station *station, Cursor *cursor, const Arrival *next, Step *step) {
    Cursor at = *cursor;
    Ticks setup = changeover(station, at.job, next->job), uptime = station->flexible.uptime;
    int mark = station->has_flexible ? next->mark : 0;
    if (setup > uptime || next->length > uptime) return false;
    if ((mark & MARK_STOP) || at.work + setup > uptime) step->stop = take_stop(station, &at);
    if (setup) {
        step->setup = earliest_fit(station, at.time, setup);
        step->setup_length = setup;
        at.time = step->setup + setup;
        at.work += setup;
    }
    if (((mark & MARK_STOP_BEHIND_SETUP) && at.work) || at.work + next->length > uptime)
        step->second_stop = take_stop(station, &at);
    Span run = earliest_run(station, max64(at.time, next->ready), next->length, next->resumable);
    if (run.start == NEVER) return false;
    step->job = run.start;
    *cursor = (Cursor){run.end, at.work + next->length, at.window_end, next->job};
    return true;
}

/* Puts a setup and the job into the cursor's window, with `room` behind them. */
static bool fill_window(const Station *station, Cursor *cursor, const Arrival *next, Ticks setup, Ticks room,
                        Step *step) {
    Ticks start = earliest_open(station, cursor->time, setup);
    Span run = open_run(station, max64(start + setup, next->ready), next->length, next->resumable);
    Cursor behind = {run.end, cursor->work + setup + next->length, cursor->window_end, next->job};
    if (run.start == NEVER || run.end > behind.window_end || !has_room(station, &behind, room)) return false;
    step->setup = setup ? start : NEVER;
    step->setup_length = setup;
    step->job = run.start;
    *cursor = behind;
    return true;
}

static bool fits_a_window(const Station *station, const Arrival *next, Ticks room) {
    Ticks need = station->after[next->job] + next->length + room;
    if (need > window_ceiling(station)) return false;
    return need <= station->flexible.uptime && (next->resumable || next->length <= station->longest_gap);
}

/* Clears the last job, lets at least one stop pass, and sets up anew. */
static bool advance_over_stop(const Station *station, Cursor *cursor, const Arrival *next, Ticks room,
                              Step *step) {
    if (!station->fixed_count && !station->has_flexible) return false;
    if (!can_clear(station, cursor) || !fits_a_window(station, next, room)) return false;
    Cursor at = *cursor;
    Ticks clearing = clearing_of(station, at.job), setup = station->after[next->job];
    *step = EMPTY_STEP;
    if (clearing) {
        step->clearing = earliest_open(station, at.time, clearing);
        at.time = step->clearing + clearing;
        at.work += clearing;
    }
    bool worn = at.work + setup + next->length + room > station->flexible.uptime;
    if (station->has_flexible && (worn || (next->mark & MARK_STOP) || !station->fixed_count))
        step->stop = take_stop(station, &at);
    else at.time = at.window_end;
    if (next->mark & MARK_NEXT_WINDOW && station->fixed_count) at.time = max64(at.time, at.window_end);

    Span window = window_at(station, max64(at.time, next->ready));
    for (; window.start != NEVER; window = window_at(station, window.end)) {
        Cursor within = {max64(at.time, window.start), at.work, window.end, at.job};
        if (fill_window(station, &within, next, setup, room, step)) {
            *cursor = within;
            return true;
        }
    }
    return false;
}

/* Where maintenance resets the setup, a job shares its window with its setup and its clearing. */
static bool advance_resetting(const Station *station, Cursor *cursor, const Arrival *next, Ticks room,
                              Step *step) {
    bool marked = ((next->mark & MARK_STOP) && station->has_flexible) ||
                  ((next->mark & MARK_NEXT_WINDOW) && station->fixed_count);
    Ticks setup = changeover(station, cursor->job, next->job);
    if (!marked && fill_window(station, cursor, next, setup, room, step)) return true;
    return advance_over_stop(station, cursor, next, room, step);
}

bool advance(const Station *station, Cursor *cursor, int job, int mark, Ticks ready, bool resumable,
             Step *step) {
    Arrival next = {job, mark, ready, station->duration[job], resumable};
    *step = EMPTY_STEP;
    if (!station->resets) return advance_keeping(station, cursor, &next, step);
    Ticks room = mark & MARK_TIGHT ? 0 : station->before[job];
    if (advance_resetting(station, cursor, &next, room, step)) return true;
    /* A job that can never be cleared may still run ahead of one that can. */
    *step = EMPTY_STEP;
    return room && advance_resetting(station, cursor, &next, 0, step);
}

static size_t add_row(Row *rows, size_t count, Row row, Ticks start, Ticks length) {
    if (start == NEVER) return count;
    row.start = start;
    row.end = start + length;
    if (rows) rows[count] = row;
    return count + 1;
}

size_t step_rows(const Instance *instance, int machine, int earlier, int job, const Step *step, Row *rows) {
    const Station *station = &instance->machines[machine];
    Row clearing = {machine, ROW_SETUP, earlier, 0, 0}, stop = {machine, ROW_STOP, NO_JOB, 0, 0};
    Row setup = {machine, ROW_SETUP, job, 0, 0}, piece = {machine, ROW_JOB, job, 0, 0};
    size_t count = add_row(rows, 0, clearing, step->clearing, clearing_of(station, earlier));
    count = add_row(rows, count, stop, step->stop, station->flexible.duration);
    count = add_row(rows, count, setup, step->setup, step->setup_length);
    count = add_row(rows, count, stop, step->second_stop, station->flexible.duration);
    Ticks time = step->job, left = station->duration[job];
    for (int i = closure_after(station, time); i < station->closed_count; i++) {
        Span closure = station->closed[i];
        if (time + left <= closure.start) break;
        count = add_row(rows, count, piece, time, closure.start - time);
        left -= closure.start - time;
        time = closure.end;
    }
    return add_row(rows, count, piece, time, left);
}
