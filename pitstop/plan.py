"""A job order for each machine, from which the times follow."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntFlag
from typing import Self

import numpy as np

from pitstop import _native
from pitstop.instance import Instance, Ints
from pitstop.timetable import JOB, KIND, MACHINE, START, Kind, Timetable


class Mark(IntFlag):
    """Departures from starting a job as early as it can. Stops that the rules force need no mark."""

    STOP = 1  # a flexible stop ahead of the job's setup
    STOP_BEHIND_SETUP = 2  # one between the changeover and the job, where maintenance does not reset it
    NEXT_WINDOW = 4  # wait for a fixed stop
    TIGHT = 8  # leave no room to clear the job, as the next one follows without a stop


@dataclass(frozen=True, eq=False)
class Plan:
    """Rows of (machine, job, mark), by machine and then in running order. A job with no row is rejected."""

    steps: Ints

    @classmethod
    def from_orders(cls, orders: Iterable[Iterable[int]]) -> Self:
        """From each machine's jobs in order, every one as early as it can run."""
        return cls._of([(machine, job, 0) for machine, order in enumerate(orders) for job in order])

    @classmethod
    def from_windows(cls, instance: Instance, windows: Iterable[Iterable[Sequence[int]]]) -> Self:
        """From each machine's windows in order. An empty first window is waited out; others close up."""
        steps = []
        for machine, own in enumerate(windows):
            opener = Mark.NEXT_WINDOW if instance.machines[machine].fixed else Mark.STOP
            for number, window in enumerate(own):
                marks = [int(Mark.TIGHT)] * (len(window) - 1) + [0]
                marks[0] |= opener if number else 0
                steps += [(machine, job, mark) for job, mark in zip(window, marks, strict=False)]
        return cls._of(steps)

    @classmethod
    def from_timetable(cls, instance: Instance, timetable: Timetable) -> Self:
        """The timetable's orders, with marks that keep its stops between the same jobs."""
        rows = timetable.rows
        return cls(
            np.concatenate(
                [_steps_on(instance, m, rows[rows[:, MACHINE] == m]) for m in range(instance.machine_count)]
            )
        )

    @classmethod
    def from_bytes(cls, steps: bytes) -> Self:
        """From the rows as C writes them."""
        return cls(np.frombuffer(steps, np.int64).reshape(-1, 3))

    @classmethod
    def _of(cls, steps: list[tuple[int, int, int]]) -> Self:
        return cls(np.array(steps, np.int64).reshape(-1, 3))

    def timetable(self, instance: Instance) -> Timetable | None:
        """The times; None if a job that must run is missing, or one finds no place in time."""
        left_out = np.ones(instance.job_count, bool)
        left_out[self.steps[:, 1]] = False
        if not instance.rejection_cost[left_out].all():
            return None
        rows = _native.time_plan(instance, np.ascontiguousarray(self.steps))
        return None if rows is None else Timetable.of(instance, np.frombuffer(rows, np.int64).reshape(-1, 5))


def _steps_on(instance: Instance, machine: int, rows: Ints) -> Ints:
    station = instance.machines[machine]
    runs = np.flatnonzero(rows[:, KIND] == Kind.JOB)
    firsts = runs[np.diff(rows[runs, JOB], prepend=-1) != 0]
    stops = np.diff(np.cumsum(rows[:, KIND] == Kind.STOP)[firsts], prepend=0)
    if station.setups and station.setups.resets:
        passed = np.zeros(len(firsts), np.int64)
        for rule in station.fixed:
            passed += (rows[firsts, START] + rule.used) // rule.period
        waits = np.diff(passed, prepend=0) > 0
        marks = np.where(stops > 0, Mark.STOP, np.where(waits, Mark.NEXT_WINDOW, 0))
        marks[:-1] |= np.where(marks[1:] == 0, Mark.TIGHT, 0)
    else:
        behind = (firsts >= 2) & (rows[firsts - 1, KIND] == Kind.STOP)
        behind &= rows[np.maximum(firsts - 2, 0), KIND] == Kind.SETUP
        marks = np.where(behind, Mark.STOP_BEHIND_SETUP, 0) | np.where(stops > behind, Mark.STOP, 0)
    return np.column_stack([np.full(len(firsts), machine), rows[firsts, JOB], marks]).astype(np.int64)
