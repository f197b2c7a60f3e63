/* pitstop.search.windows._native: rounds of annealing, for Python. */
#include "bridge.h"

#include <stdlib.h>

#include "round.h"

static const char CAPSULE[] = "pitstop.search.windows.Round";

typedef struct {
    Bridge bridge;
    Round round;
    const Control *control;
} Handle;

static void free_handle(Handle *handle) {
    close_packing(&handle->round.packing);
    bridge_close(&handle->bridge);
    free(handle);
}

static void free_capsule(PyObject *capsule) { free_handle(PyCapsule_GetPointer(capsule, CAPSULE)); }

static bool seat_is_sound(const Instance *instance, const int64_t *counts, Seat seat) {
    if (seat.job < 0 || seat.job >= instance->job_count) return false;
    if (seat.window < 0) return true;
    if (seat.machine == instance->machine_count) return !seat.window && instance->rejection_cost[seat.job];
    return seat.machine >= 0 && seat.machine < instance->machine_count &&
           seat.window < counts[seat.machine] && instance->machines[seat.machine].duration[seat.job];
}

static bool seats_are_sound(const Instance *instance, const int64_t *counts, const Seat *seats,
                            Py_ssize_t count) {
    bool sound = count == instance->job_count;
    for (Py_ssize_t i = 0; sound && i < count; i++) sound = seat_is_sound(instance, counts, seats[i]);
    if (!sound)
        PyErr_SetString(PyExc_ValueError, "the layout must seat each job in a window that can run it");
    return sound;
}

static bool read_schedule(PyObject *source, Schedule *to) {
    return PyArg_ParseTuple(source, "iLdddddppLLLLLLL", &to->aim, &to->moves, &to->hot, &to->cold,
                            &to->overflow_share, &to->first_price, &to->agility, &to->firm_rejection,
                            &to->squeeze, &to->least_rejection, &to->rejection_goal, &to->makespan_goal,
                            &to->rejection_to_beat, &to->objective_to_beat, &to->seed, &to->end_ns);
}

static bool fill_handle(Handle *handle, PyObject *args) {
    PyObject *source, *control, *successors, *window_counts, *layout, *schedule;
    if (!PyArg_ParseTuple(args, "OOOOOO", &source, &control, &successors, &window_counts, &layout, &schedule))
        return false;
    Bridge *bridge = &handle->bridge;
    Round *round = &handle->round;
    if (!read_schedule(schedule, &round->schedule)) return false;
    Py_ssize_t cells, successor_cells;
    const Instance *instance = borrow_instance(bridge, source);
    const int64_t *counts = borrow_ints(bridge, window_counts, NULL);
    const Seat *seats = (const Seat *)borrow_ints(bridge, layout, &cells);
    handle->control = borrow_control(bridge, control);
    round->successors = borrow_ints(bridge, successors, &successor_cells);
    if (!bridge_ok(bridge) || !seats_are_sound(instance, counts, seats, cells / 3)) return false;
    round->successor_count = (int)(successor_cells / instance->machine_count / max64(1, instance->job_count));
    PyThreadState *thread = PyEval_SaveThread();
    bool begun = begin_round(round, &bridge->arena, instance, counts, seats, (int)(cells / 3));
    PyEval_RestoreThread(thread);
    if (!begun) PyErr_NoMemory();
    return begun;
}

static PyObject *begin(PyObject *Py_UNUSED(module), PyObject *args) {
    Handle *handle = calloc(1, sizeof(Handle));
    if (!handle) return PyErr_NoMemory();
    PyObject *capsule = fill_handle(handle, args) ? PyCapsule_New(handle, CAPSULE, free_capsule) : NULL;
    if (!capsule) free_handle(handle);
    return capsule;
}

static PyObject *advance(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule;
    long long moves;
    if (!PyArg_ParseTuple(args, "OL", &capsule, &moves)) return NULL;
    Handle *handle = PyCapsule_GetPointer(capsule, CAPSULE);
    if (!handle) return NULL;
    Round *round = &handle->round;
    int64_t before = round->moves_done;
    PyThreadState *thread = PyEval_SaveThread();
    bool goes_on = run_round(round, handle->control, moves);
    PyEval_RestoreThread(thread);
    if (round->packing.out_of_memory) return PyErr_NoMemory();
    return Py_BuildValue("LO", (long long)(round->moves_done - before), goes_on ? Py_True : Py_False);
}

static PyObject *take_record(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Handle *handle = PyCapsule_GetPointer(capsule, CAPSULE);
    if (!handle) return NULL;
    Round *round = &handle->round;
    if (!round->has_news) return Py_NewRef(Py_None);
    round->has_news = false;
    return PyBytes_FromStringAndSize((const char *)round->record,
                                     round->packing.instance->job_count * (Py_ssize_t)sizeof(Place));
}

static PyObject *current(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Handle *handle = PyCapsule_GetPointer(capsule, CAPSULE);
    if (!handle) return NULL;
    const Packing *packing = &handle->round.packing;
    PyObject *bytes =
        PyBytes_FromStringAndSize(NULL, packing->instance->job_count * (Py_ssize_t)sizeof(Place));
    if (!bytes) return NULL;
    Place *places = (Place *)PyBytes_AsString(bytes);
    for (const Window *window = packing->windows; window <= packing->pool; window++)
        for (int i = 0; i < window->summary.count; i++)
            places[window->entries[i].job] = (Place){window->line->number, window->number, i};
    return bytes;
}

static PyMethodDef functions[] = {
    {"begin", begin, METH_VARARGS, NULL},
    {"advance", advance, METH_VARARGS, NULL},
    {"take_record", take_record, METH_O, NULL},
    {"current", current, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "pitstop.search.windows._native",
                                 .m_methods = functions};
    return PyModule_Create(&module);
}
