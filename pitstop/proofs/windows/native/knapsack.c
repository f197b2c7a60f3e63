#include "knapsack.h"

#include <string.h>

Knapsack new_knapsack(Arena *arena, Ticks grid, int most_places, int most_cells) {
    return (Knapsack){grid, 0, TAKE(arena, int, most_places), TAKE(arena, double *, most_places + 1),
                      TAKE(arena, double, (size_t)(most_places + 1) * most_cells)};
}

/* Lets a job start in each of the first `starts` cells, and says whether that gains anything. */
WIDEST_VECTORS static bool offer_job(double *restrict row, const double *restrict without, int starts,
                                     int length, double value, double slope) {
    int64_t gains = 0;
    for (int cell = 0; cell < starts; cell++) {
        double with = value + slope * cell + without[cell + length];
        gains |= with < without[cell];
        row[cell] = with < without[cell] ? with : without[cell];
    }
    return gains;
}

static void list_places(Knapsack *table, const Question *question) {
    table->place_count = 0;
    for (int kind = 0; kind < question->kinds->count; kind++) {
        Ticks left = question->slot->latest_end, duration = question->kinds->duration[kind];
        for (int64_t copy = 0; copy < question->demand[kind] && duration <= left; copy++, left -= duration)
            table->kind[table->place_count++] = kind;
    }
}

void fill_knapsack(Knapsack *table, const Question *question) {
    list_places(table, question);
    int cells = (int)(question->slot->latest_end / table->grid) + 1;
    double *row = memset(table->rows, 0, cells * sizeof(double));
    table->rest[table->place_count] = row;
    for (int place = table->place_count - 1; place >= 0; place--) {
        int kind = table->kind[place];
        Ticks duration = question->kinds->duration[kind];
        int length = (int)(duration / table->grid), starts = cells - length;
        double slope = (double)question->kinds->weight[kind] * (double)table->grid;
        /* A job that gains nothing shares the row of the next, which keeps the table in the cache. */
        if (offer_job(row + cells, row, starts, length, job_value(question, kind, duration), slope)) {
            memcpy(row + cells + starts, row + starts, length * sizeof(double));
            row += cells;
        }
        table->rest[place] = row;
    }
}

int knapsack_branches(const Knapsack *table, const Question *question, const Branch *last, double limit,
                      Branch *branches) {
    int count = 0, first = last->place + 1;
    Ticks cell = last->end / table->grid;
    for (int place = first; place < table->place_count && table->rest[place][cell] < limit; place++) {
        int kind = table->kind[place];
        Ticks end = last->end + question->kinds->duration[kind];
        if (end > question->slot->latest_end || (place > first && kind == table->kind[place - 1])) continue;
        double bound = job_value(question, kind, end) + table->rest[place + 1][end / table->grid];
        if (bound < limit) branches[count++] = (Branch){bound, end, kind, place};
    }
    return count;
}

double trace_knapsack(const Knapsack *table, const Question *question, double *usage) {
    for (int place = 0, cell = 0; place < table->place_count; place++) {
        if (table->rest[place][cell] == table->rest[place + 1][cell]) continue;
        usage[table->kind[place]] += (double)question->slot->count;
        cell += (int)(question->kinds->duration[table->kind[place]] / table->grid);
    }
    return table->rest[0][0];
}
