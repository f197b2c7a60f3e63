#include "sweep.h"

#include <assert.h>

#include "branching.h"

/* Together they keep a sweep under 500 MB. */
#define BYTES_PER_LAYER (160 << 20)
#define BYTES_OF_TRAIL (128 << 20)
#define WORK_BETWEEN_POLLS 20000

int greatest_width(const Shop *shop) {
    return (int)(BYTES_PER_LAYER / (label_size(shop) + 2 * sizeof(int32_t)));
}

static int most_moves(const Shop *shop) {
    return shop->instance->job_count * front_count(shop) + shop->lane_count;
}

/* False if the sweep has to end before the layer is done. */
static bool expand_layer(Sweep *sweep, const Layer *layer) {
    int64_t next_poll = 0;
    for (int32_t index = 0; index < layer->count; index++) {
        const Label *label = label_at(layer, index);
        if (!label->is_live || !is_below(label->bound, sweep->cutoff)) continue;
        if (sweep->work > sweep->budget || sweep->trail_count == sweep->trail_size) return false;
        if (sweep->work >= next_poll) {
            if (should_stop(sweep->control)) return false;
            next_poll = sweep->work + WORK_BETWEEN_POLLS;
        }
        sweep->trail[sweep->trail_count++] = label->move;
        branch(sweep, label);
        sweep->work += sweep->next->comparisons;
        sweep->next->comparisons = 0;
    }
    return true;
}

void run_sweep(Arena *arena, Sweep *sweep) {
    const Shop *shop = sweep->shop;
    Layer layers[2] = {make_layer(arena, shop, sweep->width), make_layer(arena, shop, sweep->width)};
    sweep->trail_size =
        (int32_t)min64((int64_t)sweep->width * (most_moves(shop) + 1), BYTES_OF_TRAIL / sizeof(Move));
    sweep->trail = TAKE(arena, Move, sweep->trail_size);
    sweep->child = arena_take(arena, 1, label_size(shop));
    if (arena->failed) return;
    sweep->crowded_out = sweep->not_awaited = sweep->unseen = NO_SCHEDULE;
    empty_layer(sweep->next = &layers[0]);
    start_label(shop, sweep->child);
    weigh_child(sweep);
    for (int depth = 1; sweep->next->count && !sweep->is_cut_short; depth++) {
        const Layer *layer = sweep->next;
        empty_layer(sweep->next = &layers[depth % 2]);
        sweep->is_cut_short = !expand_layer(sweep, layer);
        if (sweep->is_cut_short) sweep->unseen = least_of(sweep->unseen, layer->least_admitted);
        sweep->crowded_out = least_of(sweep->crowded_out, sweep->next->least_shut_out);
    }
    sweep->next = NULL;
}

size_t schedule_rows(const Sweep *sweep, Row *rows) {
    const Instance *instance = sweep->shop->instance;
    Move moves[most_moves(sweep->shop) + 1];
    int move_count = 0;
    for (Move move = sweep->last_move; move.earlier >= 0; move = sweep->trail[move.earlier])
        if (move.job != NO_JOB) moves[move_count++] = move;
    size_t count = 0;
    for (int machine = 0; machine < instance->machine_count; machine++) {
        const Station *station = &sweep->shop->lanes[machine].station;
        Cursor cursor = first_cursor(station);
        for (const Move *move = moves + move_count; move-- > moves;) {
            if (move->machine != machine) continue;
            int earlier = cursor.job;
            Step step;
            advance(station, &cursor, move->job, move->mark, move->ready, instance->resumable[move->job],
                    &step);
            assert(cursor.job == move->job);
            count += step_rows(instance, machine, earlier, move->job, &step, rows ? rows + count : NULL);
        }
    }
    return count;
}
