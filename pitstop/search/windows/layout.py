"""Which jobs run in which window."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pitstop.instance import NEVER, Instance, Ints
from pitstop.plan import Mark, Plan
from pitstop.timetable import END, JOB, KIND, MACHINE, START, Kind, Timetable

ANY_WINDOW = -1


@dataclass(frozen=True, eq=False)
class Layout:
    """A row of (machine, window, job) for each job, in running order within a window.

    Rejected jobs are in window 0 of the machine after the last. Jobs with `ANY_WINDOW` come last, and go in
    turn into the first window that has room.
    """

    instance: Instance
    seats: Ints

    @classmethod
    def of_places(cls, instance: Instance, raw: bytes) -> Self:
        """From each job's machine, window and position, as C writes them."""
        machine, window, position = np.frombuffer(raw, np.int64).reshape(-1, 3).T
        jobs = np.lexsort((position, window, machine))
        return cls(instance, np.column_stack([machine[jobs], window[jobs], jobs]))

    @classmethod
    def of_timetable(cls, instance: Instance, timetable: Timetable) -> Self:
        parts = []
        for machine, station in enumerate(instance.machines):
            rows = timetable.rows[timetable.rows[:, MACHINE] == machine]
            passed = np.cumsum(rows[:, KIND] == Kind.STOP)
            for rule in station.fixed:
                passed += (rows[:, START] + rule.used) // rule.period
            runs = rows[:, KIND] == Kind.JOB
            parts.append(_seats(machine, passed[runs], rows[runs, JOB]))
        rejected = np.flatnonzero(timetable.job_ends(instance.job_count) == 0)
        return cls(
            instance, np.concatenate([*parts, _seats(instance.machine_count, 0, rejected)])
        ).closed_up()

    @classmethod
    def first_fit(cls, instance: Instance, jobs: Ints) -> Self:
        """Of these jobs in this order; the others are rejected."""
        rejected = np.setdiff1d(np.arange(instance.job_count), jobs)
        parts = [_seats(instance.machine_count, 0, rejected), _seats(0, ANY_WINDOW, jobs)]
        return cls(instance, np.concatenate(parts))

    def closed_up(self) -> Self:
        """Without empty windows, except for a machine's first: it may be shorter than the others."""
        machine, _, job = self.seats.T
        opened = np.cumsum(opens := self._opens())
        firsts = np.searchsorted(machine, machine)
        return type(self)(self.instance, np.column_stack([machine, opened - (opened - opens)[firsts], job]))

    def end(self) -> int:
        """When the last job ends; NEVER if one has no place."""
        timetable = self.timetable()
        return int(timetable.rows[:, END].max(initial=0)) if timetable else NEVER

    def windows_used(self) -> Ints:
        """By machine, up to its last job."""
        used = np.zeros(self.instance.machine_count + 1, np.int64)
        np.maximum.at(used, self.seats[:, 0], self.seats[:, 1] + 1)
        return used[:-1]

    def within(self, window_counts: Ints) -> Self:
        """With the jobs of any later windows to be seated anew."""
        seats = self.seats.copy()
        seats[seats[:, 1] >= np.append(window_counts, 1)[seats[:, 0]], 1] = ANY_WINDOW
        return type(self)(self.instance, seats[np.argsort(seats[:, 1] == ANY_WINDOW, kind="stable")])

    def timetable(self) -> Timetable | None:
        """Jobs that overflow their window run in the next; None if that misses the horizon."""
        machine, _, job = self.seats.T
        runs, opens = machine < self.instance.machine_count, self._opens()
        marks = np.where(opens, Mark.STOP | Mark.NEXT_WINDOW, 0)
        marks[:-1] |= np.where(opens[1:] | (np.diff(machine) > 0), 0, Mark.TIGHT)
        return Plan(np.column_stack([machine, job, marks])[runs]).timetable(self.instance)

    def _opens(self) -> NDArray[np.bool_]:
        """By row: whether a stop lies just ahead of the job."""
        machine, window, _ = self.seats.T
        stops: Ints = np.where(np.diff(machine, prepend=-1) > 0, window, np.diff(window, prepend=0))
        return stops > 0


def _seats(machine: int, windows: Ints | int, jobs: Ints) -> Ints:
    return np.column_stack(np.broadcast_arrays(machine, windows, jobs)).astype(np.int64)
