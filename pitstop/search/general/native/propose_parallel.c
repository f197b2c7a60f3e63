/* Moves for parallel machines: two blocks of runs change places. An empty block is just a place. */
#include "propose.h"

#define LONGEST_BLOCK 15
#define LONGEST_BLOCK_ABROAD 7

typedef struct {
    int machine, from, to;
} Block;

static bool exchange_within(const Shop *shop, Block a, Block b, Move *move) {
    if (b.from < a.from || b.to < a.to) return exchange_within(shop, b, a, move);
    if (a.to > b.from || (a.to == b.from && (a.from == a.to || b.from == b.to))) return false;
    const Line *line = &shop->lines[a.machine];
    Edit *edit = begin_edit(move, a.machine);
    keep(edit, line, 1, a.from);
    keep(edit, line, b.from, b.to);
    keep(edit, line, a.to, b.from);
    keep(edit, line, a.from, a.to);
    keep(edit, line, b.to, line->count + 1);
    return true;
}

/* Puts the jobs of `guest` where `host` is, if they can run there. */
static bool replace(const Shop *shop, Block host, Block guest, Move *move) {
    const Line *line = &shop->lines[host.machine];
    const Slot *guests = shop->lines[guest.machine].slots;
    for (int i = guest.from; i < guest.to; i++)
        if (!line->station->duration[guests[i].job]) return false;
    Edit *edit = begin_edit(move, host.machine);
    keep(edit, line, 1, host.from);
    bring(edit, &guests[guest.from], guest.to - guest.from,
          host.from < host.to ? line->slots[host.from].mark : 0);
    keep(edit, line, host.to, line->count + 1);
    return true;
}

static bool exchange(const Shop *shop, Block a, Block b, Move *move) {
    if (a.from < first_free(&shop->lines[a.machine]) || b.from < first_free(&shop->lines[b.machine]))
        return false;
    if (a.machine != b.machine) return replace(shop, a, b, move) && replace(shop, b, a, move);
    bool is_nested = (a.from < b.from && b.to < a.to) || (b.from < a.from && a.to < b.to);
    return !is_nested && exchange_within(shop, a, b, move);
}

static Block draw_block(const Shop *shop, Random *random, int machine, int from, int longest) {
    const Line *line = &shop->lines[machine];
    int length = chance(random, line->station->has_setups ? 0.3 : 0.75) ? 1 : draw_span(random, longest);
    return (Block){machine, from, (int)min64(from + length, line->count + 1)};
}

/* Widens a block, or moves a place, to the edges of its families' batches. */
static Block whole_batches(const Shop *shop, Block block) {
    const Line *line = &shop->lines[block.machine];
    if (!line->station->has_setups) return block;
    bool is_place = block.from == block.to;
    while (is_same_family(line, block.from)) block.from--;
    while (!is_place && is_same_family(line, block.to)) block.to++;
    return (Block){block.machine, block.from, is_place ? block.from : block.to};
}

static int draw_predecessor(Proposer *proposer, int job) {
    return (int)proposer->predecessors[job * NEIGHBOURS + random_below(&proposer->random, NEIGHBOURS)];
}

static Ticks changeover_at(const Line *line, int earlier, int later) {
    return later > line->count ? 0
                               : changeover(line->station, line->slots[earlier].job, line->slots[later].job);
}

/* Ends the block where moving it to `place`, on its own line, adds the least setup. */
static Block with_best_end(const Line *line, Block block, int place, int longest) {
    int last = (int)min64(block.from + longest, place > block.from ? place - 1 : line->count + 1);
    Ticks least = NEVER;
    for (int to = block.to; to <= last; to++) {
        Ticks added = changeover_at(line, to - 1, place) + changeover_at(line, block.from - 1, to) -
                      changeover_at(line, to - 1, to);
        block.to = added < least ? to : block.to;
        least = min64(least, added);
    }
    return block;
}

/* Moves a block that starts with `job` behind one of its good predecessors. */
static bool propose_short_changeover(const Shop *shop, Proposer *proposer, int job, Move *move) {
    Random *random = &proposer->random;
    int ahead = draw_predecessor(proposer, job), machine = shop->machine_of[ahead],
        home = shop->machine_of[job];
    if (machine == NO_MACHINE) return false;
    const Line *line = &shop->lines[machine];
    Block place = {machine, shop->positions[ahead] + 1, shop->positions[ahead] + 1};
    Block block = draw_block(shop, random, home, shop->positions[job], shop->lines[home].count);
    if (machine == home)
        block =
            with_best_end(line, block, place.from, block.to - block.from + draw_span(random, LONGEST_BLOCK));
    return exchange(shop, block, place, move);
}

bool propose_parallel(const Shop *shop, Proposer *proposer, int job, Move *move) {
    const Instance *instance = shop->instance;
    Random *random = &proposer->random;
    if (proposer->predecessors && chance(random, 0.7))
        return propose_short_changeover(shop, proposer, job, move);
    int home = shop->machine_of[job], position = shop->positions[job];
    int machine =
        instance->machine_count > 1 && chance(random, 0.75) ? draw_machine(instance, random, job) : home;
    if (machine == NO_MACHINE) return false;
    const Line *line = &shop->lines[machine];
    int longest = machine == home ? LONGEST_BLOCK : LONGEST_BLOCK_ABROAD, centre = position,
        reach = line->count - line->frozen;
    if (machine != home) {
        centre = slot_at(line, shop->lines[home].slots[position].end -
                                   shop->lines[home].station->duration[job] / 2);
        if (instance->objective != MAKESPAN && chance(random, 0.7)) reach = 2;
    }
    int there = draw_near(random, centre, first_free(line), line->count + 1, reach);
    Block a = draw_block(shop, random, home, position, longest), b = {machine, there, there};
    if (chance(random, 0.5)) b = draw_block(shop, random, machine, there, longest);
    if (machine != home && chance(random, 0.02)) a.to = shop->lines[home].count + 1, b.to = line->count + 1;
    if (line->station->has_setups && chance(random, 0.25))
        a = whole_batches(shop, a), b = whole_batches(shop, b);
    return exchange(shop, a, b, move);
}
