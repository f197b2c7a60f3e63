/* One round of annealing over a packing. `rounds.py` says what the settings mean. */
#ifndef PITSTOP_WINDOWS_ROUND_H
#define PITSTOP_WINDOWS_ROUND_H

#include "annealing.h"
#include "packing.h"

/* The clock, the temperature and the prices are looked at this often. */
enum { MOVES_PER_STEP = 25 };

/* A row of a layout. The window of a rejected job is on the machine after the last. */
typedef struct {
    int64_t machine, window, job;
} Seat;

typedef struct {
    int aim, firm_rejection, squeeze;
    long long moves, seed, end_ns;
    double hot, cold, overflow_share, first_price, agility;
    long long rejection_to_beat, objective_to_beat, least_rejection, rejection_goal, makespan_goal;
} Schedule;

typedef struct {
    int64_t machine, window, position;
} Place;

typedef struct {
    Schedule schedule;
    Packing packing;
    Random random;
    Cooling cooling;
    Change change;
    const int64_t *successors; /* by machine and job: jobs with a short changeover from it */
    int successor_count;
    Window **by_time; /* without the pool */
    int *time_rank;   /* by window: its place in `by_time`; -1 for the pool */
    bool has_pool;
    double least_price, price_step;
    int64_t moves_per_repricing, settling_moves;
    int64_t moves_done, next_repricing, last_record, settling_since; /* the last is -1 while it cools */
    /* The best valid packing so far, if it beats the schedule's costs. */
    Place *record; /* by job */
    Ticks record_rejection;
    double record_objective;
    bool has_news;
} Round;

/* Seats the jobs; those with a window of -1 go, in turn, into the first that has room. */
bool fill_packing(Packing *packing, Window **by_time, const Seat *seats, int count, Arena *arena);

/* False if memory ran out. */
bool begin_round(Round *round, Arena *arena, const Instance *instance, const int64_t *counts,
                 const Seat *seats, int seat_count);

/* Makes about `moves` moves. False once the round is over. */
bool run_round(Round *round, const Control *control, int64_t moves);

void set_first_prices(Round *round);
void reprice_all(Round *round);

/* Picks a move at random, and proposes it as `moves.h` says. */
bool propose_move(Round *round, double allowance);

/* The objective and the prices paid, worked out from nothing but the jobs' order. For assertions. */
double evaluate_in_full(const Packing *packing);

#endif
