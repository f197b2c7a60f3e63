#include "bridge.h"

#include <math.h>
#include <string.h>

struct Loan {
    Py_buffer view;
    struct Loan *next;
};

bool bridge_ok(Bridge *bridge) {
    if (bridge->arena.failed && !bridge->failed) {
        PyErr_NoMemory();
        bridge->failed = true;
    }
    return !bridge->failed;
}

void bridge_close(Bridge *bridge) {
    for (; bridge->loans; bridge->loans = bridge->loans->next) PyBuffer_Release(&bridge->loans->view);
    arena_free(&bridge->arena);
}

static void *borrow(Bridge *bridge, PyObject *array, const char *formats, Py_ssize_t *count) {
    if (count) *count = 0;
    struct Loan *loan = TAKE(&bridge->arena, struct Loan, 1);
    if (!bridge_ok(bridge)) return NULL;
    if (PyObject_GetBuffer(array, &loan->view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) < 0) {
        bridge->failed = true;
        return NULL;
    }
    loan->next = bridge->loans;
    bridge->loans = loan;
    if (loan->view.itemsize != 8 || !strpbrk(loan->view.format, formats)) {
        PyErr_Format(PyExc_TypeError, "an array of format %s where one of %s is needed", loan->view.format,
                     formats);
        bridge->failed = true;
        return NULL;
    }
    if (count) *count = loan->view.len / 8;
    return loan->view.buf;
}

int64_t *borrow_ints(Bridge *bridge, PyObject *array, Py_ssize_t *count) {
    return borrow(bridge, array, "lq", count);
}

double *borrow_doubles(Bridge *bridge, PyObject *array, Py_ssize_t *count) {
    return borrow(bridge, array, "d", count);
}

/* A borrowed reference: the attribute must be stored on its owner, not computed. */
static PyObject *field_of(Bridge *bridge, PyObject *owner, const char *name) {
    if (!bridge_ok(bridge)) return NULL;
    PyObject *field = PyObject_GetAttrString(owner, name);
    bridge->failed = !field;
    Py_XDECREF(field);
    return field;
}

int64_t *borrow_ints_of(Bridge *bridge, PyObject *owner, const char *name, Py_ssize_t *count) {
    PyObject *array = bridge_ok(bridge) ? PyObject_GetAttrString(owner, name) : NULL;
    bridge->failed = !array;
    int64_t *ints = borrow_ints(bridge, array, count);
    Py_XDECREF(array);
    return ints;
}

int64_t read_int_of(Bridge *bridge, PyObject *owner, const char *name) {
    PyObject *number = bridge_ok(bridge) ? PyObject_GetAttrString(owner, name) : NULL;
    int64_t value = number ? PyLong_AsLongLong(number) : 0;
    bridge->failed = PyErr_Occurred() != NULL;
    Py_XDECREF(number);
    return value;
}

const Control *borrow_control(Bridge *bridge, PyObject *control) {
    return (const Control *)borrow_ints(bridge, control, NULL);
}

static int length_of(Bridge *bridge, PyObject *tuple) {
    if (!bridge_ok(bridge)) return 0;
    Py_ssize_t length = PyTuple_Size(tuple);
    bridge->failed = length < 0;
    return bridge->failed ? 0 : (int)length;
}

static Rule read_rule(Bridge *bridge, PyObject *rule) {
    return (Rule){read_int_of(bridge, rule, "uptime"), read_int_of(bridge, rule, "duration"),
                  read_int_of(bridge, rule, "used")};
}

static void read_rules(Bridge *bridge, PyObject *source, Station *station) {
    PyObject *rules = field_of(bridge, source, "fixed");
    station->fixed_count = length_of(bridge, rules);
    Rule *fixed = TAKE(&bridge->arena, Rule, station->fixed_count);
    for (int i = 0; i < station->fixed_count && bridge_ok(bridge); i++)
        fixed[i] = read_rule(bridge, PyTuple_GetItem(rules, i));
    station->fixed = fixed;
    PyObject *flexible = field_of(bridge, source, "flexible");
    station->has_flexible = flexible && flexible != Py_None;
    station->flexible = station->has_flexible ? read_rule(bridge, flexible) : (Rule){NEVER, 0, 0};
}

static void read_setups(Bridge *bridge, PyObject *setups, const Ticks *zeros, Station *station) {
    station->first = station->after = station->before = station->least_in = station->least_out = zeros;
    station->has_setups = setups && setups != Py_None;
    if (!station->has_setups) return;
    Py_ssize_t cells;
    station->resets = read_int_of(bridge, setups, "resets");
    station->family = borrow_ints_of(bridge, setups, "family", NULL);
    station->setup_class = borrow_ints_of(bridge, setups, "setup_class", NULL);
    station->table = borrow_ints_of(bridge, setups, "table", &cells);
    station->class_count = (int)lround(sqrt((double)cells));
    station->first = borrow_ints_of(bridge, setups, "first", NULL);
    station->after = borrow_ints_of(bridge, setups, "after", NULL);
    station->before = borrow_ints_of(bridge, setups, "before", NULL);
    station->least_in = borrow_ints_of(bridge, setups, "least_in", NULL);
    station->least_out = borrow_ints_of(bridge, setups, "least_out", NULL);
}

static void read_station(Bridge *bridge, PyObject *source, const Ticks *zeros, Station *station) {
    Py_ssize_t count;
    read_rules(bridge, source, station);
    read_setups(bridge, field_of(bridge, source, "setups"), zeros, station);
    station->closed = (const Span *)borrow_ints_of(bridge, source, "closed", &count);
    station->closed_count = (int)(count / 2);
    station->pinned = borrow_ints_of(bridge, source, "pinned", &count);
    station->pinned_count = (int)count;
    station->longest_gap = read_int_of(bridge, source, "longest_gap");
    station->longest_shift = read_int_of(bridge, source, "longest_shift");
}

const Instance *borrow_instance(Bridge *bridge, PyObject *source) {
    Instance *instance = TAKE(&bridge->arena, Instance, 1);
    if (!bridge_ok(bridge)) return NULL;
    Py_ssize_t job_count;
    instance->objective = (Objective)read_int_of(bridge, source, "objective");
    instance->is_flow = read_int_of(bridge, source, "is_flow");
    instance->reach = read_int_of(bridge, source, "reach");
    instance->weight = borrow_ints_of(bridge, source, "weight", &job_count);
    instance->job_count = (int)job_count;
    instance->release = borrow_ints_of(bridge, source, "release", NULL);
    instance->due = borrow_ints_of(bridge, source, "due", NULL);
    instance->deadline = borrow_ints_of(bridge, source, "deadline", NULL);
    instance->rejection_cost = borrow_ints_of(bridge, source, "rejection_cost", NULL);
    instance->resumable = borrow_ints_of(bridge, source, "resumable", NULL);
    instance->earliest_end = borrow_ints_of(bridge, source, "earliest_end", NULL);
    const Ticks *duration = borrow_ints_of(bridge, source, "duration", NULL);

    PyObject *machines = field_of(bridge, source, "machines");
    instance->machine_count = length_of(bridge, machines);
    Station *stations = TAKE(&bridge->arena, Station, instance->machine_count);
    const Ticks *zeros = TAKE(&bridge->arena, Ticks, job_count);
    for (int i = 0; i < instance->machine_count && bridge_ok(bridge); i++) {
        read_station(bridge, PyTuple_GetItem(machines, i), zeros, &stations[i]);
        stations[i].duration = duration + i * job_count;
        stations[i].reach = instance->reach;
    }
    instance->machines = stations;
    return bridge_ok(bridge) ? instance : NULL;
}
