"""Relaxes a shop to jobs that share one capacity, and may be interrupted and split at will."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pitstop.instance import NEVER, Instance, Ints
from pitstop.proofs import _native
from pitstop.proofs.capacity import Capacity, open_spans, working_spans
from pitstop.proofs.routes import Routes

# Beyond these, more groups of machines cost more time than they are likely to repay.
MOST_GROUPS = 20
MOST_FLOW_OPERATIONS = 40_000


@dataclass(frozen=True, eq=False)
class Bottleneck:
    """Machines, and the jobs that cannot avoid them. Arrays run along `jobs`.

    Every valid schedule does at least `size` of a job's work here, on one machine, and at least `tail` before
    the job ends. On the capacity's scale of work done, none of it lies before `ready`.
    """

    machines: tuple[int, ...]
    capacity: Capacity
    jobs: Ints
    size: Ints
    ready: Ints
    tail: Ints

    @property
    def load(self) -> float:
        return float(self.size.sum() / len(self.machines))

    def only(self, chosen: NDArray[np.bool_]) -> Self:
        """With the jobs that are true in `chosen`, which runs over the instance's jobs."""
        kept = chosen[self.jobs]
        return replace(
            self, jobs=self.jobs[kept], size=self.size[kept], ready=self.ready[kept], tail=self.tail[kept]
        )

    def room(self, instance: Instance) -> Ints:
        """The work that can be done by the time each job must leave."""
        return self.capacity.work_by(instance.deadline[self.jobs] - self.tail)

    def run(self, rank: NDArray[np.generic]) -> tuple[Ints, Ints, Ints]:
        """Always works on the ready job of least rank: each piece's place in `jobs`, its start and end."""
        order = np.argsort(rank)
        ready = self.ready[order]
        pieces = np.empty((2 * len(order), 3), np.int64)
        count = _native.run_by_rank(ready, self.size[order], np.argsort(ready, kind="stable"), pieces)
        place, start, end = pieces[:count].T
        return order[place], start, end


def bottlenecks(instance: Instance, routes: Routes) -> Iterator[Bottleneck]:
    """Each machine of a flow shop; or all of a parallel one, and then the groups that jobs are bound to."""
    opened = cache(lambda m: open_spans(instance, instance.machines[m]))
    working = cache(lambda m: working_spans(instance, instance.machines[m], opened(m)))
    for machines, jobs in _groups(instance, routes):
        cells = np.ix_(np.array(machines), jobs)
        duration = instance.duration[cells]
        size = np.where(duration > 0, duration + routes.least_setup[cells], NEVER).min(axis=0)
        tail = routes.tail[machines[0], jobs]
        yield Bottleneck(
            machines, Capacity.of(list(map(working, machines))), jobs, size, np.zeros_like(size), tail
        )

        # A flexible stop may be taken while the machine waits, so where jobs arrive late it is left out.
        if not instance.is_flow and not instance.release[jobs].any():
            continue
        capacity = Capacity.of(list(map(opened, machines)))
        if len(machines) == 1:
            # Nothing else runs between a setup and its job, so the two can be drawn together.
            ready = np.maximum(capacity.work_by(routes.earliest_end[machines[0], jobs]) - size, 0)
        else:
            size = np.where(duration > 0, duration, NEVER).min(axis=0)
            ready = capacity.work_by(instance.release[jobs])
        yield Bottleneck(machines, capacity, jobs, size, ready, tail)


def _groups(instance: Instance, routes: Routes) -> Iterator[tuple[tuple[int, ...], Ints]]:
    uses = (instance.duration > 0) & routes.possible
    if instance.is_flow:
        busiest = np.argsort(-instance.duration.sum(axis=1), kind="stable")
        for machine in busiest[: min(MOST_GROUPS, max(2, MOST_FLOW_OPERATIONS // instance.job_count))]:
            if uses[machine].any():
                yield (int(machine),), np.flatnonzero(uses[machine])
        return
    if not uses.any():
        return
    used = uses.any(axis=1)
    yield tuple(np.flatnonzero(used).tolist()), np.flatnonzero(routes.possible)
    choosy = routes.possible & ~uses[used].all(axis=0)
    choices = Counter(map(bytes, np.ascontiguousarray(uses[:, choosy].T)))
    for choice, _ in choices.most_common(MOST_GROUPS):
        inside = np.frombuffer(choice, np.bool_)
        yield tuple(np.flatnonzero(inside).tolist()), np.flatnonzero(choosy & ~uses[~inside].any(axis=0))
