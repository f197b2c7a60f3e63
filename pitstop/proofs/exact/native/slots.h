/* A machine's open time as a table, and work that flows through it as if it could be cut anywhere. */
#ifndef PITSTOP_EXACT_SLOTS_H
#define PITSTOP_EXACT_SLOTS_H

#include "arena.h"
#include "timing.h"

/* The stretches between fixed stops and closures. The last one never ends: stops beyond the table are left
   out, which only weakens a bound. */
typedef struct {
    int count;
    Span *spans;
} Slots;

/* Work under way. Flexible stops come as late as they may. */
typedef struct {
    const Span *slot;
    const Rule *flexible;
    Ticks time, uptime_left;
} Pace;

Slots list_slots(Arena *arena, const Station *station);

/* The first slot that ends after `time`. */
static inline const Span *slot_at(const Slots *slots, Ticks time) {
    const Span *slot = slots->spans;
    while (slot + 16 < slots->spans + slots->count && slot[16].end <= time) slot += 16;
    while (slot->end <= time) slot++;
    return slot;
}

/* The earliest end of a run from `start` on, and a time before which its setup need not begin. */
static inline Span soonest_in(const Slots *slots, Ticks start, Ticks length, bool resumable, Ticks setup) {
    const Span *slot = slot_at(slots, start);
    while (!resumable && max64(start, slot->start) + length > slot->end) slot++;
    start = max64(start, slot->start);
    Span run = {start - setup >= slot->start ? start - setup : 0, start + length};
    for (; run.end > slot->end; slot++) run.end += slot[1].start - slot->end;
    return run;
}

static inline Pace start_pace(const Slots *slots, const Rule *flexible, Ticks time, Ticks uptime_left) {
    return (Pace){slot_at(slots, time), flexible, time, uptime_left};
}

/* Works off `load`, and returns its mean busy time plus half of it, rounded down. A job that does this work
   in any other way, with that mean busy time, ends no sooner. */
Ticks work_off(Pace *pace, Ticks load);

/* Works until `time`, but does no more than `most`. Returns what it did. */
Ticks work_until(Pace *pace, Ticks time, Ticks most);

#endif
