/* The moves that can follow a label. No schedule is better than the best that they lead to. */
#ifndef PITSTOP_EXACT_BRANCHING_H
#define PITSTOP_EXACT_BRANCHING_H

#include "sweep.h"

/* Bounds `sweep->child`, takes it as a schedule if it may end, and passes it on to the next layer. False if
   it cannot get below the cutoff. */
bool weigh_child(Sweep *sweep);

/* Weighs every child of a label whose own move is the last in the trail. */
void branch(Sweep *sweep, const Label *label);

#endif
