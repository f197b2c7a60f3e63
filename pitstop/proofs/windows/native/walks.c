#include "walks.h"

#include <limits.h>
#include <math.h>

Walks new_walks(Arena *arena, const Kinds *kinds, Ticks grid, int most_cells) {
    size_t count = kinds->count, stride = most_cells + 2 * LANES;
    Walks table = {.grid = grid,
                   .length = TAKE(arena, int, count *count),
                   .shortest_into = TAKE(arena, int, count),
                   .short_arcs = TAKE(arena, int, count *(count + 1)),
                   .open = TAKE(arena, int, count),
                   .targets = TAKE(arena, Target, count),
                   .stride = stride,
                   .best = TAKE(arena, double, count *stride),
                   .next = TAKE(arena, double, count *stride),
                   .second = TAKE(arena, double, count *stride),
                   .hasty = TAKE(arena, int, count),
                   .last_closing = TAKE(arena, int, count),
                   .barred = TAKE(arena, double, count)};
    if (arena->failed) return table;
    for (size_t to = 0; to < count; to++) table.shortest_into[to] = most_cells;
    for (size_t from = 0; from < count; from++) {
        int *short_arc = table.short_arcs + from * (count + 1);
        for (size_t to = 0; to < count; to++) {
            int length =
                (int)min64((kinds->passage[from * count + to] + kinds->duration[to]) / grid, most_cells);
            table.length[from * count + to] = length;
            if (length < LANES) *short_arc++ = (int)to;
            else if (length < table.shortest_into[to]) table.shortest_into[to] = length;
        }
        *short_arc = NO_KIND;
    }
    return table;
}

/* Each row ends with cells that cannot be reached. Returns the first cell in which a job can end. */
static int open_kinds(Walks *table, const Question *question) {
    const Kinds *kinds = question->kinds;
    Ticks first_end = NEVER;
    table->open_count = table->hasty_count = 0;
    for (int kind = 0; kind < kinds->count; kind++) {
        if (!question->demand[kind]) continue;
        table->targets[table->open_count] = (Target){INFINITY, kind};
        table->open[table->open_count++] = kind;
        table->barred[kind] = question->demand[kind] == 1 ? kind : INT_MIN;
        if (table->short_arcs[kind * ((size_t)kinds->count + 1)] != NO_KIND)
            table->hasty[table->hasty_count++] = kind;
        first_end = min64(first_end, setup_ahead(question, NO_KIND, kind) + kinds->duration[kind]);
        Ticks latest = min64(question->slot->latest_end, question->slot->room - kinds->before[kind]);
        table->last_closing[kind] = latest < 0 ? -1 : (int)(latest / table->grid);
        for (size_t at = kind * table->stride + table->cells, end = at + 2 * LANES; at < end; at++)
            table->best[at] = table->second[at] = INFINITY;
    }
    return (int)min64(first_end / table->grid, table->cells);
}

/* By insertion, as the order changes little from one base to the next. */
static void sort_targets(Walks *table, int base) {
    Target *targets = table->targets;
    for (int i = 0; i < table->open_count; i++) {
        int kind = targets[i].kind, place = i;
        double least =
            table->best[kind * table->stride + min64(base + table->shortest_into[kind], table->cells)];
        for (; place && targets[place - 1].least > least; place--) targets[place] = targets[place - 1];
        targets[place] = (Target){least, kind};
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
   A later walk is never better, so once a target cannot be second in the last cell, none behind it counts. */
WIDEST_VECTORS static void follow_long_arcs(Walks *table, const Question *question, int base) {
    const Vector zero = {0}, cell = (Vector){0, 1, 2, 3} + base, never = zero + INFINITY;
    const Target *end = table->targets + table->open_count;
    for (int i = 0; i < table->open_count; i++) {
        int kind = table->open[i], itself = question->demand[kind] == 1 ? kind : NO_KIND;
        const int *lengths = table->length + (size_t)kind * question->kinds->count;
        Vector best = CHOOSE(cell <= (double)table->last_closing[kind], zero, never);
        Vector second = never, next = zero + NO_KIND, barred = zero + table->barred[kind];
        for (const Target *to = table->targets; to < end && to->least < second[LANES - 1]; to++) {
            if (lengths[to->kind] < LANES || to->kind == itself) continue;
            size_t at = to->kind * table->stride + min64(base + lengths[to->kind], table->cells);
            Vector value = CHOOSE(VECTOR_AT(table->next + at) == barred, VECTOR_AT(table->second + at),
                                  VECTOR_AT(table->best + at));
            Vector worse = CHOOSE(value < best, best, value);
            second = CHOOSE(worse < second, worse, second);
            next = CHOOSE(value < best, zero + to->kind, next);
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
    size_t count = question->kinds->count;
    for (const int *to = table->short_arcs + kind * (count + 1); *to != NO_KIND; to++) {
        if (question->demand[*to] <= (*to == kind)) continue;
        double value =
            own + walk_behind(table, *to * table->stride + cell + table->length[kind * count + *to], kind);
        if (value >= table->second[at]) continue;
        table->second[at] = value < table->best[at] ? table->best[at] : value;
        if (value < table->best[at]) table->best[at] = value, table->next[at] = *to;
    }
}

void fill_walks(Walks *table, const Question *question) {
    table->cells = (int)(question->slot->latest_end / table->grid) + 1;
    int first_cell = open_kinds(table, question);
    for (int base = (table->cells - 1) / LANES * LANES; base >= 0 && base + LANES > first_cell;
         base -= LANES) {
        sort_targets(table, base);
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
