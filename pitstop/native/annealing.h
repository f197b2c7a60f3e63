/* The acceptance rule of every search in `auto`: simulated annealing. */
#ifndef PITSTOP_ANNEALING_H
#define PITSTOP_ANNEALING_H

#include <math.h>

#include "control.h"
#include "random.h"

/* What `options.iteration_limit` counts. */
#define MOVES_PER_ITERATION 1000

/* One fall from `hot` to `cold`. It lasts `moves` moves, and hurries to be cold by `end_ns`. */
typedef struct {
    double hot, cold, temperature;
    int64_t moves, moves_done;
    int64_t began_ns, end_ns; /* `end_ns` is 0 in a run that must be repeatable */
} Cooling;

static inline Cooling start_cooling(double hot, double cold, int64_t moves, int64_t end_ns) {
    return (Cooling){hot, cold, hot, moves, 0, now_ns(), end_ns};
}

/* Books some moves and lowers the temperature. False once it is cold. */
static inline bool cool(Cooling *cooling, int64_t moves) {
    cooling->moves_done += moves;
    double progress = (double)cooling->moves_done / (double)cooling->moves;
    if (cooling->end_ns) {
        double span = fmax(1, (double)(cooling->end_ns - cooling->began_ns));
        progress = fmax(progress, (double)(now_ns() - cooling->began_ns) / span);
    }
    cooling->temperature = cooling->hot * pow(cooling->cold / cooling->hot, fmin(progress, 1));
    return progress < 1;
}

/* How much worse the next move may be. Drawn before pricing, so that pricing can give up early. */
static inline double tolerance(const Cooling *cooling, Random *random) {
    return -cooling->temperature * logf((float)random_unit(random));
}

#endif
