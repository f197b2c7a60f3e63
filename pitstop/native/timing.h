/* Times one job behind another on a machine, by the rules of a schedule. */
#ifndef PITSTOP_TIMING_H
#define PITSTOP_TIMING_H

#include "instance.h"

/* `pitstop/plan.py` says what the marks mean. */
enum { MARK_STOP = 1, MARK_STOP_BEHIND_SETUP = 2, MARK_NEXT_WINDOW = 4, MARK_TIGHT = 8 };
enum { ROW_JOB, ROW_SETUP, ROW_STOP };

/* All that the next job needs to know of what went before it. */
typedef struct {
    Ticks time;       /* when the last job ended */
    Ticks work;       /* done since the last flexible stop */
    Ticks window_end; /* of the last job's window; kept only where maintenance resets the setup */
    int job;
} Cursor;

/* When the parts of one step start; NEVER for a part that it does not have. */
typedef struct {
    Ticks clearing, stop, setup, second_stop, job;
    Ticks setup_length;
} Step;

/* A row of a timetable. */
typedef struct {
    int64_t machine, kind, job;
    Ticks start, end;
} Row;

Cursor first_cursor(const Station *station);

/* Runs `job` as early as `ready` and `mark` allow, with any stop that the rules force, and moves the cursor
   behind it. If it has no place, returns false and leaves the cursor alone. */
bool advance(const Station *station, Cursor *cursor, int job, int mark, Ticks ready, bool resumable,
             Step *step);

/* Whether there is room to clear the cursor's job, as there must be ahead of a stop and at the end. */
bool can_clear(const Station *station, const Cursor *cursor);

/* Writes the rows of a step that `advance` took from behind job `earlier`, if `rows` is not NULL, and
   returns their number. */
size_t step_rows(const Instance *instance, int machine, int earlier, int job, const Step *step, Row *rows);

#endif
