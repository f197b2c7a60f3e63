"""What each job needs on its way through the shop, whatever the other jobs do."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pitstop import _native
from pitstop.instance import NEVER, Instance, Ints


@dataclass(frozen=True, eq=False)
class Routes:
    """Times stop a tick beyond the instance's reach, so that they are safe to multiply by weights."""

    least_setup: Ints  # by machine and job
    arrival: Ints  # by machine and job: it cannot start sooner
    earliest_end: Ints  # by machine and job
    tail: Ints  # by machine and job: the work that follows on later machines of a flow shop
    soonest: Ints  # by job: its earliest end on its last machine
    possible: NDArray[np.bool_]  # by job: false if it has no machine
    lost: int  # the rejection cost of those that have none, which every schedule pays

    @classmethod
    def of(cls, instance: Instance) -> Self:
        least_setup, arrival, ends, tail = np.zeros((4, *instance.duration.shape), np.int64)
        ready = instance.release
        for machine, station in enumerate(instance.machines):
            if station.setups:
                least_setup[machine] = station.setups.least_in
            arrival[machine] = ready
            _native.earliest_ends(instance, machine, ready, ends[machine])
            _queue_behind_pinned(instance, machine, least_setup[machine], ends[machine])
            np.minimum(ends[machine], instance.reach + 1, out=ends[machine])
            if instance.is_flow:
                ready = np.maximum(ready, ends[machine])
        uses = instance.duration > 0
        if instance.is_flow:
            tail = instance.duration.sum(axis=0) - instance.duration.cumsum(axis=0)
        soonest = ready if instance.is_flow else ends.min(axis=0, where=uses, initial=NEVER)
        possible = uses.sum(axis=0) > 0
        lost = int(instance.rejection_cost[~possible].sum())
        return cls(least_setup, arrival, ends, tail, np.minimum(soonest, instance.reach + 1), possible, lost)


def _queue_behind_pinned(instance: Instance, machine: int, least_setup: Ints, ends: Ints) -> None:
    pinned, duration = instance.machines[machine].pinned, instance.duration[machine]
    if len(pinned):
        size = duration + least_setup
        work = np.cumsum(size[pinned])
        queued = work + np.maximum.accumulate(ends[pinned] - work)
        np.maximum(ends, queued[-1] + size, out=ends, where=duration > 0)
        ends[pinned] = queued
