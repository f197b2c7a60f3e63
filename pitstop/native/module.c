/* pitstop._native: the timing rules, for Python. */
#include "bridge.h"

#include <string.h>

#include "timeline.h"
#include "timing.h"

typedef struct {
    int64_t machine, job, mark;
} PlanStep;

/* The number of rows, or -1 if the plan cannot be kept. `ready` has room for a time per job. */
static Py_ssize_t write_rows(const Instance *instance, const PlanStep *steps, Py_ssize_t count, Ticks *ready,
                             Row *rows) {
    memcpy(ready, instance->release, (size_t)instance->job_count * sizeof(Ticks));
    size_t written = 0;
    for (Py_ssize_t i = 0; i < count;) {
        int machine = (int)steps[i].machine;
        const Station *station = &instance->machines[machine];
        Cursor cursor = first_cursor(station);
        for (; i < count && steps[i].machine == machine; i++) {
            int job = (int)steps[i].job, earlier = cursor.job;
            Step step;
            if (!advance(station, &cursor, job, (int)steps[i].mark, ready[job], instance->resumable[job],
                         &step))
                return -1;
            if (cursor.time > instance->deadline[job]) return -1;
            ready[job] = cursor.time;
            written += step_rows(instance, machine, earlier, job, &step, rows ? rows + written : NULL);
        }
        if (!can_clear(station, &cursor)) return -1;
    }
    return (Py_ssize_t)written;
}

static bool steps_are_sound(const Instance *instance, const PlanStep *steps, Py_ssize_t count) {
    for (Py_ssize_t i = 0; i < count; i++) {
        PlanStep step = steps[i];
        if (step.machine < (i ? steps[i - 1].machine : 0) || step.machine >= instance->machine_count ||
            step.job < 0 || step.job >= instance->job_count ||
            !instance->machines[step.machine].duration[step.job]) {
            PyErr_Format(PyExc_ValueError, "step %zd of the plan is out of order or on a wrong machine", i);
            return false;
        }
    }
    return true;
}

static PyObject *time_plan(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *array, *answer = NULL;
    if (!PyArg_ParseTuple(args, "OO", &source, &array)) return NULL;
    Bridge bridge = {0};
    Py_ssize_t cells;
    const Instance *instance = borrow_instance(&bridge, source);
    const PlanStep *steps = (const PlanStep *)borrow_ints(&bridge, array, &cells);
    Ticks *ready = TAKE(&bridge.arena, Ticks, instance ? instance->job_count : 0);
    if (bridge_ok(&bridge) && steps_are_sound(instance, steps, cells / 3)) {
        Py_ssize_t count = write_rows(instance, steps, cells / 3, ready, NULL);
        answer =
            count < 0 ? Py_NewRef(Py_None) : PyBytes_FromStringAndSize(NULL, count * (Py_ssize_t)sizeof(Row));
        if (answer && count > 0)
            write_rows(instance, steps, cells / 3, ready, (Row *)PyBytes_AsString(answer));
    }
    bridge_close(&bridge);
    return answer;
}

static PyObject *earliest_ends(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *ready_array, *end_array;
    int machine;
    if (!PyArg_ParseTuple(args, "OiOO", &source, &machine, &ready_array, &end_array)) return NULL;
    Bridge bridge = {0};
    const Instance *instance = borrow_instance(&bridge, source);
    const Ticks *ready = borrow_ints(&bridge, ready_array, NULL);
    Ticks *ends = borrow_ints(&bridge, end_array, NULL);
    bool ok = bridge_ok(&bridge);
    for (int job = 0; ok && job < instance->job_count; job++) {
        const Station *station = &instance->machines[machine];
        if (!station->duration[job]) continue;
        Ticks setup = station->least_in[job], time = earliest_fit(station, 0, setup) + setup;
        if (station->flexible.used + setup + station->duration[job] > station->flexible.uptime)
            time = max64(time, setup + station->flexible.duration);
        ends[job] =
            earliest_run(station, max64(time, ready[job]), station->duration[job], instance->resumable[job])
                .end;
    }
    bridge_close(&bridge);
    return ok ? Py_NewRef(Py_None) : NULL;
}

static PyMethodDef functions[] = {
    {"time_plan", time_plan, METH_VARARGS, NULL},
    {"earliest_ends", earliest_ends, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "pitstop._native", .m_methods = functions};
    return PyModule_Create(&module);
}
