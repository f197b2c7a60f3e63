/* Prices every way to trade a handful of jobs between two windows, and proposes the best.

   In Smith's order two jobs of a window cost min(w1 p2, w2 p1) together, so the price of a trade is a term
   for each job that moves and one for each pair of them. The table of all trades has a row for each subset
   that leaves with the chosen job, and a column for each subset that comes back. Its loops have fixed lengths
   so that compilers turn them into vector code, and single precision will do for a proposal. */
#include <assert.h>

#include "flow.h"
#include "moves.h"

enum { SIDE = 4, HANDFUL = 2 * SIDE, ROWS = 1 << (SIDE - 1), COLUMNS = 1 << SIDE };
#define BARRED 1e36f

/* Whether a subset holds each member. */
static const float HOLDS[SIDE][COLUMNS] = {{0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1},
                                           {0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1},
                                           {0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1},
                                           {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1}};

/* The source's jobs, of which the last is the chosen one, and then the target's. */
enum { CHOSEN = SIDE - 1 };
typedef struct {
    Window *windows[2];
    int position[HANDFUL]; /* -1 for a vacant place */
    float price[HANDFUL];  /* of moving it alone, overflow aside */
    float weight[HANDFUL];
    float growth[2][HANDFUL]; /* of each window's load when it moves */
} Handful;

typedef float Table[ROWS][COLUMNS];

/* How many of the window's jobs are more urgent. */
static int rank_in(const Window *window, double urgency) {
    int low = 0, count = window->summary.count;
    for (; count > 1; count -= count / 2)
        low += window->entries[low + count / 2 - 1].urgency > urgency ? count / 2 : 0;
    return low + (count && window->entries[low].urgency > urgency);
}

/* What a job costs in a window, between the entries `ahead` and `behind` - 1. */
static double cost_at(const Packing *packing, const Window *window, int job, int ahead, int behind) {
    if (window == packing->pool) return 0;
    Ticks duration = duration_in(window, job);
    if (packing->aim != AIM_COMPLETION) return (double)(duration - packing->shortest[job]);
    double delayed = window->summary.weight - window->entries[behind - 1].weight + window->weight_behind;
    return packing->weight[job] * (double)(window->start + window->entries[ahead - 1].end + duration) +
           delayed * (double)duration;
}

/* In a flow shop, a visit is priced at the best time that the other window could give it. */
static double overlap_change(const Packing *packing, const Window *to, int visit) {
    Ticks now = packing->flow->runs[visit].start;
    Ticks latest = to->start + max64(0, min64(to->limit, to->capacity) - duration_in(to, visit));
    return overlap_price(packing, to, visit, to->start, latest) - overlap_price(packing, to, visit, now, now);
}

static void take(const Packing *packing, Handful *handful, int place, int position) {
    int side = place >= SIDE;
    const Window *from = handful->windows[side], *to = handful->windows[!side];
    int job = from->entries[position].job;
    Ticks duration = duration_in(to, job);
    if (!duration) return;
    int rank = packing->aim == AIM_COMPLETION ? rank_in(to, packing->weight[job] / (double)duration) : 0;
    handful->position[place] = position;
    handful->price[place] =
        (float)(cost_at(packing, to, job, rank, rank) - cost_at(packing, from, job, position, position + 1));
    if (packing->flow) handful->price[place] = (float)overlap_change(packing, to, job);
    handful->weight[place] = (float)packing->weight[job];
    handful->growth[side][place] = (float)-duration_in(from, job);
    handful->growth[!side][place] = (float)duration;
}

static void vacate(Handful *handful, int place) {
    handful->position[place] = -1;
    handful->price[place] = BARRED;
}

/* In a long window, the jobs worth moving are mostly those at the end that faces the other window. */
static int choose_position(const Window *source, const Window *target, Random *random) {
    int count = source->summary.count;
    if (count <= 2 * HANDFUL || random_below(random, 2)) return random_below(random, count);
    int depth = random_distance(random, count);
    return target->start < source->start ? depth - 1 : count - depth;
}

/* Takes up to `most` of `count` positions that follow `first` in a circle, starting anywhere. */
static void take_some(const Packing *packing, Handful *handful, int place, int most, int first, int count,
                      Random *random) {
    int size = handful->windows[place >= SIDE]->summary.count;
    for (int left = count; left > 0 && most > 0; left--, first++) {
        if (left > most && random_below(random, left) >= most) continue;
        take(packing, handful, place++, (first + size) % size);
        most--;
    }
}

static bool are_alike(const Handful *handful, int one, int other) {
    return handful->weight[one] == handful->weight[other] &&
           handful->growth[0][one] == -handful->growth[0][other] &&
           handful->growth[1][one] == -handful->growth[1][other];
}

static bool choose_handful(const Packing *packing, Handful *handful, Random *random) {
    const Window *source = handful->windows[0], *target = handful->windows[1];
    for (int place = 0; place < HANDFUL; place++) vacate(handful, place);
    int chosen = choose_position(source, target, random);
    take(packing, handful, CHOSEN, chosen);
    if (handful->position[CHOSEN] < 0) return false;

    int others = source->summary.count - 1, count = target->summary.count;
    int near = (int)min64(others, HANDFUL), first = chosen + 1;
    if (others > near && random_below(random, 2)) first = chosen - near;
    take_some(packing, handful, 0, SIDE - 1, first, near, random);
    near = (int)min64(count, HANDFUL), first = 0;
    if (count > near && packing->aim == AIM_COMPLETION && target != packing->pool && random_below(random, 2))
        first =
            (int)max64(0, min64(count - near, rank_in(target, source->entries[chosen].urgency) - near / 2));
    else if (count > near) first = random_below(random, count);
    take_some(packing, handful, SIDE, SIDE, first, near, random);

    /* Trades that change nothing would be cheapest, and hide the rest: like for like, and all for all. */
    for (int place = SIDE; place < HANDFUL; place++)
        if (!packing->flow && are_alike(handful, CHOSEN, place)) vacate(handful, place);
    if (others < SIDE && count <= SIDE && others + count) {
        int spared = random_below(random, others + count);
        vacate(handful, spared < others ? spared : SIDE + spared - others);
    }
    return true;
}

static inline void sum_subsets(const float *terms, float *sums) {
    for (int i = 0; i < COLUMNS; i++)
        sums[i] =
            terms[0] * HOLDS[0][i] + terms[1] * HOLDS[1][i] + terms[2] * HOLDS[2][i] + terms[3] * HOLDS[3][i];
}

/* What moving two jobs costs beyond moving each alone. */
static void price_pairs(const Packing *packing, const Handful *handful, float pairs[HANDFUL][HANDFUL]) {
    const float *weight = handful->weight;
    const Line *line = handful->windows[0]->line;
    float shifts = line->flexible && line == handful->windows[1]->line;
    for (int side = 0; side < 2; side++) {
        if (handful->windows[side] == packing->pool) continue;
        float duration[HANDFUL];
        for (int i = 0; i < HANDFUL; i++) duration[i] = fabsf(handful->growth[side][i]);
        for (int i = 0; i < HANDFUL; i++)
            for (int j = 0; j < HANDFUL; j++) {
                float ahead = weight[i] * duration[j], behind = weight[j] * duration[i];
                pairs[i][j] += (ahead < behind ? ahead : behind) - shifts * (ahead + behind) / 2;
            }
    }
}

static void price_one_side(const Handful *handful, float pairs[HANDFUL][HANDFUL], int first, float *prices) {
    sum_subsets(handful->price + first, prices);
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < i; j++)
            for (int k = 0; k < COLUMNS; k++)
                prices[k] += pairs[first + i][first + j] * (HOLDS[i][k] * HOLDS[j][k]);
}

static void fill_table(const Packing *packing, Handful *handful, Table table) {
    float pairs[HANDFUL][HANDFUL] = {{0}}, leaving[COLUMNS], coming[COLUMNS], crossing[SIDE][COLUMNS];
    const Line *line = handful->windows[0]->line;
    if (packing->aim == AIM_COMPLETION) {
        price_pairs(packing, handful, pairs);
        /* On a flexible line, a job does not wait for itself. */
        if (line->flexible && line == handful->windows[1]->line)
            for (int i = 0; i < HANDFUL; i++)
                handful->price[i] -= handful->weight[i] * fabsf(handful->growth[0][i]);
    }
    price_one_side(handful, pairs, 0, leaving);
    price_one_side(handful, pairs, SIDE, coming);
    for (int i = 0; i < SIDE; i++) sum_subsets(pairs[i] + SIDE, crossing[i]);
    for (int row = 0; row < ROWS; row++)
        for (int k = 0; k < COLUMNS; k++)
            table[row][k] = leaving[ROWS + row] + coming[k] - crossing[CHOSEN][k] -
                            HOLDS[0][row] * crossing[0][k] - HOLDS[1][row] * crossing[1][k] -
                            HOLDS[2][row] * crossing[2][k];
}

/* Adds the change in a strain's price, where `over` is negative while there is room. */
static void add_strain(Table table, const float *growth, const Strain *strain, Ticks over) {
    float leaving[COLUMNS], coming[COLUMNS], half = (float)strain->price / 2,
                                             before = 2 * (float)strain->excess;
    sum_subsets(growth, leaving);
    sum_subsets(growth + SIDE, coming);
    for (int row = 0; row < ROWS; row++)
        for (int k = 0; k < COLUMNS; k++) {
            float excess = (leaving[ROWS + row] + (float)over) + coming[k];
            table[row][k] += half * (excess + fabsf(excess) - before);
        }
}

static void add_strains(const Packing *packing, const Handful *handful, Table table) {
    for (int side = 0; side < 2; side++) {
        const Window *window = handful->windows[side];
        const Line *line = window->line;
        Ticks over = window->summary.load - min64(window->limit, window->capacity);
        add_strain(table, handful->growth[side], &window->overflow, over);
        if (line->flexible && line != handful->windows[!side]->line)
            add_strain(table, handful->growth[side], &line->overrun, line_end(line) - packing->goal);
    }
}

static float least_of(Table table) {
    float least[COLUMNS];
    for (int k = 0; k < COLUMNS; k++) least[k] = table[0][k];
    for (int row = 1; row < ROWS; row++)
        for (int k = 0; k < COLUMNS; k++) least[k] = table[row][k] < least[k] ? table[row][k] : least[k];
    for (int width = COLUMNS / 2; width; width /= 2)
        for (int k = 0; k < width; k++) least[k] = least[k + width] < least[k] ? least[k + width] : least[k];
    return least[0];
}

/* The places that move, as bits. Ties are broken at random, as packing has wide plateaus. */
static int find_trade(Table table, float price, Random *random) {
    int ties[ROWS * COLUMNS + 1], count = 0;
    for (int row = 0; row < ROWS; row++)
        for (int k = 0; k < COLUMNS; k++) {
            ties[count] = (ROWS + row) | k << SIDE;
            count += table[row][k] == price;
        }
    return ties[random_below(random, count)];
}

static void write_trade(const Handful *handful, int moving, Change *change) {
    int counts[2];
    for (int side = 0; side < 2; side++) {
        const Window *window = change->windows[side] = handful->windows[side];
        counts[side] = window->summary.count;
        for (int i = 0; i < counts[side]; i++) change->jobs[side][i] = window->entries[i].job;
    }
    for (int place = 0; place < HANDFUL; place++) {
        if (!(moving >> place & 1)) continue;
        int side = place >= SIDE, *job = &change->jobs[side][handful->position[place]];
        change->jobs[!side][counts[!side]++] = *job;
        *job = NO_JOB;
    }
    for (int side = 0; side < 2; side++) {
        int kept = 0, *jobs = change->jobs[side];
        for (int i = 0; i < counts[side]; i++) kept += (jobs[kept] = jobs[i]) != NO_JOB;
        change->summaries[side].count = kept;
    }
    change->window_count = 2;
}

bool propose_trade(const Packing *packing, Window *source, Window *target, Random *random, double allowance,
                   Change *change) {
    Handful handful = {.windows = {source, target}};
    if (source == target || !choose_handful(packing, &handful, random)) return false;
    Table table;
    fill_table(packing, &handful, table);
    add_strains(packing, &handful, table);
    float price = least_of(table);
    if (!(price <= allowance)) return false;
    write_trade(&handful, find_trade(table, price, random), change);
    assert(is_priced_right(packing, change, price, true));
    return true;
}
