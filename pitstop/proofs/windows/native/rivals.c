#include "rivals.h"

#include <math.h>

#define MOST_PER_WINDOW 16

Rivals find_rivals(Arena *arena, const Kinds *kinds) {
    Rivals rivals = {0, TAKE(arena, int, kinds->count), TAKE(arena, int, kinds->count + 1)};
    bool *listed = TAKE(arena, bool, kinds->count);
    for (int last = kinds->count - 1, count = 0; last >= 0 && !arena->failed; last--) {
        if (listed[last]) continue;
        for (int kind = last; kind != NO_KIND; kind = (int)kinds->ahead[kind]) {
            listed[kind] = true;
            rivals.kinds[count++] = kind;
        }
        rivals.first[++rivals.group_count] = count;
    }
    return rivals;
}

/* Picks the kinds of the `wanted` jobs that are best in mid-window. False if there are not that many. */
static bool pick_best(const Question *question, const int *group, const int *end, int wanted, int *best) {
    double values[MOST_PER_WINDOW];
    Ticks middle = (question->kinds->duration[*group] + question->slot->latest_end) / 2;
    for (int rank = 0; rank < MOST_PER_WINDOW; rank++) values[rank] = INFINITY;
    for (; group < end; group++) {
        if (!question->demand[*group]) continue;
        double value = job_value(question, *group, middle);
        for (int64_t copy = 0; copy < question->demand[*group] && value < values[wanted - 1]; copy++) {
            int rank = wanted - 1;
            for (; rank && values[rank - 1] > value; rank--)
                values[rank] = values[rank - 1], best[rank] = best[rank - 1];
            values[rank] = value, best[rank] = *group;
        }
    }
    return values[wanted - 1] < INFINITY;
}

/* A window with one job of a group lacks one of as many others as it could hold. Values are linear in time,
   so jobs that are better at both ends of the window are better anywhere. */
void drop_outdone(const Rivals *rivals, const Question *question, double slack, int64_t *demand) {
    for (int number = 0; number < rivals->group_count; number++) {
        const int *group = rivals->kinds + rivals->first[number],
                  *end = rivals->kinds + rivals->first[number + 1];
        Ticks soonest = question->kinds->duration[*group], latest = question->slot->latest_end;
        Ticks held = latest / soonest;
        int best[MOST_PER_WINDOW];
        if (!held || held > MOST_PER_WINDOW || held >= end - group ||
            !pick_best(question, group, end, (int)held, best))
            continue;
        double early = -INFINITY, late = -INFINITY;
        for (int rank = 0; rank < held; rank++) {
            early = fmax(early, job_value(question, best[rank], soonest) + slack);
            late = fmax(late, job_value(question, best[rank], latest) + slack);
        }
        int64_t kept[MOST_PER_WINDOW];
        for (int rank = 0; rank < held; rank++) kept[rank] = demand[best[rank]];
        for (; group < end; group++)
            if (demand[*group] && job_value(question, *group, soonest) > early &&
                job_value(question, *group, latest) > late)
                demand[*group] = 0;
        /* A value may round differently the second time, and a job must not outdo itself. */
        for (int rank = 0; rank < held; rank++) demand[best[rank]] = kept[rank];
    }
}
