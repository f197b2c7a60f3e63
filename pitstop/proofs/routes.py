"""What each job needs on its way through the shop, whatever the other jobs do."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pitstop import _native
from pitstop.instance import Instance, Ints


@dataclass(frozen=True, eq=False)
class Routes:
    """Arrays are by machine and job, but for `possible`."""

    least_setup: Ints
    earliest_end: Ints  # on the machine; at most a tick beyond the instance's reach
    tail: Ints  # the work that follows on later machines of a flow shop
    possible: NDArray[np.bool_]  # by job: false if it cannot run, or not by its deadline

    @classmethod
    def of(cls, instance: Instance) -> Self:
        least_setup, ends = np.zeros_like(instance.duration), np.zeros_like(instance.duration)
        ready = instance.release
        for machine, station in enumerate(instance.machines):
            if station.setups:
                least_setup[machine] = station.setups.least_in
            _native.earliest_ends(instance, machine, ready, ends[machine])
            np.minimum(ends[machine], instance.reach + 1, out=ends[machine])
            if instance.is_flow:
                ready = np.maximum(ready, ends[machine])
        tail = np.zeros_like(ends)
        if instance.is_flow:
            tail = instance.duration.sum(axis=0) - instance.duration.cumsum(axis=0)
        return cls(least_setup, ends, tail, instance.duration.any(axis=0) & (soonest(instance) <= instance.deadline))


def soonest(instance: Instance) -> Ints:
    """Each job's earliest end, as a number that is safe to multiply by its weight."""
    return np.minimum(instance.earliest_end, instance.reach)


def certain_jobs(instance: Instance, rejection_cap: int) -> NDArray[np.bool_]:
    """Those that run in every schedule with a rejection cost of at most the cap."""
    return (instance.rejection_cost == 0) | (instance.rejection_cost > rejection_cap)
