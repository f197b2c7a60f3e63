/* A move says how to put some lines together anew from pieces of the old ones. It is priced, then applied. */
#ifndef PITSTOP_GENERAL_MOVE_H
#define PITSTOP_GENERAL_MOVE_H

#include <assert.h>

#include "shop.h"

#define MOST_PIECES 20

/* Consecutive slots. Those from the same line keep their marks; of others, the first takes `mark`. */
typedef struct {
    const Slot *first;
    int count;
    bool is_own;
    int mark;
} Piece;

typedef struct {
    int machine, piece_count;
    Piece pieces[MOST_PIECES];
} Edit;

/* The slots of a line whose jobs now arrive at another time. Empty if `first` is past `last`. */
typedef struct {
    int first, last;
} Stretch;

typedef struct {
    int job, mark;
    Ticks ready;
} Entry;

typedef struct {
    Edit *edits; /* in a flow shop, by rising machine */
    int edit_count;
    int leaving;  /* the job that it rejects, or NO_JOB */
    int entering; /* where the job that it accepts stands among the rejected, or -1 */
    Slot newcomer;

    /* Left by pricing for applying. */
    int *retime_from; /* by machine; 0 if nothing changes there */
    Ticks late_change;

    /* Room to work in. */
    Stretch *disturbed; /* by machine */
    Ticks *new_ready;   /* by job; it counts if the job's stamp is `stamp` */
    uint64_t *stamps, stamp;
    Entry *entries;
} Move;

void move_open(Move *move, const Shop *shop, Arena *arena);

/* The change in the shop's score, or INFINITY once that looks sure to exceed `limit`. */
double price_move(const Shop *shop, Move *move, double limit);

/* Takes a move that was just priced in full. False if memory ran out. */
bool apply_move(Shop *shop, const Move *move);

static inline void clear_move(Move *move) {
    move->edit_count = 0;
    move->leaving = NO_JOB;
    move->entering = -1;
}

static inline Edit *begin_edit(Move *move, int machine) {
    Edit *edit = &move->edits[move->edit_count++];
    edit->machine = machine;
    edit->piece_count = 0;
    return edit;
}

static inline void add_piece(Edit *edit, Piece piece) {
    assert(edit->piece_count < MOST_PIECES);
    if (piece.count > 0) edit->pieces[edit->piece_count++] = piece;
}

/* Slots [from, to) of the line that is being edited. */
static inline void keep(Edit *edit, const Line *line, int from, int to) {
    add_piece(edit, (Piece){&line->slots[from], to - from, true, 0});
}

static inline void bring(Edit *edit, const Slot *first, int count, int mark) {
    add_piece(edit, (Piece){first, count, false, mark});
}

static inline int64_t rejection_change(const Shop *shop, const Move *move) {
    const int64_t *cost = shop->instance->rejection_cost;
    return (move->leaving == NO_JOB ? 0 : cost[move->leaving]) -
           (move->entering < 0 ? 0 : cost[move->newcomer.job]);
}

#endif
