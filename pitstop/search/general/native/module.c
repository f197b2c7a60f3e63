/* pitstop.search.general._native */
#include "bridge.h"

#include <string.h>

#include "anneal.h"
#include "breed.h"
#include "dispatch.h"

static PyObject *plan_bytes(const PlanStep *steps, size_t count) {
    return PyBytes_FromStringAndSize((const char *)steps, (Py_ssize_t)(count * sizeof(PlanStep)));
}

static PyObject *dispatch_binding(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *start_array, *order_array, *answer = NULL;
    int lookahead;
    double impatience;
    if (!PyArg_ParseTuple(args, "OOOid", &source, &start_array, &order_array, &lookahead, &impatience))
        return NULL;
    Bridge bridge = {0};
    Py_ssize_t cells, count;
    const Instance *instance = borrow_instance(&bridge, source);
    const PlanStep *start = (const PlanStep *)borrow_ints(&bridge, start_array, &cells);
    const int64_t *given = borrow_ints(&bridge, order_array, &count);
    int64_t *order = TAKE(&bridge.arena, int64_t, count);
    if (bridge_ok(&bridge)) {
        Shop shop;
        memcpy(order, given, (size_t)count * sizeof(int64_t));
        PyThreadState *thread = PyEval_SaveThread();
        bool ok = shop_open(&shop, instance, start, (size_t)cells / 3) &&
                  dispatch(&shop, order, (int)count, lookahead, impatience);
        PyEval_RestoreThread(thread);
        PlanStep *steps = ok ? TAKE(&bridge.arena, PlanStep, shop.run_capacity) : NULL;
        answer = steps ? plan_bytes(steps, write_plan(&shop, steps, NULL)) : PyErr_NoMemory();
        shop_close(&shop);
    }
    bridge_close(&bridge);
    return answer;
}

typedef struct {
    PyObject *callback;
    PyThreadState *thread;
} Listener;

static bool tell_listener(void *context, const PlanStep *steps, size_t count) {
    Listener *listener = context;
    PyEval_RestoreThread(listener->thread);
    PyObject *reply = PyObject_CallFunction(listener->callback, "N", plan_bytes(steps, count));
    bool goes_on = reply != NULL;
    Py_XDECREF(reply);
    listener->thread = PyEval_SaveThread();
    return goes_on;
}

static PyObject *run_round(const Instance *instance, const Control *control, const PlanStep *start,
                           size_t count, Round *round, int64_t *at_fault) {
    Listener *listener = round->context;
    Shop shop;
    listener->thread = PyEval_SaveThread();
    bool ok = shop_open(&shop, instance, start, count);
    Best best = {.steps = TAKE(&shop.arena, PlanStep, shop.run_capacity), .at_fault = at_fault};
    ok = ok && best.steps && anneal(&shop, round, control, &best);
    PyEval_RestoreThread(listener->thread);
    PyObject *answer = ok ? NULL : PyErr_NoMemory();
    if (!PyErr_Occurred())
        answer = Py_BuildValue("N(LLL)L", plan_bytes(best.steps, best.count), (long long)best.grade.late,
                               (long long)best.grade.rejection, (long long)best.grade.objective,
                               (long long)best.moves_done);
    shop_close(&shop);
    return answer;
}

static PyObject *anneal_binding(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *control_array, *start_array, *predecessor_array, *fault_array, *answer = NULL;
    Listener listener;
    long long seed, moves, end_ns;
    int seeks_rejection;
    Round round = {.report = tell_listener, .context = &listener};
    if (!PyArg_ParseTuple(args, "OOOO(LLLdddpi)OO", &source, &control_array, &start_array, &predecessor_array,
                          &seed, &moves, &end_ns, &round.hot, &round.cold, &round.thrift, &seeks_rejection,
                          &round.band, &listener.callback, &fault_array))
        return NULL;
    Bridge bridge = {0};
    Py_ssize_t cells, neighbours;
    const Instance *instance = borrow_instance(&bridge, source);
    const Control *control = borrow_control(&bridge, control_array);
    const PlanStep *start = (const PlanStep *)borrow_ints(&bridge, start_array, &cells);
    const int64_t *predecessors = borrow_ints(&bridge, predecessor_array, &neighbours);
    int64_t *at_fault = borrow_ints(&bridge, fault_array, NULL);
    round.seed = (uint64_t)seed;
    round.moves = moves;
    round.end_ns = end_ns;
    round.seeks_rejection = seeks_rejection;
    round.predecessors = neighbours ? predecessors : NULL;
    if (bridge_ok(&bridge)) answer = run_round(instance, control, start, (size_t)cells / 3, &round, at_fault);
    bridge_close(&bridge);
    return answer;
}

static PyObject *breed_binding(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *control_array, *step_array, *score_array, *answer = NULL;
    int children;
    long long seed;
    if (!PyArg_ParseTuple(args, "OOOOiL", &source, &control_array, &step_array, &score_array, &children,
                          &seed))
        return NULL;
    Bridge bridge = {0};
    Py_ssize_t count;
    const Instance *instance = borrow_instance(&bridge, source);
    const Control *control = borrow_control(&bridge, control_array);
    PlanStep *steps = (PlanStep *)borrow_ints(&bridge, step_array, NULL);
    double *scores = borrow_doubles(&bridge, score_array, &count);
    if (bridge_ok(&bridge)) {
        Shop shop;
        PyThreadState *thread = PyEval_SaveThread();
        int replaced =
            shop_open(&shop, instance, steps, (size_t)instance->job_count)
                ? breed(&shop, (Herd){steps, scores, (int)count}, children, (uint64_t)seed, control)
                : -1;
        PyEval_RestoreThread(thread);
        answer = replaced < 0 ? PyErr_NoMemory() : PyLong_FromLong(replaced);
        shop_close(&shop);
    }
    bridge_close(&bridge);
    return answer;
}

static PyMethodDef functions[] = {
    {"dispatch", dispatch_binding, METH_VARARGS, NULL},
    {"anneal", anneal_binding, METH_VARARGS, NULL},
    {"breed", breed_binding, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "pitstop.search.general._native",
                                 .m_methods = functions};
    return PyModule_Create(&module);
}
