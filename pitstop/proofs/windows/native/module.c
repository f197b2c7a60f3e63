/* pitstop.proofs.windows._native: pricing, sweeps and covers, for Python. */
#include "bridge.h"

#include <math.h>
#include <stdlib.h>

#include "cover.h"
#include "pricer.h"
#include "sweep.h"

#define CAPSULE "pitstop.proofs.windows.pricer"

/* A pricer, and the loans of the arrays that it reads. */
typedef struct {
    Bridge bridge;
    Pricer pricer;
} Handle;

/* The arguments that all pricing starts with. */
typedef struct {
    Pricer *pricer;
    Py_ssize_t slot_count;
    const Slot *slots;
    const int64_t *demand;
    const double *price;
    const Control *control;
} Round;

static void free_handle(Handle *handle) {
    arena_free(&handle->pricer.arena);
    bridge_close(&handle->bridge);
    free(handle);
}

static void free_capsule(PyObject *capsule) { free_handle(PyCapsule_GetPointer(capsule, CAPSULE)); }

static Kinds borrow_kinds(Bridge *bridge, PyObject *source) {
    Py_ssize_t count, cells;
    Kinds kinds = {.weight = borrow_ints_of(bridge, source, "weight", &count),
                   .dispensable = borrow_ints_of(bridge, source, "dispensable", NULL),
                   .ahead = borrow_ints_of(bridge, source, "ahead", NULL),
                   .duration = borrow_ints_of(bridge, source, "duration", NULL),
                   .first = borrow_ints_of(bridge, source, "first", NULL),
                   .after = borrow_ints_of(bridge, source, "after", NULL),
                   .before = borrow_ints_of(bridge, source, "before", NULL),
                   .passage = borrow_ints_of(bridge, source, "passage", &cells)};
    kinds.count = (int)count;
    kinds.has_setups = cells > 0;
    return kinds;
}

static PyObject *new_pricer(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *capsule = NULL;
    long long grid;
    int cells, places, depth;
    if (!PyArg_ParseTuple(args, "OLiii", &source, &grid, &cells, &places, &depth)) return NULL;
    Handle *handle = calloc(1, sizeof(Handle));
    if (!handle) return PyErr_NoMemory();
    Kinds kinds = borrow_kinds(&handle->bridge, source);
    if (bridge_ok(&handle->bridge)) {
        open_pricer(&handle->pricer, &kinds, grid, cells, places, depth);
        capsule =
            handle->pricer.arena.failed ? PyErr_NoMemory() : PyCapsule_New(handle, CAPSULE, free_capsule);
    }
    if (!capsule) free_handle(handle);
    return capsule;
}

static Round borrow_round(Bridge *bridge, PyObject *arguments) {
    PyObject *capsule, *slots, *demand, *price, *control;
    Handle *handle = PyArg_ParseTuple(arguments, "OOOOO", &capsule, &slots, &demand, &price, &control)
                         ? PyCapsule_GetPointer(capsule, CAPSULE)
                         : NULL;
    bridge->failed = !handle;
    if (!handle) return (Round){0};
    Py_ssize_t cells;
    Round round = {.pricer = &handle->pricer,
                   .slots = (const Slot *)borrow_ints(bridge, slots, &cells),
                   .demand = borrow_ints(bridge, demand, NULL),
                   .price = borrow_doubles(bridge, price, NULL),
                   .control = borrow_control(bridge, control)};
    round.slot_count = cells / (Py_ssize_t)(sizeof(Slot) / sizeof(int64_t));
    return round;
}

static Columns borrow_columns(Bridge *bridge, PyObject *source) {
    Py_ssize_t most, most_members;
    Columns columns = {.slot = borrow_ints_of(bridge, source, "slot", &most),
                       .cost = borrow_ints_of(bridge, source, "cost", NULL),
                       .offset = borrow_ints_of(bridge, source, "offset", NULL),
                       .members = borrow_ints_of(bridge, source, "members", &most_members)};
    columns.most = most;
    columns.most_members = most_members;
    return columns;
}

/* Closes the bridge. Returns the answer, or NULL if the bridge has failed. */
static PyObject *answer_with(Bridge *bridge, const char *format, ...) {
    va_list values;
    va_start(values, format);
    PyObject *answer = bridge_ok(bridge) ? Py_VaBuildValue(format, values) : NULL;
    va_end(values);
    bridge_close(bridge);
    return answer;
}

static PyObject *relax(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *arguments, *floor_array, *usage_array;
    if (!PyArg_ParseTuple(args, "OOO", &arguments, &floor_array, &usage_array)) return NULL;
    Bridge bridge = {0};
    Round round = borrow_round(&bridge, arguments);
    double *floors = borrow_doubles(&bridge, floor_array, NULL),
           *usage = borrow_doubles(&bridge, usage_array, NULL);
    Py_ssize_t done = 0;
    if (bridge_ok(&bridge)) {
        Py_BEGIN_ALLOW_THREADS;
        for (; done < round.slot_count && !should_stop(round.control); done++) {
            Question question = pose(round.pricer, &round.slots[done], round.price, round.demand, 0);
            floors[done] = trace(round.pricer, &question, usage);
        }
        Py_END_ALLOW_THREADS;
    }
    return answer_with(&bridge, "O", done == round.slot_count ? Py_True : Py_False);
}

static PyObject *find_windows(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *arguments, *limit_array, *slack_array, *target;
    Wish wish;
    long long steps;
    if (!PyArg_ParseTuple(args, "OOOdiLO", &arguments, &limit_array, &slack_array, &wish.tolerance,
                          &wish.openers, &steps, &target))
        return NULL;
    Bridge bridge = {0};
    Round round = borrow_round(&bridge, arguments);
    double *limits = borrow_doubles(&bridge, limit_array, NULL);
    const double *slacks = borrow_doubles(&bridge, slack_array, NULL);
    Columns columns = borrow_columns(&bridge, target);
    bool complete = true;
    if (bridge_ok(&bridge)) {
        Py_BEGIN_ALLOW_THREADS;
        for (int slot = 0; slot < round.slot_count; slot++) {
            if (!round.slots[slot].count) continue;
            if (should_stop(round.control) || (!complete && !wish.openers)) {
                complete = false;
                limits[slot] = -INFINITY;
                continue;
            }
            wish = (Wish){slot, limits[slot], wish.tolerance, wish.openers, steps};
            Question question =
                pose(round.pricer, &round.slots[slot], round.price, round.demand, slacks[slot]);
            limits[slot] = search(round.pricer, &question, &wish, &columns, round.control);
            complete &= wish.steps >= 0;
        }
        Py_END_ALLOW_THREADS;
    }
    return answer_with(&bridge, "LO", (long long)columns.count, complete ? Py_True : Py_False);
}

static PyObject *sweep_pool(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *excess, *demand, *ahead, *chosen_array, *control_array;
    double budget;
    int width;
    if (!PyArg_ParseTuple(args, "OOOOdiOO", &source, &excess, &demand, &ahead, &budget, &width, &chosen_array,
                          &control_array))
        return NULL;
    Bridge bridge = {0};
    Py_ssize_t kinds, slots;
    Columns columns = borrow_columns(&bridge, source);
    int64_t *chosen = borrow_ints(&bridge, chosen_array, &slots);
    const Control *control = borrow_control(&bridge, control_array);
    Pool pool;
    SweepTask task = {&pool, borrow_ints(&bridge, demand, &kinds), borrow_ints(&bridge, ahead, NULL), budget,
                      width};
    pool = (Pool){(int)kinds,   (int)slots,     (int)columns.most, columns.slot,
                  columns.cost, columns.offset, columns.members,   borrow_doubles(&bridge, excess, NULL)};
    SweepResult result = {0};
    if (bridge_ok(&bridge)) {
        Py_BEGIN_ALLOW_THREADS;
        result = sweep(&bridge.arena, &task, chosen, control);
        Py_END_ALLOW_THREADS;
    }
    return answer_with(&bridge, "dLL", result.reach, (long long)result.cost, (long long)result.states);
}

static PyObject *find_cover(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *offset, *row, *copies, *supply, *excess, *use_array, *control_array;
    CoverTask task;
    long long steps;
    if (!PyArg_ParseTuple(args, "(OOO)OiOdLOO", &offset, &row, &copies, &supply, &task.exact_rows, &excess,
                          &task.budget, &steps, &use_array, &control_array))
        return NULL;
    Bridge bridge = {0};
    Py_ssize_t rows, columns;
    task.offset = borrow_ints(&bridge, offset, NULL);
    task.row = borrow_ints(&bridge, row, NULL);
    task.copies = borrow_ints(&bridge, copies, NULL);
    task.supply = borrow_ints(&bridge, supply, &rows);
    task.excess = borrow_doubles(&bridge, excess, &columns);
    task.row_count = (int)rows;
    task.column_count = (int)columns;
    task.steps = steps;
    int64_t *uses = borrow_ints(&bridge, use_array, NULL);
    const Control *control = borrow_control(&bridge, control_array);
    CoverVerdict verdict = COVER_UNDECIDED;
    if (bridge_ok(&bridge)) {
        Py_BEGIN_ALLOW_THREADS;
        verdict = cover(&bridge.arena, &task, uses, control);
        Py_END_ALLOW_THREADS;
    }
    return answer_with(&bridge, "i", (int)verdict);
}

static PyMethodDef functions[] = {
    {"new_pricer", new_pricer, METH_VARARGS, NULL},     {"relax", relax, METH_VARARGS, NULL},
    {"find_windows", find_windows, METH_VARARGS, NULL}, {"sweep", sweep_pool, METH_VARARGS, NULL},
    {"cover", find_cover, METH_VARARGS, NULL},          {NULL, NULL, 0, NULL},
};

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "pitstop.proofs.windows._native",
                                 .m_methods = functions};
    return PyModule_Create(&module);
}
