/* Draws random moves. */
#ifndef PITSTOP_GENERAL_PROPOSE_H
#define PITSTOP_GENERAL_PROPOSE_H

#include "move.h"
#include "random.h"

#define NEIGHBOURS 8

typedef struct {
    Random random;
    int *jobs, job_count;        /* those that moves start from */
    const int64_t *predecessors; /* by job, NEIGHBOURS that change over into it quickly; or NULL */
    double rejection_share;      /* of the moves that accept or reject a job */
} Proposer;

/* Each fills a cleared move, or returns false if the draw makes none. */
bool propose(const Shop *shop, Proposer *proposer, Move *move);
bool propose_parallel(const Shop *shop, Proposer *proposer, int job, Move *move);
bool propose_flow(const Shop *shop, Random *random, int machine, int job, Move *move);

/* A random machine that the job may run on, or visits; NO_MACHINE if a few tries find none. */
int draw_machine(const Instance *instance, Random *random, int job);

/* The first free slot that ends after `time`, or the one past the last. */
int slot_at(const Line *line, Ticks time);

static inline bool chance(Random *random, double share) { return random_unit(random) < share; }

/* From 1 to `most`, with each doubling about as likely as the next. */
static inline int draw_span(Random *random, int most) {
    if (most <= 1) return 1;
    int low = 1 << random_below(random, 32 - __builtin_clz((unsigned)most));
    return low + random_below(random, (int)min64(low, most - low + 1));
}

/* A slot from `low` to `high`, most often close to `centre`. */
static inline int draw_near(Random *random, int centre, int low, int high, int reach) {
    int span = draw_span(random, reach + 1) - 1;
    return (int)max64(low, min64(high, centre + (random_bits(random) & 1 ? span : -span)));
}

static inline bool is_same_family(const Line *line, int position) {
    const int64_t *family = line->station->family;
    return position > 1 && position <= line->count &&
           family[line->slots[position].job] == family[line->slots[position - 1].job];
}

#endif
