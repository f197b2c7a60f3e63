#include "pricer.h"

#include <math.h>
#include <string.h>

#include "random.h"

#define SEEN_SIZE (1 << 18)
#define STEPS_PER_POLL 4096

typedef struct {
    Pricer *pricer;
    const Question *question;
    Wish *wish;
    Columns *columns;
    const Control *control;
    double limit, least;
    int64_t kept; /* the column of the best window with the present first job */
} Search;

/* The start of a window. */
typedef struct {
    Branch last;
    int length;
    int64_t cost;
    double value;
    Key key;
} Opening;

void open_pricer(Pricer *pricer, const Kinds *kinds, Ticks grid, int cells, int places, int depth) {
    Arena *arena = &pricer->arena;
    pricer->kinds = *kinds;
    if (kinds->has_setups) pricer->walks = new_walks(arena, kinds, grid, cells);
    else pricer->knapsack = new_knapsack(arena, grid, places, cells);
    pricer->rivals = find_rivals(arena, kinds);
    pricer->demand = TAKE(arena, int64_t, kinds->count);
    pricer->left = TAKE(arena, int64_t, kinds->count);
    pricer->path = TAKE(arena, int, depth + 1);
    pricer->branches = TAKE(arena, Branch, (size_t)(depth + 1) * kinds->count);
    pricer->keys = TAKE(arena, Key, 2 * kinds->count);
    pricer->seen = TAKE(arena, Seen, kinds->has_setups ? SEEN_SIZE : 0);
    Random random = {0};
    for (int i = 0; i < 2 * kinds->count && !arena->failed; i++) {
        pricer->keys[i].low = random_bits(&random);
        pricer->keys[i].high = random_bits(&random);
    }
}

Question pose(Pricer *pricer, const Slot *slot, const double *price, const int64_t *demand, double slack) {
    const Kinds *kinds = &pricer->kinds;
    Question question = {kinds, slot, price, pricer->demand};
    bool any_gains = false;
    for (int kind = 0; kind < kinds->count; kind++) {
        bool gains = demand[kind] && job_value(&question, kind, kinds->duration[kind]) < slack;
        pricer->demand[kind] = gains || !kinds->dispensable[kind] ? demand[kind] : 0;
        any_gains |= gains;
    }
    if (any_gains) drop_outdone(&pricer->rivals, &question, slack, pricer->demand);
    else memset(pricer->demand, 0, kinds->count * sizeof(int64_t));
    if (kinds->has_setups) fill_walks(&pricer->walks, &question);
    else fill_knapsack(&pricer->knapsack, &question);
    return question;
}

double trace(const Pricer *pricer, const Question *question, double *usage) {
    if (pricer->kinds.has_setups) return trace_walk(&pricer->walks, question, usage);
    return trace_knapsack(&pricer->knapsack, question, usage);
}

static Key plus(Key a, Key b) { return (Key){a.low + b.low, a.high + b.high}; }

static Seen *place_of(const Pricer *pricer, Key key, bool *known) {
    Seen *seen = &pricer->seen[key.low % SEEN_SIZE];
    *known = seen->key.low == key.low && seen->key.high == key.high;
    return seen;
}

/* Whether the same jobs were already searched on from, with the same last one, no later and no dearer. */
static bool is_beaten(const Pricer *pricer, const Opening *at) {
    if (!pricer->kinds.has_setups || at->length < 3) return false;
    bool known;
    Key key = plus(at->key, pricer->keys[pricer->kinds.count + at->last.kind]);
    Seen *seen = place_of(pricer, key, &known);
    if (known && seen->cost <= at->cost && seen->end_or_column <= at->last.end) return true;
    *seen = (Seen){key, at->cost, at->last.end};
    return false;
}

/* Writes over a column: the last one, a new one behind it, or one of the same length. */
static void write_column(Search *search, const Opening *at, int64_t column) {
    Columns *columns = search->columns;
    if (column == columns->most || columns->offset[column] + at->length > columns->most_members) {
        search->wish->steps = -1;
        return;
    }
    columns->count = max64(columns->count, column + 1);
    columns->slot[column] = search->wish->slot_number;
    columns->cost[column] = at->cost;
    columns->offset[column + 1] = columns->offset[column] + at->length;
    for (int i = 0; i < at->length; i++)
        columns->members[columns->offset[column] + i] = search->pricer->path[i];
}

/* Of several orders of the same jobs, the cheapest will do. */
static void list_window(Search *search, const Opening *at) {
    int64_t column = search->columns->count;
    if (search->pricer->kinds.has_setups) {
        bool known;
        Seen *seen = place_of(search->pricer, at->key, &known);
        if (known && seen->cost <= at->cost) return;
        if (known) column = seen->end_or_column;
        *seen = (Seen){at->key, at->cost, column};
    }
    write_column(search, at, column);
}

static void close_window(Search *search, const Opening *at) {
    const Question *question = search->question;
    if (at->value >= search->limit) return;
    if (at->last.end + question->kinds->before[at->last.kind] > question->slot->room) return;
    search->least = fmin(search->least, at->value);
    if (search->wish->openers) {
        search->limit = at->value - search->wish->tolerance;
        write_column(search, at, search->kept);
    } else list_window(search, at);
}

static int list_branches(const Search *search, const Opening *at, Branch *branches) {
    const Pricer *pricer = search->pricer;
    double limit = search->limit - at->value;
    if (!pricer->kinds.has_setups)
        return knapsack_branches(&pricer->knapsack, search->question, &at->last, limit, branches);
    return walk_branches(&pricer->walks, search->question, &at->last, pricer->left, limit, branches);
}

/* Removes and returns the branch of least bound. Most are pruned before their turn, so none are sorted. */
static Branch take_best(Branch *branches, int *count) {
    int best = 0;
    for (int i = 1; i < *count; i++)
        if (branches[i].bound < branches[best].bound) best = i;
    Branch taken = branches[best];
    branches[best] = branches[--*count];
    return taken;
}

static bool takes_step(Search *search) {
    if (--search->wish->steps % STEPS_PER_POLL == 0 && should_stop(search->control)) search->wish->steps = -1;
    return search->wish->steps >= 0;
}

/* Jobs of one duration run heaviest first in every optimal schedule. So a window that has one heavier than
   the kind ahead has all of that kind too. */
static bool skips_a_job(const Pricer *pricer, int length, int kind) {
    int ahead = (int)pricer->kinds.ahead[kind];
    bool has_heavier = false, has_ahead = false;
    for (int i = 0; i < length && ahead != NO_KIND; i++) {
        int member = pricer->path[i];
        has_heavier |= member < ahead && pricer->kinds.duration[member] == pricer->kinds.duration[kind];
        has_ahead |= member == ahead;
    }
    return has_heavier && (!has_ahead || pricer->left[ahead]);
}

static void follow(Search *search, const Opening *from, Branch branch, Branch *branches) {
    Pricer *pricer = search->pricer;
    const Question *question = search->question;
    int kind = branch.kind;
    Opening at = {branch, from->length + 1,
                  from->cost + pricer->kinds.weight[kind] * (question->slot->start + branch.end),
                  from->value + job_value(question, kind, branch.end), plus(from->key, pricer->keys[kind])};
    if (!takes_step(search) || is_beaten(pricer, &at)) return;
    if (!search->wish->openers && skips_a_job(pricer, from->length, kind)) return;
    pricer->path[from->length] = kind;
    pricer->left[kind]--;
    close_window(search, &at);
    for (int count = list_branches(search, &at, branches); count && search->wish->steps >= 0;) {
        Branch next = take_best(branches, &count);
        if (at.value + next.bound >= search->limit) break;
        follow(search, &at, next, branches + count);
    }
    pricer->left[kind]++;
}

double search(Pricer *pricer, const Question *question, Wish *wish, Columns *columns,
              const Control *control) {
    Search state = {pricer, question, wish, columns, control, wish->limit, wish->limit, 0};
    memcpy(pricer->left, question->demand, pricer->kinds.count * sizeof(int64_t));
    /* A new key for the empty window outdates all that was seen. */
    Random random = {~++pricer->searches};
    Opening empty = {{0, 0, NO_KIND, -1}, 0, question->slot->fee, (double)question->slot->fee, {0, 0}};
    empty.key.low = random_bits(&random);
    empty.key.high = random_bits(&random);
    int count = list_branches(&state, &empty, pricer->branches);
    for (int tried = 0; count; tried++) {
        Branch opener = take_best(pricer->branches, &count);
        if (wish->openers) {
            state.limit = tried < wish->openers ? wish->limit : state.least - wish->tolerance;
            /* Behind the wished openers, better windows replace each other. */
            if (tried <= wish->openers) state.kept = columns->count;
        }
        if (empty.value + opener.bound >= state.limit) break;
        follow(&state, &empty, opener, pricer->branches + count);
        if (wish->steps < 0) return fmin(state.least, empty.value + opener.bound);
    }
    return state.least;
}
