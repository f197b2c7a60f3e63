/* pitstop.proofs.exact._native: one sweep of the exact search. */
#include "bridge.h"

#include "haggling.h"
#include "sweep.h"

static PyObject *rows_of(const Sweep *sweep) {
    if (!sweep->has_schedule) return Py_NewRef(Py_None);
    PyObject *rows = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(schedule_rows(sweep, NULL) * sizeof(Row)));
    if (rows) schedule_rows(sweep, (Row *)PyBytes_AsString(rows));
    return rows;
}

static PyObject *findings_of(const Sweep *sweep) {
    Cost floor =
        least_of(least_of(sweep->cutoff, sweep->unseen), least_of(sweep->crowded_out, sweep->not_awaited));
    bool can_widen = !sweep->is_cut_short && sweep->width < greatest_width(sweep->shop);
    return Py_BuildValue("N(LL)NNL", rows_of(sweep), (long long)floor.rejection, (long long)floor.objective,
                         PyBool_FromLong(can_widen && is_below(sweep->crowded_out, sweep->cutoff)),
                         PyBool_FromLong(!sweep->is_cut_short && is_below(sweep->not_awaited, sweep->cutoff)),
                         (long long)sweep->work);
}

static void perform(Arena *arena, const Instance *instance, Jobs required, Pricing pricing, Sweep *sweep) {
    if (!(sweep->shop = survey_shop(arena, instance, required))) return;
    if (pricing.horizon > 0 && !instance->is_flow && instance->objective != MAKESPAN)
        sweep->market = settle_prices(arena, sweep->shop, sweep->control, pricing, sweep->cutoff.objective);
    sweep->width = (int)min64(sweep->width, greatest_width(sweep->shop));
    run_sweep(arena, sweep);
}

static PyObject *sweep_once(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *source, *control, *prices, *answer = NULL;
    unsigned long long required;
    long long rejection, objective, budget, horizon;
    int width, in_turn, rounds;
    if (!PyArg_ParseTuple(args, "OOK(LL)ipL(OLi)", &source, &control, &required, &rejection, &objective,
                          &width, &in_turn, &budget, &prices, &horizon, &rounds))
        return NULL;
    Bridge bridge = {0};
    Py_ssize_t price_count;
    const Instance *instance = borrow_instance(&bridge, source);
    Pricing pricing = {borrow_doubles(&bridge, prices, &price_count), horizon, rounds};
    Sweep sweep = {.control = borrow_control(&bridge, control),
                   .width = width,
                   .in_turn = in_turn,
                   .budget = budget,
                   .cutoff = {rejection, objective}};
    if (bridge_ok(&bridge) &&
        (instance->job_count > MOST_JOBS || price_count != instance->job_count || width < 2)) {
        PyErr_Format(PyExc_ValueError,
                     "a sweep takes at most %d jobs, a price for each, and a width of 2 or more", MOST_JOBS);
    } else if (bridge_ok(&bridge)) {
        PyThreadState *thread = PyEval_SaveThread();
        perform(&bridge.arena, instance, required, pricing, &sweep);
        PyEval_RestoreThread(thread);
        if (bridge_ok(&bridge)) answer = findings_of(&sweep);
    }
    bridge_close(&bridge);
    return answer;
}

static PyMethodDef functions[] = {
    {"sweep", sweep_once, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "pitstop.proofs.exact._native",
                                 .m_methods = functions};
    return PyModule_Create(&module);
}
