/* Chooses the kind of move, and draws those that change marks or rejections. */
#include "propose.h"

#define MARK_SHARE 0.1

int draw_machine(const Instance *instance, Random *random, int job) {
    for (int tries = 0; tries < instance->machine_count; tries++) {
        int machine = random_below(random, instance->machine_count);
        if (instance->machines[machine].duration[job]) return machine;
    }
    return NO_MACHINE;
}

int slot_at(const Line *line, Ticks time) {
    int low = first_free(line), high = line->count + 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (line->slots[middle].end > time) high = middle;
        else low = middle + 1;
    }
    return low;
}

static int draw_mark(const Station *station, Random *random) {
    int marks[3], count = 0;
    if (station->has_flexible) marks[count++] = MARK_STOP;
    if (station->has_flexible && !station->resets) marks[count++] = MARK_STOP_BEHIND_SETUP;
    if (station->resets && station->fixed_count) marks[count++] = MARK_NEXT_WINDOW;
    if (station->resets) marks[count++] = MARK_TIGHT;
    return marks[random_below(random, count)];
}

/* Turns a mark on or off, or hands it to the neighbour. */
static bool propose_mark(const Shop *shop, Random *random, int machine, int job, Move *move) {
    const Line *line = &shop->lines[machine];
    int position = shop->positions[cell(shop, machine, job)], end = position + 1;
    const Slot *slot = &line->slots[position];
    Edit *edit = begin_edit(move, machine);
    keep(edit, line, 1, position);
    if (position < line->count && slot->mark != slot[1].mark && chance(random, 0.5)) {
        bring(edit, slot, 1, slot[1].mark);
        bring(edit, slot + 1, 1, slot->mark);
        end++;
    } else
        bring(edit, slot, 1,
              slot->mark && chance(random, 0.5) ? 0 : slot->mark ^ draw_mark(line->station, random));
    keep(edit, line, end, line->count + 1);
    return true;
}

/* Takes out slot `out`, and puts the newcomer ahead of slot `in`; 0 stands for neither. */
static void trade(const Shop *shop, Move *move, int machine, int out, int in) {
    const Line *line = &shop->lines[machine];
    Edit *edit = begin_edit(move, machine);
    int from = 1;
    if (out && (!in || out < in)) keep(edit, line, from, out), from = out + 1;
    if (in) keep(edit, line, from, in), bring(edit, &move->newcomer, 1, 0), from = in;
    if (in && out >= in) keep(edit, line, from, out), from = out + 1;
    keep(edit, line, from, line->count + 1);
}

/* A slot between the newcomer's release and its deadline. */
static int draw_opening(const Shop *shop, Random *random, int machine, int job) {
    const Line *line = &shop->lines[machine];
    int low = slot_at(line, shop->instance->release[job]),
        high = slot_at(line, shop->instance->deadline[job]);
    return low + random_below(random, (int)max64(1, high - low + 1));
}

static void trade_in_flow(const Shop *shop, Random *random, Move *move) {
    int job = move->entering < 0 ? NO_JOB : move->newcomer.job;
    Ticks time = NEVER;
    for (int machine = 0; machine < shop->instance->machine_count; machine++) {
        const Line *line = &shop->lines[machine];
        int out = move->leaving == NO_JOB ? 0 : shop->positions[cell(shop, machine, move->leaving)], in = 0;
        if (job != NO_JOB && line->station->duration[job]) {
            in = time != NEVER                ? slot_at(line, time)
                 : out && chance(random, 0.5) ? out
                                              : draw_opening(shop, random, machine, job);
            /* On its next machine it follows the job that it follows here. */
            int ahead = line->slots[in - 1].job, next = next_machine(shop, machine, job);
            int position =
                ahead == NO_JOB || next == NO_MACHINE ? 0 : shop->positions[cell(shop, next, ahead)];
            time = position ? shop->lines[next].slots[position].end : line->slots[in - 1].end;
        }
        if (out || in) trade(shop, move, machine, out, in);
    }
}

/* Rejects `job`, accepts a rejected one, or both. */
static bool propose_rejection(const Shop *shop, Random *random, int job, Move *move) {
    const Instance *instance = shop->instance;
    int home = shop->machine_of[job];
    if (home != NO_MACHINE && instance->rejection_cost[job] && chance(random, 0.8)) move->leaving = job;
    if (shop->rejected_count && (move->leaving == NO_JOB || chance(random, 0.8))) {
        move->entering = random_below(random, shop->rejected_count);
        int newcomer = shop->rejected[move->entering];
        move->newcomer = (Slot){.job = newcomer, .ready = instance->release[newcomer]};
    }
    if (instance->is_flow) {
        trade_in_flow(shop, random, move);
        return move->edit_count > 0;
    }
    int out = move->leaving == NO_JOB ? 0 : shop->positions[job], in = 0, machine = home;
    if (move->entering >= 0) {
        int newcomer = move->newcomer.job;
        if (!out || !instance->machines[home].duration[newcomer])
            machine = draw_machine(instance, random, newcomer);
        if (machine == NO_MACHINE) return false;
        in = out && machine == home && chance(random, 0.5) ? out
                                                           : draw_opening(shop, random, machine, newcomer);
    }
    if (out && machine != home) trade(shop, move, home, out, 0), out = 0;
    if (out || in) trade(shop, move, machine, out, in);
    return move->edit_count > 0;
}

bool propose(const Shop *shop, Proposer *proposer, Move *move) {
    const Instance *instance = shop->instance;
    Random *random = &proposer->random;
    int job = proposer->jobs[random_below(random, proposer->job_count)], machine = shop->machine_of[job];
    clear_move(move);
    if (proposer->rejection_share > 0 && chance(random, proposer->rejection_share))
        return propose_rejection(shop, random, job, move);
    if (machine == NO_MACHINE) return false;
    if (instance->is_flow && (machine = draw_machine(instance, random, job)) == NO_MACHINE) return false;
    const Station *station = &instance->machines[machine];
    if ((station->has_flexible || station->resets) && chance(random, MARK_SHARE))
        return propose_mark(shop, random, machine, job, move);
    return instance->is_flow ? propose_flow(shop, random, machine, job, move)
                             : propose_parallel(shop, proposer, job, move);
}
