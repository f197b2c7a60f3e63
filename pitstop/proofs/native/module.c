/* pitstop.proofs._native: the loops of the general bounds, for Python. */
#include "bridge.h"

#include <string.h>

#include "paths.h"
#include "preemption.h"
#include "tree.h"

static PyObject *py_run_by_rank(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *ready_array, *size_array, *arrival_array, *piece_array, *answer = NULL;
    if (!PyArg_ParseTuple(args, "OOOO", &ready_array, &size_array, &arrival_array, &piece_array)) return NULL;
    Bridge bridge = {0};
    Py_ssize_t count;
    const Ticks *ready = borrow_ints(&bridge, ready_array, &count);
    const Ticks *size = borrow_ints(&bridge, size_array, NULL);
    const int64_t *arrivals = borrow_ints(&bridge, arrival_array, NULL);
    Piece *pieces = (Piece *)borrow_ints(&bridge, piece_array, NULL);
    Ticks *left = TAKE(&bridge.arena, Ticks, count);
    int *heap = TAKE(&bridge.arena, int, count);
    if (bridge_ok(&bridge)) {
        memcpy(left, size, (size_t)count * sizeof(Ticks));
        answer = PyLong_FromLong(run_by_rank((int)count, ready, arrivals, left, heap, pieces));
    }
    bridge_close(&bridge);
    return answer;
}

static Network borrow_network(Bridge *bridge, PyObject *source, PyObject *const *figures) {
    Py_ssize_t columns, activity_cells, arc_cells;
    Network network = {0};
    network.state_count = (int)read_int_of(bridge, source, "state_count");
    network.cleared = (int)read_int_of(bridge, source, "cleared");
    network.grain = read_int_of(bridge, source, "grain");
    network.activities = (const Activity *)borrow_ints_of(bridge, source, "activities", &activity_cells);
    network.arcs = (const Arc *)borrow_ints_of(bridge, source, "arcs", &arc_cells);
    network.barrier = borrow_ints_of(bridge, source, "barrier", &columns);
    network.time = borrow_doubles(bridge, figures[0], NULL);
    network.rooms = borrow_doubles(bridge, figures[1], NULL);
    Py_ssize_t job_cells;
    network.weight = borrow_doubles(bridge, figures[2], &job_cells);
    if (!bridge_ok(bridge)) return network;
    network.due = network.weight + job_cells / 3;
    network.lateness = network.due + job_cells / 3;
    network.column_count = (int)columns - LANES;
    network.activity_count = (int)((size_t)activity_cells * sizeof(int64_t) / sizeof(Activity));
    network.arc_count = (int)((size_t)arc_cells * sizeof(int64_t) / sizeof(Arc));
    return network;
}

static PyObject *py_cheapest_path(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *figures[3], *prize, *price, *runs, *work, *scratch_array, *flags, *answer = NULL;
    if (!PyArg_ParseTuple(args, "O(OOO)(OOOO)OO", &source, &figures[0], &figures[1], &figures[2], &prize,
                          &price, &runs, &work, &scratch_array, &flags))
        return NULL;
    Bridge bridge = {0};
    Network network = borrow_network(&bridge, source, figures);
    Market market = {borrow_doubles(&bridge, prize, NULL), borrow_doubles(&bridge, price, NULL),
                     borrow_doubles(&bridge, runs, NULL), borrow_doubles(&bridge, work, NULL)};
    Py_ssize_t room;
    double *scratch = borrow_doubles(&bridge, scratch_array, &room);
    const Control *control = borrow_control(&bridge, flags);
    if (bridge_ok(&bridge) && (size_t)room < scratch_size(&network)) {
        PyErr_SetString(PyExc_ValueError, "the scratch array is too small for the network");
    } else if (bridge_ok(&bridge)) {
        PyThreadState *thread = PyEval_SaveThread();
        double cost = cheapest_path(&network, &market, scratch, control);
        PyEval_RestoreThread(thread);
        answer = PyFloat_FromDouble(cost);
    }
    bridge_close(&bridge);
    return answer;
}

static PyObject *py_cheapest_tree(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *cost_array, *successor_array;
    if (!PyArg_ParseTuple(args, "OO", &cost_array, &successor_array)) return NULL;
    Bridge bridge = {0};
    Py_ssize_t count;
    double *cost = borrow_doubles(&bridge, cost_array, NULL);
    double *successors = borrow_doubles(&bridge, successor_array, &count);
    double total = bridge_ok(&bridge) ? cheapest_tree((int)count, cost, successors, &bridge.arena) : 0;
    PyObject *answer = bridge_ok(&bridge) ? PyFloat_FromDouble(total) : NULL;
    bridge_close(&bridge);
    return answer;
}

static PyMethodDef functions[] = {
    {"run_by_rank", py_run_by_rank, METH_VARARGS, NULL},
    {"cheapest_path", py_cheapest_path, METH_VARARGS, NULL},
    {"cheapest_tree", py_cheapest_tree, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "pitstop.proofs._native",
                                 .m_methods = functions};
    return PyModule_Create(&module);
}
