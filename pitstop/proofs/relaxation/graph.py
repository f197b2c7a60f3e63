"""The states that one machine passes through, and the activities that lead from one to another.

A path may run a job twice or never, but it pays its setups. Within a batch of one family it would go round
the best few jobs for ever, so where that is affordable the states remember enough to prevent it.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise

import numpy as np

from pitstop.instance import NEVER, Ints
from pitstop.proofs.relaxation.grid import AT_BREAK, IN_SPAN, IN_WINDOW, Grid
from pitstop.proofs.relaxation.question import Question

NO_JOB = -1


@dataclass(frozen=True)
class Detail:
    """How much a graph knows."""

    families: bool  # or else each job just takes its least setup
    remembered: int  # the largest family whose batches remember every job run


@dataclass
class _Batch:
    jobs: Ints
    ready: int = 0  # set up for the family
    done: int = 0  # behind its last job


@dataclass
class Graph:
    """States are numbered so that only jobs lead backwards. `native/paths.h` has the rows' layout."""

    question: Question
    machine: int
    grid: Grid
    detail: Detail
    activities: dict[tuple[int, ...], int] = field(default_factory=dict)
    arcs: list[tuple[int, int, int]] = field(default_factory=list)
    state_count: int = 1
    cleared: int = 0

    def __post_init__(self) -> None:
        self.instance = self.question.stage.instance
        self.station = self.instance.machines[self.machine]
        self.setups = self.station.setups if self.detail.families else None
        self.duration = self.instance.duration[self.machine]
        self.work = self.duration + (
            0 if self.setups else self.question.stage.routes.least_setup[self.machine]
        )
        self.last_column = self.grid.column_count - 1
        self.first = self.grid.column(self.question.stage.routes.earliest_end[self.machine])
        self.last = self.grid.column(np.minimum(self.question.deadline, self.grid.horizon))

    def build(self, batches: list[Ints]) -> None:
        """`batches` holds the machine's jobs by family."""
        families = [_Batch(jobs, ready=-1 - number) for number, jobs in enumerate(batches)]
        detours = [self._fill(family) for family in families]
        self.cleared, stopped = self._state(), self._state()
        for family in families:
            family.ready = self._state()
        # Ready states come late in the order, so until now they went by negative numbers.
        self.arcs = [(to, families[~at].ready if at < 0 else at, how) for to, at, how in self.arcs]
        for family, ways in zip(families, detours, strict=True):
            self.arcs += [(family.ready, family.done, way) for way in ways]
        self._change_over(families)
        if self.setups and self.setups.resets:
            self._reset(families, stopped)
        finished = self._state()
        self.arcs += [
            (finished, state, self._setup(0)) for state in (0, *(family.done for family in families))
        ]

    def _fill(self, family: _Batch) -> list[int]:
        """Lays the ways from ready to done, and returns the activities that start the batch afresh."""
        job = int(family.jobs[0])
        again = int(self.setups.between(job, job)) if self.setups else 0
        if len(family.jobs) == 1 and self.setups:
            self._in_any_order(family)
            return []
        if not again and len(family.jobs) <= self.detail.remembered:
            self._each_once(family)
            return []
        if not again and self._can_swap(family.jobs):
            self._in_smiths_order(family)
            resets = self.setups and self.setups.resets
            return [self._activity(NO_JOB, 0, 0, AT_BREAK, 1), *([] if resets else self._flexible_stop())]
        self._in_any_order(family)
        return [self._setup(again)]

    def _in_any_order(self, family: _Batch) -> None:
        family.done = self._state()
        self.arcs += [(family.done, family.ready, self._job(job)) for job in family.jobs.tolist()]

    def _each_once(self, family: _Batch) -> None:
        """A state for each set of jobs run so far."""
        runs = [self._job(job) for job in family.jobs.tolist()]
        states = [family.ready, *(self._state() for _ in range(2 ** len(runs) - 1))]
        family.done, at_once = states[-1], self._setup(0)
        for place, run in enumerate(runs):
            bit = 1 << place
            self.arcs += [
                (states[ran | bit], states[ran], run) for ran in range(len(states)) if not ran & bit
            ]
        self.arcs += [(family.done, state, at_once) for state in states[1:-1]]

    def _can_swap(self, jobs: Ints) -> bool:
        """Whether neighbours within an open span can change places, and harm no other job."""
        pauses = len(self.station.closed) and self.instance.resumable[jobs].any()
        is_whole = self.setups or not self.station.setups
        alike = np.ptp(self.question.deadline[jobs]) == 0
        return bool(is_whole and alike and not (pauses or self.instance.is_flow or len(self.station.pinned)))

    def _in_smiths_order(self, family: _Batch) -> None:
        """A state for each last job. One with more weight per tick than its predecessor would gain by a swap,
        unless it was not yet released, or not yet late, when that one began."""
        weight, due, _ = self.question.terms
        jobs = sorted(
            family.jobs.tolist(), key=lambda job: Fraction(-int(weight[job]), int(self.duration[job]))
        )
        states = [self._state() for _ in jobs]
        family.done = states[-1]
        late_from = np.where(weight > 0, due.astype(np.int64) - self.duration, 0)
        ripe = np.maximum(self.instance.release, late_from)
        unripe_until = self.grid.column(ripe - 1 + self.duration[jobs].max() + self.duration)
        for job, (earlier, state) in zip(jobs[1:], pairwise(states), strict=True):
            self.arcs += [(state, earlier, self._setup(0)), (state, earlier, self._job(job))]
        for job, state in zip(jobs, states, strict=True):
            self.arcs.append((state, family.ready, self._job(job)))
            if ripe[job] > 0:
                self.arcs.append((state, family.done, self._job(job, int(unripe_until[job]))))

    def _change_over(self, families: list[_Batch]) -> None:
        heads = np.array([family.jobs[0] for family in families])
        for family, head in zip(families, heads, strict=True):
            self.arcs.append((family.ready, 0, self._setup(self.setups.first[head] if self.setups else 0)))
            lengths = self.setups.between(heads, head).tolist() if self.setups else [0]
            for earlier, length in zip(families, lengths, strict=True):
                if earlier is not family:
                    self.arcs.append((family.ready, earlier.done, self._setup(length)))

    def _reset(self, families: list[_Batch], stopped: int) -> None:
        assert self.setups
        self.arcs.append((self.cleared, 0, self._setup(0)))
        self.arcs += [(stopped, self.cleared, stop) for stop in self._flexible_stop()]
        for family in families:
            self.arcs.append((self.cleared, family.done, self._setup(self.setups.before[family.jobs[0]])))
            self.arcs.append((family.ready, stopped, self._setup(self.setups.after[family.jobs[0]])))

    def _state(self) -> int:
        self.state_count += 1
        return self.state_count - 1

    def _job(self, job: int, until: int = NEVER) -> int:
        room, fit = (
            IN_WINDOW if self.instance.resumable[job] else IN_SPAN,
            self.duration[job] // self.grid.grain,
        )
        work = self.work[job]
        return self._activity(
            job, work // self.grid.grain, work, room, fit, self.first[job], min(until, self.last[job])
        )

    def _setup(self, ticks: int) -> int:
        length = ticks // self.grid.grain
        return self._activity(NO_JOB, length, ticks, IN_SPAN, length)

    def _flexible_stop(self) -> list[int]:
        if self.station.flexible is None:
            return []
        length = self.station.flexible.duration // self.grid.grain
        return [self._activity(NO_JOB, length, 0, IN_SPAN, length)]

    def _activity(
        self, job: int, length: int, work: int, room: int, fit: int, first: int = 0, last: int = NEVER
    ) -> int:
        first, last = max(first, length), min(last, self.last_column)
        row = (job, length, work, room, fit, *((first, last) if first <= last else (0, -1)))
        return self.activities.setdefault(row, len(self.activities))
