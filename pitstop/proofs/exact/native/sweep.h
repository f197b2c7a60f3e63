/* One pass of dynamic programming over all schedules, a move at a time, with a limit on its width. */
#ifndef PITSTOP_EXACT_SWEEP_H
#define PITSTOP_EXACT_SWEEP_H

#include "control.h"
#include "layer.h"
#include "prices.h"

typedef struct {
    /* What is asked. */
    const Shop *shop;
    const Market *market; /* may be NULL */
    const Control *control;
    int width;      /* the most labels in a layer */
    bool in_turn;   /* machine after machine; else a flow shop's last machine pulls jobs from the others */
    int64_t budget; /* of work */

    /* What is found. No schedule is below all of `cutoff`, `crowded_out`, `not_awaited` and `unseen`. */
    Cost cutoff;      /* asked for; lowered to each schedule found */
    Cost crowded_out; /* for what a wider sweep would see */
    Cost not_awaited; /* for what a sweep in turn would see */
    Cost unseen;      /* for what lies beyond the instance's reach, the budget or a stop */
    bool has_schedule, is_cut_short;
    Move last_move; /* of that schedule */
    int64_t work;

    Move *trail;
    int32_t trail_count, trail_size;
    Layer *next;
    Label *child;
} Sweep;

/* The greatest width that fits in memory. */
int greatest_width(const Shop *shop);

/* Does nothing if the arena fails. */
void run_sweep(Arena *arena, Sweep *sweep);

/* Writes the schedule's rows, if `rows` is not NULL, and returns their number. */
size_t schedule_rows(const Sweep *sweep, Row *rows);

#endif
