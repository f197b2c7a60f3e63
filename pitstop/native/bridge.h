/* Lends Python's arrays to C. Only the bindings (`module.c`) include this. */
#ifndef PITSTOP_BRIDGE_H
#define PITSTOP_BRIDGE_H

#include <Python.h>

#include "arena.h"
#include "control.h"
#include "instance.h"

/* Starts as {0}. After a failure the exception is set and later calls do nothing, so borrow everything,
   then ask `bridge_ok` once. What was borrowed stays valid, with or without the GIL, until `bridge_close`. */
typedef struct {
    Arena arena;
    struct Loan *loans;
    bool failed;
} Bridge;

/* Contiguous arrays of int64 and of float64. `count` may be NULL. Write only to those meant for output. */
int64_t *borrow_ints(Bridge *bridge, PyObject *array, Py_ssize_t *count);
double *borrow_doubles(Bridge *bridge, PyObject *array, Py_ssize_t *count);

/* The same for an attribute of an object, and a whole number that is one. */
int64_t *borrow_ints_of(Bridge *bridge, PyObject *owner, const char *name, Py_ssize_t *count);
int64_t read_int_of(Bridge *bridge, PyObject *owner, const char *name);

const Instance *borrow_instance(Bridge *bridge, PyObject *instance);
const Control *borrow_control(Bridge *bridge, PyObject *control);

/* False, with the exception set, if a loan or an allocation from `arena` has failed. */
bool bridge_ok(Bridge *bridge);
void bridge_close(Bridge *bridge);

#endif
