/* pitstop.published._native: the papers' local and tabu searches. `_native.pyi` says what each takes. */
#include "bridge.h"

#include "batches.h"
#include "orders.h"
#include "tabu.h"

/* Borrows `count` job or window numbers, each from `least` up and below `limit`. */
static int64_t *borrow_numbers(Bridge *bridge, PyObject *array, Py_ssize_t count, int least,
                               Py_ssize_t limit) {
    Py_ssize_t length = 0;
    int64_t *numbers = borrow_ints(bridge, array, &length);
    if (!bridge_ok(bridge)) return NULL;
    bool sound = length == count;
    for (Py_ssize_t i = 0; sound && i < count; i++) sound = numbers[i] >= least && numbers[i] < limit;
    if (sound) return numbers;
    PyErr_SetString(PyExc_ValueError, "an array has the wrong length, or a number out of range");
    bridge->failed = true;
    return NULL;
}

static PyObject *order_cost(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *array, *answer = NULL;
    if (!PyArg_ParseTuple(args, "OO", &source, &array)) return NULL;
    Bridge bridge = {0};
    const Instance *instance = borrow_instance(&bridge, source);
    if (bridge_ok(&bridge)) {
        const int64_t *jobs = borrow_numbers(&bridge, array, instance->job_count, 0, instance->job_count);
        Order order = new_order(&bridge.arena, instance);
        if (bridge_ok(&bridge)) answer = PyLong_FromLongLong(set_order(&order, jobs));
    }
    bridge_close(&bridge);
    return answer;
}

static PyObject *move_to_best_neighbour(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *flags, *array, *answer = NULL;
    int neighbourhood;
    long long cost;
    if (!PyArg_ParseTuple(args, "OOOiL", &source, &flags, &array, &neighbourhood, &cost)) return NULL;
    Bridge bridge = {0};
    const Instance *instance = borrow_instance(&bridge, source);
    const Control *control = borrow_control(&bridge, flags);
    if (bridge_ok(&bridge)) {
        int64_t *jobs = borrow_numbers(&bridge, array, instance->job_count, 0, instance->job_count);
        Order order = new_order(&bridge.arena, instance);
        if (bridge_ok(&bridge)) {
            PyThreadState *thread = PyEval_SaveThread();
            set_order(&order, jobs);
            cost = best_neighbour(&order, (Neighbourhood)neighbourhood, cost, control, jobs);
            PyEval_RestoreThread(thread);
            answer = PyLong_FromLongLong(cost);
        }
    }
    bridge_close(&bridge);
    return answer;
}

static PyObject *improve_windows(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *machine, *flags, *array, *answer = NULL;
    long long steps;
    if (!PyArg_ParseTuple(args, "OOOL", &machine, &flags, &array, &steps)) return NULL;
    Bridge bridge = {0};
    Py_ssize_t count = 0;
    Batches batches = {0};
    batches.duration = borrow_ints_of(&bridge, machine, "duration", &count);
    batches.weight = borrow_ints_of(&bridge, machine, "weight", NULL);
    batches.uptime = read_int_of(&bridge, machine, "uptime");
    batches.period = read_int_of(&bridge, machine, "period");
    batches.job_count = (int)count;
    batches.windows = TAKE(&bridge.arena, Batch, count);
    batches.next = TAKE(&bridge.arena, int, count);
    const Control *control = borrow_control(&bridge, flags);
    int64_t *window_of = borrow_numbers(&bridge, array, count, 0, count);
    if (bridge_ok(&bridge)) {
        PyThreadState *thread = PyEval_SaveThread();
        steps = improve_batches(&batches, window_of, steps, control);
        PyEval_RestoreThread(thread);
        answer = PyLong_FromLongLong(steps);
    }
    bridge_close(&bridge);
    return answer;
}

static PyObject *tabu_search(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *flags, *array, *ranking, *answer = NULL;
    Tabu tabu = {0};
    int phase;
    long long iterations, rejection, objective;
    unsigned long long seed;
    if (!PyArg_ParseTuple(args, "OOOOiL(ii)d(LL)K", &source, &flags, &array, &ranking, &phase, &iterations,
                          &tabu.least_tenure, &tabu.most_tenure, &tabu.share, &rejection, &objective, &seed))
        return NULL;
    tabu.phase = (Phase)phase;
    tabu.record = (Cost){rejection, objective};
    tabu.random = (Random){seed};
    Bridge bridge = {0};
    tabu.instance = borrow_instance(&bridge, source);
    tabu.control = borrow_control(&bridge, flags);
    if (bridge_ok(&bridge)) {
        int count = tabu.instance->job_count;
        int64_t *orders = borrow_numbers(&bridge, array, 2 * count, NO_JOB, count);
        tabu.by_value = borrow_numbers(&bridge, ranking, count, 0, count);
        prepare_tabu(&tabu, &bridge.arena);
        if (bridge_ok(&bridge)) {
            PyThreadState *thread = PyEval_SaveThread();
            iterations = run_tabu(&tabu, orders, iterations);
            PyEval_RestoreThread(thread);
            answer = PyLong_FromLongLong(iterations);
        }
    }
    bridge_close(&bridge);
    return answer;
}

static PyMethodDef functions[] = {
    {"order_cost", order_cost, METH_VARARGS, NULL},
    {"move_to_best_neighbour", move_to_best_neighbour, METH_VARARGS, NULL},
    {"improve_windows", improve_windows, METH_VARARGS, NULL},
    {"tabu_search", tabu_search, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "pitstop.published._native",
                                 .m_methods = functions};
    return PyModule_Create(&module);
}
