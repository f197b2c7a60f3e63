#include "slots.h"

#include "timeline.h"

#define MOST_SLOTS 512

Slots list_slots(Arena *arena, const Station *station) {
    Slots slots = {0, TAKE(arena, Span, MOST_SLOTS + 1)};
    if (!slots.spans) return slots;
    Ticks time = 0;
    while (slots.count < MOST_SLOTS) {
        Span slot = window_at(station, time);
        if (slot.start == NEVER) break;
        time = slot.start = max64(slot.start, time);
        int next = closure_after(station, time);
        Span closure = next < station->closed_count ? station->closed[next] : (Span){NEVER, NEVER};
        slot.end = min64(slot.end, closure.start);
        if (slot.end == NEVER) break;
        if (slot.start < slot.end) slots.spans[slots.count++] = slot;
        time = slot.start < slot.end ? slot.end : closure.end;
    }
    slots.spans[slots.count++] = (Span){time, INT64_MAX};
    return slots;
}

/* Moves on to where work is possible, and says how much of it can be done there in one go. */
static inline Ticks resume(Pace *pace) {
    Ticks stop = 0;
    if (!pace->uptime_left) stop = pace->flexible->duration, pace->uptime_left = pace->flexible->uptime;
    for (;; pace->slot++) {
        pace->time = max64(pace->time, pace->slot->start);
        if (pace->time + stop < pace->slot->end) break;
        stop -= pace->slot->end - pace->time;
    }
    pace->time += stop;
    return min64(pace->slot->end - pace->time, pace->uptime_left);
}

Ticks work_off(Pace *pace, Ticks load) {
    __int128 ahead_of_pauses = 0;
    for (Ticks done = 0; done < load;) {
        Ticks paused = pace->time, piece = min64(resume(pace), load - done);
        ahead_of_pauses += (__int128)(pace->time - paused) * done;
        pace->time += piece;
        pace->uptime_left -= piece;
        done += piece;
    }
    return pace->time - (ahead_of_pauses ? (Ticks)((ahead_of_pauses + load - 1) / load) : 0);
}

Ticks work_until(Pace *pace, Ticks time, Ticks most) {
    Ticks done = 0;
    while (done < most) {
        Ticks piece = min64(resume(pace), most - done);
        if (pace->time >= time) break;
        piece = min64(piece, time - pace->time);
        pace->time += piece;
        pace->uptime_left -= piece;
        done += piece;
    }
    return done;
}
