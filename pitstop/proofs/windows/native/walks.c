#include "walks.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

static int by_length(const void *one, const void *other) {
    const Arc *a = one, *b = other;
    return a->length != b->length ? a->length - b->length : a->to - b->to;
}

Walks new_walks(Arena *arena, const Kinds *kinds, Ticks grid, int most_cells) {
    size_t count = kinds->count, stride = most_cells + 2 * LANES;
    Walks table = {.grid = grid,
                   .arcs = TAKE(arena, Arc, count * count),
                   .open_arcs = TAKE(arena, Arc, count * (count + 1)),
                   .open = TAKE(arena, int, count),
                   .stride = stride,
                   .best = TAKE(arena, double, count *stride),
                   .next = TAKE(arena, double, count *stride),
                   .second = TAKE(arena, double, count *stride),
                   .hasty = TAKE(arena, int, count),
                   .last_closing = TAKE(arena, int, count),
                   .barred = TAKE(arena, double, count)};
    for (size_t from = 0; from < count && !arena->failed; from++) {
        for (size_t to = 0; to < count; to++) {
            Ticks length = kinds->passage[from * count + to] + kinds->duration[to];
            table.arcs[from * count + to] = (Arc){(int)to, (int)min64(length / grid, most_cells)};
        }
        qsort(table.arcs + from * count, count, sizeof(Arc), by_length);
    }
    return table;
}

/* Each kind's open arcs end with one that is too long, and its row with cells that cannot be reached. */
static void open_kinds(Walks *table, const Question *question) {
    size_t count = question->kinds->count;
    table->open_count = table->hasty_count = 0;
    for (int from = 0; from < (int)count; from++) {
        if (!question->demand[from]) continue;
        table->open[table->open_count++] = from;
        table->barred[from] = question->demand[from] == 1 ? from : INT_MIN;
        Arc *open = table->open_arcs + from * (count + 1);
        for (const Arc *arc = table->arcs + from * count; arc < table->arcs + (from + 1) * count; arc++)
            if (question->demand[arc->to] > (arc->to == from)) *open++ = *arc;
        *open = (Arc){NO_KIND, INT_MAX};
        if (table->open_arcs[from * (count + 1)].length < LANES) table->hasty[table->hasty_count++] = from;
        Ticks latest =
            min64(question->slot->latest_end, question->slot->room - question->kinds->before[from]);
        table->last_closing[from] = latest < 0 ? -1 : (int)(latest / table->grid);
        for (size_t at = from * table->stride + table->cells, end = at + 2 * LANES; at < end; at++)
            table->best[at] = table->second[at] = INFINITY;
    }
}

/* The best walk from a place in the table that does not go straight back to `from`. */
static double walk_behind(const Walks *table, size_t at, int from) {
    return table->next[at] == table->barred[from] ? table->second[at] : table->best[at];
}

typedef double Vector __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double))));

#define VECTOR_AT(place) (*(Vector *)(place))
#define CHOOSE(mask, yes, no) ((Vector)(((Mask)(mask) & (Mask)(yes)) | (~(Mask)(mask) & (Mask)(no))))

/* Fills the cells from `base` on by the arcs that lead beyond them, so that they do not depend on each other.
 */
WIDEST_VECTORS static void follow_long_arcs(Walks *table, const Question *question, int base) {
    const Vector zero = {0}, cell = (Vector){0, 1, 2, 3} + base, never = zero + INFINITY;
    for (int i = 0; i < table->open_count; i++) {
        int kind = table->open[i];
        Vector best = CHOOSE(cell <= (double)table->last_closing[kind], zero, never);
        Vector second = never, next = zero + NO_KIND, barred = zero + table->barred[kind];
        const Arc *arc = table->open_arcs + kind * ((size_t)question->kinds->count + 1);
        while (arc->length < LANES) arc++;
        for (; arc->length < table->cells - base; arc++) {
            size_t at = arc->to * table->stride + base + arc->length;
            Vector value = CHOOSE(VECTOR_AT(table->next + at) == barred, VECTOR_AT(table->second + at),
                                  VECTOR_AT(table->best + at));
            Vector worse = CHOOSE(value < best, best, value);
            second = CHOOSE(worse < second, worse, second);
            next = CHOOSE(value < best, zero + arc->to, next);
            best = CHOOSE(value < best, value, best);
        }
        size_t at = kind * table->stride + base;
        Vector own =
            job_value(question, kind, 0) + cell * (double)question->kinds->weight[kind] * (double)table->grid;
        VECTOR_AT(table->best + at) = own + best;
        VECTOR_AT(table->second + at) = own + second;
        VECTOR_AT(table->next + at) = next;
    }
}

static void follow_short_arcs(Walks *table, const Question *question, int kind, int cell) {
    size_t at = kind * table->stride + cell;
    double own = job_value(question, kind, cell * table->grid);
    for (const Arc *arc = table->open_arcs + kind * ((size_t)question->kinds->count + 1); arc->length < LANES;
         arc++) {
        double value = own + walk_behind(table, arc->to * table->stride + cell + arc->length, kind);
        if (value >= table->second[at]) continue;
        table->second[at] = value < table->best[at] ? table->best[at] : value;
        if (value < table->best[at]) table->best[at] = value, table->next[at] = arc->to;
    }
}

void fill_walks(Walks *table, const Question *question) {
    table->cells = (int)(question->slot->latest_end / table->grid) + 1;
    open_kinds(table, question);
    for (int base = (table->cells - 1) / LANES * LANES; base >= 0 && table->open_count; base -= LANES) {
        follow_long_arcs(table, question, base);
        for (int cell = base + LANES - 1; cell >= base; cell--)
            for (int i = 0; i < table->hasty_count; i++)
                follow_short_arcs(table, question, table->hasty[i], cell);
    }
}

int walk_branches(const Walks *table, const Question *question, const Branch *last, const int64_t *left,
                  double limit, Branch *branches) {
    const Kinds *kinds = question->kinds;
    int count = 0;
    for (int i = 0; i < table->open_count; i++) {
        int kind = table->open[i];
        Ticks end = last->end + setup_ahead(question, last->kind, kind) + kinds->duration[kind];
        if (!left[kind] || end > question->slot->latest_end) continue;
        Ticks cell = table->grid == 1 ? end : end / table->grid;
        size_t at = kind * table->stride + cell;
        if (table->best[at] >= limit) continue;
        int next = (int)table->next[at];
        double bound = next != NO_KIND && !left[next] ? table->second[at] : table->best[at];
        bound += (double)kinds->weight[kind] * (double)(end - cell * table->grid);
        if (bound < limit) branches[count++] = (Branch){bound, end, kind, 0};
    }
    return count;
}

/* How the best walk goes on behind `last`, whose end is in cells, without going back to `earlier`. */
static Branch best_step(const Walks *table, const Question *question, Branch last, int earlier) {
    const Kinds *kinds = question->kinds;
    bool opens = last.kind == NO_KIND;
    bool closes = opens || last.end <= table->last_closing[last.kind];
    Branch step = {closes ? 0 : INFINITY, 0, NO_KIND, 0};
    for (int i = 0; i < table->open_count; i++) {
        int kind = table->open[i];
        Ticks cell =
            last.end + (setup_ahead(question, last.kind, kind) + kinds->duration[kind]) / table->grid;
        if (cell >= table->cells || (question->demand[kind] == 1 && (kind == last.kind || kind == earlier)))
            continue;
        size_t at = kind * table->stride + cell;
        double value = opens ? table->best[at] : walk_behind(table, at, last.kind);
        if (value < step.bound) step = (Branch){value, cell, kind, 0};
    }
    return step;
}

double trace_walk(const Walks *table, const Question *question, double *usage) {
    Branch step = best_step(table, question, (Branch){0, 0, NO_KIND, 0}, NO_KIND);
    double least = step.bound;
    for (int earlier = NO_KIND; step.kind != NO_KIND;) {
        Branch last = step;
        usage[last.kind] += (double)question->slot->count;
        step = best_step(table, question, last, earlier);
        earlier = last.kind;
    }
    return least;
}
