/* The incumbent's stop flag and deadline, which every long loop polls. */
#ifndef PITSTOP_CONTROL_H
#define PITSTOP_CONTROL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

/* Laid over `Incumbent.control`. */
typedef struct {
    _Atomic int64_t stop, deadline_ns;
    _Atomic int64_t rest_until_ns; /* until then it is another process's turn on this core */
} Control;

static inline int64_t now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* Reads the clock, so call it once in some microseconds of work, and at least once in a few milliseconds. */
static inline bool should_stop(const Control *control) {
    int64_t now = now_ns(), rest = control->rest_until_ns - now;
    if (rest > 0) nanosleep(&(struct timespec){rest / 1000000000, rest % 1000000000}, NULL);
    return control->stop || now >= control->deadline_ns;
}

#endif
