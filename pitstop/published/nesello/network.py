"""The arcs of one window: which job can follow which, and when (the paper's sets T_ij)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import Ints
from pitstop.published.shapes import OneMachine

PAIRS_AT_ONCE = 250_000


@dataclass(frozen=True, eq=False)
class Network:
    """A node is a job with a time, from the start of the window, at which it can end without idling."""

    job: Ints  # by node; they are sorted by job and then time
    end: Ints
    tail: Ints  # by arc: its two nodes
    head: Ints
    opening: Ints  # the nodes that can come first
    closing: Ints  # those that leave room to be cleared

    @classmethod
    def of(cls, machine: OneMachine) -> Self:
        steps = _Steps(machine)
        nodes = np.sort(np.concatenate([nodes for nodes, _ in steps.layers()]))
        sources, targets = (np.concatenate(part) for part in zip(*steps.arcs_from(nodes), strict=True))
        known = np.isin(targets, nodes)
        job, end = np.divmod(nodes, steps.times)
        tail, head, opening = (
            np.searchsorted(nodes, keys) for keys in (sources[known], targets[known], steps.first)
        )
        return cls(job, end, tail, head, opening, np.flatnonzero(end + machine.before[job] <= machine.uptime))


def count_arcs(machine: OneMachine, most: int) -> int:
    """Above `most` it is an estimate: one arc for each pair of jobs and half of the times."""
    estimate = max(most + 1, machine.job_count**2 * machine.uptime // 2)
    if machine.job_count**2 > most:
        return estimate
    arcs = pairs = 0
    for nodes, found in _Steps(machine).layers():
        arcs, pairs = arcs + found + len(nodes), pairs + len(nodes) * machine.job_count
        if arcs > most or pairs > 20 * most:
            return estimate
    return arcs


class _Steps:
    """Here a node is one number: job * times + end."""

    def __init__(self, machine: OneMachine) -> None:
        self.count, self.times = machine.job_count, machine.uptime + 1
        setup = machine.setup_table()
        self.step = setup[:-1, :-1] + machine.duration
        np.fill_diagonal(self.step, self.times)
        # Whatever follows a job in its window, the shortest setup out of it must fit.
        np.fill_diagonal(setup, self.times)
        self.latest = machine.uptime - setup[:-1].min(axis=1)
        opens = machine.after + machine.duration
        self.first = (np.arange(self.count) * self.times + opens)[opens <= self.latest]

    def arcs_from(self, nodes: Ints) -> Iterator[tuple[Ints, Ints]]:
        for some in np.array_split(nodes, 1 + len(nodes) * self.count // PAIRS_AT_ONCE):
            job, end = np.divmod(some, self.times)
            ends = end[:, None] + self.step[job]
            source, following = np.nonzero(ends <= self.latest)
            yield some[source], following * self.times + ends[source, following]

    def layers(self) -> Iterator[tuple[Ints, int]]:
        """New nodes and counts of arcs, as they are found. No window holds more than all jobs."""
        seen = layer = self.first
        yield layer, 0
        for _ in range(self.count - 1):
            found = []
            for _, targets in self.arcs_from(layer):
                found.append(targets)
                yield targets[:0], len(targets)
            reached = np.sort(np.concatenate(found))
            reached = reached[np.diff(reached, prepend=-1) > 0]
            if not len(layer := np.setdiff1d(reached, seen, assume_unique=True)):
                return
            seen = np.append(seen, layer)
            yield layer, 0
