/* pitstop.proofs._native: the loops of the general bounds, for Python. */
#include "bridge.h"

#include <string.h>

#include "preemption.h"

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

static PyMethodDef functions[] = {
    {"run_by_rank", py_run_by_rank, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "pitstop.proofs._native",
                                 .m_methods = functions};
    return PyModule_Create(&module);
}
