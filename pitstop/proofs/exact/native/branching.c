#include "branching.h"

#include <string.h>

#include "bound.h"

/* How many windows a job may wait when its followers have yet to leave an earlier machine. */
#define MOST_WINDOWS_AWAITED 12

/* A job that is to run next on a machine. */
typedef struct {
    Sweep *sweep;
    const Label *parent;
    const Lane *lane;
    const Cursor *cursor;
    int machine, job;
    Jobs postponed;
} Choice;

static void bound_child(Sweep *sweep) {
    bound_label(sweep->shop, sweep->market, sweep->child, sweep->cutoff);
    sweep->work += (8 + sweep->shop->instance->job_count) * front_count(sweep->shop);
}

bool weigh_child(Sweep *sweep) {
    Label *child = sweep->child;
    bound_child(sweep);
    if (!is_below(child->bound, sweep->cutoff)) return false;
    Cost cost = cost_of_ending(sweep->shop, child);
    if (is_below(cost, sweep->cutoff)) {
        sweep->cutoff = cost;
        sweep->last_move = child->move;
        sweep->has_schedule = true;
    }
    if (!is_below(child->bound, sweep->cutoff)) return false;
    admit(sweep->next, child);
    return true;
}

static Label *start_child(Sweep *sweep, const Label *parent, Move move) {
    Label *child = memcpy(sweep->child, parent, sweep->next->label_size);
    child->move = move;
    child->move.earlier = sweep->trail_count - 1;
    return child;
}

static bool make_child(const Choice *choice, Cursor behind, int mark, Ticks ready) {
    Move move = {ready, 0, (int16_t)choice->machine, (int8_t)choice->job, (int8_t)mark};
    Label *child = start_child(choice->sweep, choice->parent, move);
    child->postponed = choice->postponed;
    return run_job(choice->sweep->shop, child, choice->machine, choice->job, behind);
}

static bool is_in_time(const Choice *choice, Ticks end) {
    return end + choice->lane->own.tail[choice->job] <= choice->sweep->shop->instance->deadline[choice->job];
}

/* The schedules in which the job ends at `end` or later are not searched, so `floor` must allow for them. */
static void leave_open(const Choice *choice, Ticks end, Cost *floor) {
    Cursor at_best = {min64(end, NEVER / 2), 0, NEVER, choice->job};
    if (!is_in_time(choice, end) || !make_child(choice, at_best, 0, 0)) return;
    bound_child(choice->sweep);
    *floor = least_of(*floor, choice->sweep->child->bound);
}

/* Whether a step that found no place might find one by waiting longer. */
static bool might_fit_later(const Choice *choice) {
    const Station *station = &choice->lane->station;
    Ticks longest = min64(choice->lane->longest_window, station->flexible.uptime);
    Ticks length = station->duration[choice->job];
    if (choice->lane->cycle < NEVER) return false;
    if (station->resets)
        return can_clear(station, choice->cursor) && station->after[choice->job] + length <= longest;
    return max64(length, changeover(station, choice->cursor->job, choice->job)) <= longest;
}

/* Times the job, as early as the mark allows. False if it has no place by its deadline and within reach. */
static bool time_job(const Choice *choice, int mark, Ticks ready, Cursor *behind, Step *step) {
    const Instance *instance = choice->sweep->shop->instance;
    const Lane *lane = choice->lane;
    Station station = lane->station;
    *behind = *choice->cursor;
    Ticks from = max64(behind->time, ready);
    station.reach = min64(max64(from, lane->settled) + lane->patience, NEVER - 1);
    choice->sweep->work += 4;
    if (!advance(&station, behind, choice->job, mark, ready, instance->resumable[choice->job], step)) {
        if (!might_fit_later(choice)) return false;
        choice->sweep->work += lane->patience / lane->longest_window;
        leave_open(choice, station.reach, &choice->sweep->unseen);
        return false;
    }
    if (station.fixed_count > 1) choice->sweep->work += (behind->time - from) / lane->longest_window;
    if (behind->time <= instance->reach) return is_in_time(choice, behind->time);
    leave_open(choice, behind->time, &choice->sweep->unseen);
    return false;
}

static Ticks arrival(const Choice *choice) {
    return arrivals(choice->sweep->shop, choice->parent)[choice->job];
}

/* Where maintenance keeps the setup, earlier is never worse, and only the flexible stop is left to choose. */
static void place_keeping(const Choice *choice) {
    const Station *station = &choice->lane->station;
    int marks[3] = {0}, count = 1;
    if (station->has_flexible && choice->cursor->work) marks[count++] = MARK_STOP;
    if (station->has_flexible && changeover(station, choice->cursor->job, choice->job))
        marks[count++] = MARK_STOP_BEHIND_SETUP;
    for (int i = 0; i < count; i++) {
        Cursor behind;
        Step step;
        if (time_job(choice, marks[i], arrival(choice), &behind, &step) &&
            make_child(choice, behind, marks[i], arrival(choice)))
            weigh_child(choice->sweep);
    }
}

/* From when on windows differ in nothing but their place in the cycle; NEVER if that is not known. */
static Ticks calm_from(const Choice *choice) {
    const Shop *shop = choice->sweep->shop;
    Jobs followers = pending_at(shop, choice->parent, choice->machine);
    for (int i = 0; shop->instance->is_flow && i < choice->machine; i++)
        if (followers & pending_at(shop, choice->parent, i)) return NEVER;
    Ticks time = choice->lane->settled;
    while (followers) time = max64(time, arrivals(shop, choice->parent)[take_first(&followers)]);
    return time;
}

/* Behind a stop that resets the setup, a later window may hold followers that an earlier one does not. Tries
   each, until one has room for as much as any can have, or they repeat. */
static void place_behind_stop(const Choice *choice, int mark) {
    Sweep *sweep = choice->sweep;
    const Lane *lane = choice->lane;
    int job = choice->job;
    Ticks most_room = lane->longest_window - lane->station.after[job] - lane->station.duration[job];
    Ticks ready = arrival(choice), calm = NEVER;
    Cursor behind;
    Step step;
    for (int waited = 0; time_job(choice, mark | MARK_TIGHT, ready, &behind, &step); waited++) {
        if (mark == MARK_NEXT_WINDOW && step.stop != NEVER) return; /* the other mark's case */
        if (make_child(choice, behind, mark | MARK_TIGHT, ready)) {
            if (!weigh_child(sweep) ||
                front_of(sweep->shop, sweep->child, choice->machine)->room >= most_room)
                return;
        } else if (behind.work + lane->station.before[job] > lane->station.flexible.uptime) return;
        if (!lane->station.fixed_count) return;
        if (!waited) calm = max64(calm_from(choice), behind.window_end);
        ready = behind.window_end;
        if (ready >= calm + lane->cycle + lane->longest_window) return;
        bool is_blind = calm == NEVER && waited == MOST_WINDOWS_AWAITED;
        if (is_blind || waited == sweep->width) {
            leave_open(choice, ready, is_blind ? &sweep->not_awaited : &sweep->crowded_out);
            return;
        }
    }
}

static void place_resetting(const Choice *choice) {
    const Station *station = &choice->lane->station;
    Cursor behind;
    Step step;
    bool is_timed = time_job(choice, MARK_TIGHT, arrival(choice), &behind, &step);
    if (is_timed && step.stop == NEVER && behind.window_end == choice->cursor->window_end &&
        make_child(choice, behind, MARK_TIGHT, arrival(choice)))
        weigh_child(choice->sweep);
    if (station->fixed_count) place_behind_stop(choice, MARK_NEXT_WINDOW);
    if (station->has_flexible) place_behind_stop(choice, MARK_STOP);
}

static void run_one_of(Sweep *sweep, const Label *label, int machine, Jobs jobs, Jobs postponed) {
    const Shop *shop = sweep->shop;
    const Front *front = front_of(shop, label, machine);
    Choice choice = {sweep, label, &shop->lanes[machine], &front->cursor, machine, NO_JOB, postponed};
    while (jobs) {
        choice.job = take_first(&jobs);
        Jobs ahead = (choice.lane->pins_ahead[choice.job] & shop->required) | shop->twins_ahead[choice.job];
        if (ahead & ~front->done) continue;
        if (choice.lane->station.resets) place_resetting(&choice);
        else place_keeping(&choice);
    }
}

static void branch_in_turn(Sweep *sweep, const Label *label) {
    run_one_of(sweep, label, label->machine, pending_at(sweep->shop, label, label->machine), 0);
    if (label->machine + 1 == sweep->shop->lane_count) return;
    if (close_machine(sweep->shop, start_child(sweep, label, (Move){.job = NO_JOB}))) weigh_child(sweep);
}

/* Any schedule is built by always serving the last machine whose next job has arrived. So to serve an earlier
   machine is to say that none of the jobs that wait at a later one is its next. */
static void branch_by_pulling(Sweep *sweep, const Label *label) {
    int count = sweep->shop->lane_count;
    Jobs waiting[count], upstream = 0, postponed = label->postponed;
    for (int machine = 0; machine < count; machine++) {
        waiting[machine] = pending_at(sweep->shop, label, machine) & ~upstream;
        upstream |= waiting[machine];
    }
    for (int machine = count; machine--;) {
        run_one_of(sweep, label, machine, waiting[machine] & ~postponed, postponed & ~waiting[machine]);
        postponed |= waiting[machine];
    }
}

void branch(Sweep *sweep, const Label *label) {
    if (sweep->in_turn || !sweep->shop->instance->is_flow) branch_in_turn(sweep, label);
    else branch_by_pulling(sweep, label);
}
