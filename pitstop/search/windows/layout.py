"""Which jobs run in which window."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import Instance, Ints
from pitstop.plan import Mark, Plan
from pitstop.timetable import JOB, KIND, MACHINE, START, Kind, Timetable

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
        """Windows close up, except that an empty first one stays: it may be shorter than the others."""
        parts = []
        for machine, station in enumerate(instance.machines):
            rows = timetable.rows[timetable.rows[:, MACHINE] == machine]
            passed = np.cumsum(rows[:, KIND] == Kind.STOP)
            for rule in station.fixed:
                passed += (rows[:, START] + rule.used) // rule.period
            runs = rows[:, KIND] == Kind.JOB
            windows = np.cumsum(np.diff(passed[runs], prepend=0) > 0)
            parts.append(_seats(machine, windows, rows[runs, JOB]))
        rejected = np.flatnonzero(timetable.job_ends(instance.job_count) == 0)
        return cls(instance, np.concatenate([*parts, _seats(instance.machine_count, 0, rejected)]))

    @classmethod
    def first_fit(cls, instance: Instance, jobs: Ints) -> Self:
        """Of these jobs in this order; the others are rejected."""
        rejected = np.setdiff1d(np.arange(instance.job_count), jobs)
        parts = [_seats(instance.machine_count, 0, rejected), _seats(0, ANY_WINDOW, jobs)]
        return cls(instance, np.concatenate(parts))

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
        seats = self.seats[self.seats[:, 0] < self.instance.machine_count]
        machine, window, job = seats.T
        if len(seats) + np.count_nonzero(self.instance.rejection_cost[self.seats[len(seats) :, 2]]) < len(
            self.seats
        ):
            return None
        is_first = np.diff(machine, prepend=-1) != 0
        opens = np.where(is_first, window > 0, np.diff(window, prepend=0) != 0)
        marks = np.where(opens, Mark.STOP | Mark.NEXT_WINDOW, 0)
        marks[:-1] |= np.where(opens[1:] | is_first[1:], 0, Mark.TIGHT)
        return Plan(np.column_stack([machine, job, marks])).timetable(self.instance)


def _seats(machine: int, windows: Ints | int, jobs: Ints) -> Ints:
    return np.column_stack(np.broadcast_arrays(machine, windows, jobs)).astype(np.int64)
