/* Rewrites the lines as a move says. */
#include "move.h"

/* Copies out the edited line from slot `from` on, and returns how many entries that is. */
static int copy_out(const Edit *edit, int from, Entry *entries) {
    int count = 0, position = 1;
    for (const Piece *piece = edit->pieces; piece < edit->pieces + edit->piece_count; piece++) {
        for (int i = (int)max64(0, from - position); i < piece->count; i++) {
            const Slot *slot = &piece->first[i];
            entries[count++] = (Entry){slot->job,
                                       piece->is_own ? slot->mark
                                       : i           ? 0
                                                     : piece->mark,
                                       slot->ready};
        }
        position += piece->count;
    }
    return count;
}

static bool copy_in(Shop *shop, int machine, int from, const Entry *entries, int count) {
    Line *line = &shop->lines[machine];
    if (!reserve_slots(line, from - 1 + count)) return false;
    line->count = from - 1 + count;
    for (int i = 0; i < count; i++) {
        Slot *slot = &line->slots[from + i];
        slot->job = entries[i].job;
        slot->mark = entries[i].mark;
        slot->ready = entries[i].ready;
        shop->positions[cell(shop, machine, slot->job)] = from + i;
        if (!shop->instance->is_flow) shop->machine_of[slot->job] = machine;
    }
    return true;
}

static void update_rejected(Shop *shop, const Move *move) {
    shop->rejection += rejection_change(shop, move);
    if (move->entering >= 0) {
        int job = move->newcomer.job;
        shop->rejected[move->entering] = shop->rejected[--shop->rejected_count];
        const Edit *edit = move->edits;
        while (!shop->positions[cell(shop, edit->machine, job)]) edit++;
        if (shop->instance->is_flow) shop->machine_of[job] = edit->machine;
    }
    if (move->leaving != NO_JOB) {
        shop->rejected[shop->rejected_count++] = move->leaving;
        shop->machine_of[move->leaving] = NO_MACHINE;
        for (int i = 0; i < move->edit_count; i++)
            shop->positions[cell(shop, move->edits[i].machine, move->leaving)] = 0;
    }
}

static bool apply_parallel(Shop *shop, const Move *move) {
    /* Each line may hold pieces of the other, so both are read before either is written. */
    int counts[2] = {0, 0};
    for (int i = 0; i < move->edit_count; i++)
        counts[i] = copy_out(&move->edits[i], move->retime_from[move->edits[i].machine],
                             move->entries + (i ? counts[0] : 0));
    for (int i = 0; i < move->edit_count; i++) {
        int machine = move->edits[i].machine, from = move->retime_from[machine];
        if (!copy_in(shop, machine, from, move->entries + (i ? counts[0] : 0), counts[i])) return false;
        retime_line(shop, machine, from);
    }
    return true;
}

static bool apply_flow(Shop *shop, const Move *move) {
    for (const Edit *edit = move->edits; edit < move->edits + move->edit_count; edit++) {
        int from = move->retime_from[edit->machine];
        if (!copy_in(shop, edit->machine, from, move->entries, copy_out(edit, from, move->entries)))
            return false;
    }
    for (int machine = 0; machine < shop->instance->machine_count; machine++)
        if (move->retime_from[machine]) retime_line(shop, machine, move->retime_from[machine]);
    return true;
}

bool apply_move(Shop *shop, const Move *move) {
    if (!(shop->instance->is_flow ? apply_flow : apply_parallel)(shop, move)) return false;
    update_rejected(shop, move);
    return true;
}
