/* Where on one machine's time axis something fits, around fixed stops and closed time.

   A window is a stretch between fixed stops; it may hold closed time. A function that finds no place before
   the station's `reach` returns NEVER, and takes NEVER as a start. */
#ifndef PITSTOP_TIMELINE_H
#define PITSTOP_TIMELINE_H

#include "instance.h"

/* The first window that ends after `time`. Its start is later than `time` only if that lies in a stop. A
   stop of length 0 at `time` counts as past. Without fixed rules it is [0, NEVER). */
Span window_at(const Station *station, Ticks time);

/* No window within reach is longer. */
Ticks window_ceiling(const Station *station);

/* Index of the first closure that ends after `time`; `closed_count` if there is none. */
int closure_after(const Station *station, Ticks time);

/* The earliest start from `time` on for one piece in open time, whatever the fixed stops. */
Ticks earliest_open(const Station *station, Ticks time, Ticks length);

/* The earliest start from `time` on for one piece in open time, inside a window. A length of 0 always fits.
 */
Ticks earliest_fit(const Station *station, Ticks time, Ticks length);

/* The earliest run from `time` on, whatever the fixed stops. If `resumable`, it pauses for closed time. */
Span open_run(const Station *station, Ticks time, Ticks length, bool resumable);

/* The same inside one window. */
Span earliest_run(const Station *station, Ticks time, Ticks length, bool resumable);

#endif
