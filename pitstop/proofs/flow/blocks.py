"""A MILP for two machines in series that stop together: can all jobs be done by a given time?

The windows are grouped into blocks, and each block is packed on each machine as a flow of windows through
the loads that they reach (Valério de Carvalho 1999). A job that reaches the second machine in a later window
never makes it wait. Those that visit both in one window go first on the first machine and last on the second,
in Johnson's order. So blocks of one window are exact, whatever the two orders. In a longer block a job may
visit both machines untimed, which relaxes the problem.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from pitstop.highs import ABSENT, Model
from pitstop.instance import Floats, Instance, Ints, Rule
from pitstop.plan import Plan


@dataclass(frozen=True, eq=False)
class Line:
    """Jobs with the same two durations are of one kind. Kinds are in Johnson's order."""

    rule: Rule
    duration: Ints  # by machine and kind
    count: Ints
    kind: Ints  # by job

    @classmethod
    def of(cls, instance: Instance) -> Self:
        duration, kind, count = np.unique(instance.duration, axis=1, return_inverse=True, return_counts=True)
        first, second = duration
        order = np.lexsort((np.where(first < second, first, -second), first >= second))
        return cls(instance.machines[0].fixed[0], duration[:, order], count[order], np.argsort(order)[kind])

    def rooms(self, makespan: int) -> Ints:
        """The length of each window that begins before the makespan, up to it."""
        starts = np.arange(-self.rule.used, makespan, self.rule.period)
        return np.minimum(starts + self.rule.uptime, makespan) - np.maximum(starts, 0)


class BlockModel:
    """`sizes` gives the number of windows in each block. The first and the last must be 1."""

    def __init__(self, line: Line, makespan: int, sizes: Sequence[int]) -> None:
        self.line, self.model = line, Model()
        self.sizes = np.array(sizes)
        self.room = line.rooms(makespan)[np.cumsum(sizes) - 1]
        self._count_jobs()
        for machine, block in product((0, 1), range(len(sizes))):
            self._pack(machine, block)
        for block in np.flatnonzero(self.sizes == 1).tolist():
            self._time_window(block)

    def _count_jobs(self) -> None:
        model, (first, second), count = self.model, self.line.duration, self.line.count
        shape = (len(self.sizes), len(count))
        block, room = np.arange(shape[0])[:, None], self.room[:, None]
        fit = ((first <= room) & (block < shape[0] - 1), (second <= room) & (block > 0))
        self.one = [model.variables(shape, upper=count, whole=True, where=fits) for fits in fit]
        fit_both = (self.sizes[:, None] > 1) | (first + second <= room)
        self.both = model.variables(shape, upper=count, whole=True, where=fit_both)
        model.require("every job runs", shape[1], equal=count).add(self.one[0].T).add(self.both.T)
        waiting = model.variables(shape, where=(block > 0) & (block < shape[0] - 1))
        stock = model.require("jobs wait between the machines", (shape[0] - 1, shape[1]), equal=0)
        stock.add(waiting[:-1]).add(self.one[0][:-1]).add(self.one[1][1:], -1).add(waiting[1:], -1)

    def _pack(self, machine: int, block: int) -> None:
        """An arc's flow is the number of windows that, at its load, take a job of its length next."""
        duration, room = self.line.duration[machine], int(self.room[block])
        if block == (len(self.sizes) - 1, 0)[machine]:
            room = max(0, room - int(self.line.duration[1 - machine].min()))
        lengths, which = np.unique(duration, return_inverse=True)
        load, length = _arcs(lengths, np.bincount(which, self.line.count).astype(np.int64), room)
        flow = self.model.variables(len(load), upper=self.sizes[block], whole=True)
        fresh = np.where(np.arange(room + 1) == 0, self.sizes[block], 0)
        windows = self.model.require(f"windows fill up {machine, block}", room + 1, upper=fresh)
        windows.add_at(load, flow).add_at(load + length, flow, -1)
        places = self.model.require(f"jobs have places {machine, block}", len(lengths), upper=0)
        places.add_at(which, self.one[machine][block]).add_at(which, self.both[block])
        places.add_at(np.searchsorted(lengths, length), flow, -1)

    def _time_window(self, block: int) -> None:
        """The jobs on both machines end in time if the path through each of them does."""
        kinds = np.flatnonzero(self.both[block] != ABSENT)
        jobs, (first, second) = self.both[block, kinds], self.line.duration[:, kinds]
        shorter, longer = np.minimum(first, second), np.maximum(first, second)
        present = self.model.binaries(len(kinds))
        most = np.minimum(self.line.count[kinds], (self.room[block] - shorter) // longer)
        self.model.require(f"kinds are present {block}", len(kinds), upper=0).add(jobs).add(present, -most)
        place = np.arange(len(kinds))
        passed = np.where(place < place[:, None], first, np.where(place > place[:, None], second, longer))
        paths = self.model.require(f"paths end in time {block}", len(kinds), upper=self.room[block])
        paths.add(jobs[None, :], passed).add(present, shorter)

    def plan(self, solution: Floats) -> Plan:
        """A schedule, if every block is one window."""
        values = np.append(np.rint(solution).astype(np.int64), 0)
        both = values[self.both]
        unplaced = [np.flatnonzero(self.line.kind == kind).tolist() for kind in range(len(self.line.count))]
        waiting: list[list[int]] = [[] for _ in unplaced]
        orders: tuple[list[int], list[int]] = ([], [])
        for block in range(len(self.sizes)):
            passing, leaving = _take(unplaced, both[block]), _take(unplaced, values[self.one[0][block]])
            arrived = _take(waiting, values[self.one[1][block]])
            orders[0].extend(passing + leaving)
            orders[1].extend(arrived + passing)
            for job in leaving:
                waiting[self.line.kind[job]].append(job)
        return Plan.from_orders(orders)


def _arcs(lengths: Ints, counts: Ints, room: int) -> tuple[Ints, Ints]:
    """The loads and lengths of the steps by which a window can be filled, longest job first."""
    reached = np.arange(room + 1) == 0
    arcs = [np.zeros((0, 2), np.int64)]
    for length, count in zip(lengths[::-1].tolist(), counts[::-1].tolist(), strict=True):
        for _ in range(min(count, room // length)):
            loads = np.flatnonzero(reached[: room + 1 - length])
            reached[loads + length] = True
        if length <= room:
            arcs.append(np.column_stack([loads, np.full(len(loads), length)]))
    load, length = np.concatenate(arcs).T
    return load, length


def _take(jobs_by_kind: list[list[int]], counts: Ints) -> list[int]:
    return [jobs_by_kind[kind].pop() for kind in np.repeat(np.arange(len(counts)), counts)]
