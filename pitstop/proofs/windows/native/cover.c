#include "cover.h"

#include <math.h>

#define STEPS_PER_POLL 100000
/* Room for the lists along one path, in lists of full length, and the longest path that the stack can take.
 */
#define LISTS 16
#define MOST_DEPTH 2000

typedef struct {
    int row, copies;
} Entry;

typedef struct {
    const Entry *entries, *end;
    double excess, share; /* `share` is the excess for each unit of the exact rows */
} Column;

typedef struct {
    const CoverTask *task;
    const Control *control;
    Column *columns;
    int *left, *holders; /* by row */
    double *least_share; /* by row */
    const int *lists_end;
    int64_t *uses;
    int64_t steps, next_poll;
} Cover;

static void take(Cover *cover, int column, int times) {
    for (const Entry *entry = cover->columns[column].entries; entry < cover->columns[column].end; entry++)
        cover->left[entry->row] -= times * entry->copies;
    cover->uses[column] += times;
}

static bool holds(const Column *column, int row) {
    for (const Entry *entry = column->entries; entry < column->end; entry++)
        if (entry->row == row) return true;
    return false;
}

/* Copies the columns that can still be taken, counts them by row, and returns their end. */
static int *sift(Cover *cover, const int *from, const int *end, int *to, double budget) {
    for (int row = 0; row < cover->task->row_count; row++) cover->holders[row] = 0;
    cover->steps += end - from + cover->task->row_count / 4;
    for (; from < end; from++) {
        if (*from < 0) continue;
        const Column *column = &cover->columns[*from];
        if (column->excess > budget) continue;
        const Entry *entry = column->entries;
        while (entry < column->end && entry->copies <= cover->left[entry->row]) entry++;
        if (entry < column->end) continue;
        *to++ = *from;
        for (entry = column->entries; entry < column->end; entry++)
            if (!cover->holders[entry->row]++ || column->share < cover->least_share[entry->row])
                cover->least_share[entry->row] = column->share;
    }
    return to;
}

/* The open row with the fewest columns, or -1 if all are used up. `least` is the excess that they will add.
 */
static int tightest_row(const Cover *cover, double *least) {
    int tightest = -1;
    *least = 0;
    for (int row = 0; row < cover->task->exact_rows; row++) {
        if (!cover->left[row]) continue;
        *least += cover->holders[row] ? cover->left[row] * cover->least_share[row] : INFINITY;
        if (tightest < 0 || cover->holders[row] < cover->holders[tightest]) tightest = row;
    }
    return tightest;
}

static bool must_give_up(Cover *cover) {
    if (cover->steps < cover->next_poll) return false;
    cover->next_poll = cover->steps + STEPS_PER_POLL;
    return cover->steps > cover->task->steps || should_stop(cover->control);
}

/* Goes on with the columns from `from` to `list`, behind which it writes its own list. */
static CoverVerdict search(Cover *cover, const int *from, int *list, double budget, int depth) {
    if (must_give_up(cover) || depth > MOST_DEPTH || list - from > cover->lists_end - list)
        return COVER_UNDECIDED;
    double least;
    int *end = sift(cover, from, list, list, budget), row = tightest_row(cover, &least);
    if (row < 0) return COVER_FOUND;
    if (least > budget) return COVER_IMPOSSIBLE;
    for (int *at = list; at < end; at++) {
        if (!holds(&cover->columns[*at], row)) continue;
        take(cover, *at, 1);
        CoverVerdict verdict = search(cover, list, end, budget - cover->columns[*at].excess, depth + 1);
        if (verdict != COVER_IMPOSSIBLE) return verdict;
        take(cover, *at, -1);
        *at = -1; /* every cover with this column has now been tried */
    }
    return COVER_IMPOSSIBLE;
}

static Column read_column(const CoverTask *task, int column, Entry *entries) {
    int64_t units = 0;
    for (int64_t at = task->offset[column]; at < task->offset[column + 1]; at++) {
        entries[at] = (Entry){(int)task->row[at], (int)task->copies[at]};
        units += task->row[at] < task->exact_rows ? task->copies[at] : 0;
    }
    double excess = task->excess[column];
    return (Column){entries + task->offset[column], entries + task->offset[column + 1], excess,
                    units ? excess / (double)units : 0};
}

CoverVerdict cover(Arena *arena, const CoverTask *task, int64_t *uses, const Control *control) {
    size_t room = (size_t)LISTS * task->column_count + 1000000;
    int *lists = TAKE(arena, int, room);
    Entry *entries = TAKE(arena, Entry, task->offset[task->column_count]);
    Cover state = {.task = task,
                   .control = control,
                   .columns = TAKE(arena, Column, task->column_count),
                   .left = TAKE(arena, int, task->row_count),
                   .holders = TAKE(arena, int, task->row_count),
                   .least_share = TAKE(arena, double, task->row_count),
                   .uses = uses};
    if (arena->failed) return COVER_UNDECIDED;
    state.lists_end = lists + room;
    for (int row = 0; row < task->row_count; row++) state.left[row] = (int)task->supply[row];
    for (int column = 0; column < task->column_count; column++) {
        state.columns[column] = read_column(task, column, entries);
        lists[column] = column;
    }
    return search(&state, lists, lists + task->column_count, task->budget, 0);
}
