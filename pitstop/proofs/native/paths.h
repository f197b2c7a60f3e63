/* The cheapest path of one machine through states and time. `relaxation/graph.py` says what the states mean.
 */
#ifndef PITSTOP_PROOFS_PATHS_H
#define PITSTOP_PROOFS_PATHS_H

#include "control.h"
#include "instance.h"

/* Columns that are priced together. */
#define LANES 8

/* Something that takes `length` columns, and may end in column `first` to `last` where row `room` of the
   rooms holds `fit` or more. */
typedef struct {
    int64_t job, length, work, room, fit, first, last;
} Activity;

/* Sorted by `to`. Only a job leads from a state to a lower one. */
typedef struct {
    int64_t to, from, activity;
} Arc;

/* Arrays by column have LANES spare entries at the end. */
typedef struct {
    int column_count, state_count, activity_count, arc_count;
    int cleared; /* the state that waits for a stop; the next has had one. 0 starts and the last one ends. */
    int64_t grain;
    const Activity *activities;
    const Arc *arcs;
    const int64_t *barrier; /* by column: a fixed stop that resets the setup */
    const double *time, *rooms;
    const double *weight, *due, *lateness; /* by job: it costs weight * max(time - due, lateness) */
} Network;

typedef struct {
    const double *prize; /* by job */
    const double *price; /* by column, of a tick of work */
    double *runs, *work; /* the path's use of each job and column, added to what is there */
} Market;

/* How many doubles of scratch a network needs. */
size_t scratch_size(const Network *network);

/* The cost of the cheapest path, or NAN if it was told to stop. */
double cheapest_path(const Network *network, const Market *market, double *scratch, const Control *control);

#endif
