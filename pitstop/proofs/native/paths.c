#include "paths.h"

#include <math.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
#define WITH_VECTOR_CODE __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WITH_VECTOR_CODE
#endif
/* Keeps a loop whole, which is how compilers turn it into vector code. */
#define EACH_LANE _Pragma("GCC unroll 1") for (int lane = 0; lane < LANES; lane++)

#define BLOCKS_PER_POLL 64

typedef struct {
    const Network *network;
    const Market *market;
    size_t stride;
    double *paid;  /* by column: the price of working without a break until then */
    double *costs; /* by activity and lane, for the block at hand */
    double *best;  /* by state and column: the cheapest way to be there by then */
} Table;

static inline double lesser(double a, double b) { return a < b ? a : b; }

static size_t stride_of(const Network *network) { return (size_t)network->column_count + 2 * LANES; }

size_t scratch_size(const Network *network) {
    return stride_of(network) * (size_t)(1 + network->state_count) + (size_t)network->activity_count * LANES;
}

static inline bool may_end(const Activity *activity, int column) {
    return activity->first < column + LANES && column <= activity->last;
}

/* What the activity costs if it ends in this column or one of the next. */
static inline void price_activity(const Table *table, const Activity *activity, int column,
                                  double *restrict costs) {
    const Network *network = table->network;
    double weight = 0, due = 0, lateness = 0, prize = 0;
    if (activity->job != NO_JOB) {
        weight = network->weight[activity->job], due = network->due[activity->job];
        lateness = network->lateness[activity->job], prize = table->market->prize[activity->job];
    }
    int64_t worked = activity->work ? activity->length : 0;
    double rest = (double)(activity->work - worked * network->grain), fit = (double)activity->fit;
    int first = (int)activity->first - column, last = (int)activity->last - column;
    const double *time = network->time + column, *price = table->market->price + column;
    const double *room = network->rooms + activity->room * (network->column_count + LANES) + column;
    const double *paid = table->paid + column, *paid_before = paid - worked;
    EACH_LANE {
        double late = time[lane] - due > lateness ? time[lane] - due : lateness;
        costs[lane] = weight * late - prize + (paid[lane] - paid_before[lane]) + rest * price[lane];
    }
    EACH_LANE costs[lane] = room[lane] >= fit ? costs[lane] : INFINITY;
    if (first > 0 || last < LANES)
        EACH_LANE costs[lane] = lane < first || lane > last ? INFINITY : costs[lane];
}

/* The cost of being in the state from the column before. Only a cleared machine, or one that has finished,
   gets past a stop that resets the setup. */
static inline double carried(const Table *table, int state, int column) {
    const Network *network = table->network;
    const double *before = table->best + state * table->stride + column - 1;
    if (!network->barrier[column] || state == network->state_count - 1) return *before;
    return state == network->cleared + 1 ? lesser(*before, *(before - table->stride)) : INFINITY;
}

/* No job is shorter than `width`, so it starts in an earlier block. Lanes beyond that are overwritten later.
 */
WITH_VECTOR_CODE static void fill_block(const Table *table, int column, int width) {
    const Network *network = table->network;
    for (int i = 0; i < network->activity_count; i++)
        if (may_end(&network->activities[i], column))
            price_activity(table, &network->activities[i], column, table->costs + i * LANES);
    const Arc *arc = network->arcs, *end = arc + network->arc_count;
    for (int state = 0; state < network->state_count; state++) {
        double least[LANES], *own = table->best + state * table->stride + column;
        __builtin_prefetch(own + 3 * LANES, 1);
        double idle = carried(table, state, column);
        EACH_LANE least[lane] = INFINITY;
        for (; arc < end && arc->to == state; arc++) {
            const Activity *activity = &network->activities[arc->activity];
            if (!may_end(activity, column)) continue;
            const double *before = table->best + arc->from * table->stride + column - activity->length;
            const double *costs = table->costs + arc->activity * LANES;
            EACH_LANE least[lane] = lesser(before[lane] + costs[lane], least[lane]);
        }
        for (int lane = 0; lane < width; lane++) own[lane] = idle = lesser(least[lane], idle);
    }
}

static const Arc *first_arc_into(const Network *network, int state) {
    int low = 0, high = network->arc_count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (network->arcs[middle].to < state) low = middle + 1;
        else high = middle;
    }
    return network->arcs + low;
}

/* The arc by which the cheapest path came. */
static const Arc *way_into(const Table *table, int state, int column) {
    const Network *network = table->network;
    const Arc *way = NULL, *end = network->arcs + network->arc_count;
    double least = INFINITY, costs[LANES];
    for (const Arc *arc = first_arc_into(network, state); arc < end && arc->to == state; arc++) {
        const Activity *activity = &network->activities[arc->activity];
        if (!may_end(activity, column)) continue;
        price_activity(table, activity, column, costs);
        double cost = table->best[arc->from * table->stride + column - activity->length] + costs[0];
        if (cost < least) least = cost, way = arc;
    }
    return way;
}

static void trace_back(const Table *table) {
    const Network *network = table->network;
    int state = network->state_count - 1, column = network->column_count - 1;
    while (state > 0) {
        const double *own = table->best + state * table->stride + column;
        if (carried(table, state, column) <= *own) {
            state -= own[-1] > *own;
            column--;
            continue;
        }
        const Arc *arc = way_into(table, state, column);
        const Activity *activity = &network->activities[arc->activity];
        if (activity->job != NO_JOB) table->market->runs[activity->job]++;
        if (activity->work) {
            table->market->work[column] += (double)(activity->work - activity->length * network->grain);
            for (int i = 0; i < activity->length; i++)
                table->market->work[column - i] += (double)network->grain;
        }
        state = (int)arc->from, column -= (int)activity->length;
    }
}

static Table lay_out(const Network *network, const Market *market, double *scratch) {
    size_t stride = stride_of(network);
    double *costs = scratch + stride, *best = costs + network->activity_count * LANES + LANES;
    Table table = {network, market, stride, scratch + LANES, costs, best};
    table.paid[-1] = 0;
    for (int column = 0; column < network->column_count; column++)
        table.paid[column] = table.paid[column - 1] + market->price[column] * (double)network->grain;
    for (int state = 0; state < network->state_count; state++)
        (best + state * stride)[-1] = state ? INFINITY : 0;
    return table;
}

double cheapest_path(const Network *network, const Market *market, double *scratch, const Control *control) {
    Table table = lay_out(network, market, scratch);
    int shortest = LANES, count = network->column_count;
    for (int i = 0; i < network->activity_count; i++)
        if (network->activities[i].job != NO_JOB)
            shortest = (int)min64(shortest, network->activities[i].length);
    for (int column = 0, block = 0, width; column < count; column += width, block++) {
        if (block % BLOCKS_PER_POLL == 0 && should_stop(control)) return NAN;
        width = 1;
        while (width < shortest && column + width < count && !network->barrier[column + width]) width++;
        fill_block(&table, column, width);
    }
    trace_back(&table);
    return table.best[(network->state_count - 1) * table.stride + count - 1];
}
