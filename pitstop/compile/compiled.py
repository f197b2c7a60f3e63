"""An instance together with the way back to the caller's ids, decimals and timestamps."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from pitstop.clock import Clock
from pitstop.collector import collector_paused
from pitstop.compile.tidy import without_needless_stops
from pitstop.instance import Instance, Ints, Objective
from pitstop.schema import Activity, Problem, Schedule
from pitstop.spans import fixed_stops
from pitstop.timetable import END, JOB, KIND, MACHINE, START, Kind, Timetable

ROW_TYPES = {Kind.JOB: "job", Kind.SETUP: "setup", Kind.STOP: "maintenance"}


@dataclass(frozen=True)
class Compiled:
    problem: Problem
    instance: Instance
    clock: Clock
    time_tick: int  # in grains
    weight_tick: int  # in thousandths
    cost_tick: int  # in thousandths
    expected_rows: int  # of a schedule, roughly

    def objective(self, ticks: int) -> Fraction:
        weight = 1 if self.instance.objective is Objective.MAKESPAN else Fraction(self.weight_tick, 1000)
        return Fraction(ticks * self.time_tick, self.clock.grains_per_unit) * weight

    def rejection(self, ticks: int) -> Fraction:
        return Fraction(ticks * self.cost_tick, 1000)

    def length(self, ticks: int) -> int | float:
        """A length of time, for a message."""
        return self.clock.number(int(ticks) * self.time_tick)

    def moment(self, ticks: int) -> str:
        """A point in time, for a message."""
        return self.clock.phrase(int(ticks) * self.time_tick)

    @collector_paused()
    def schedule(self, timetable: Timetable) -> Schedule:
        jobs = self.problem.jobs
        rejected = [jobs[job].id for job in np.flatnonzero(timetable.job_ends(len(jobs)) == 0)]
        # Pydantic would take the generator itself, but report a MemoryError in it as a ValidationError.
        activities = list(map(Activity.model_validate, self._activities(timetable)))
        return Schedule(activities=activities, rejected=rejected)

    def _activities(self, timetable: Timetable) -> Iterator[dict[str, Any]]:
        """One at a time, so that a long schedule is never in memory twice."""
        jobs, machines = self.problem.jobs, self.problem.machines
        # A row mostly starts where the one before ended.
        number, timestamp = lru_cache(1)(self.clock.number), lru_cache(1)(self.clock.timestamp)
        for machine, kind, subject, start, end in zip(*self._listed_rows(timetable).T.tolist(), strict=True):
            start, end = start * self.time_tick, end * self.time_tick
            row: dict[str, Any] = {"machine": machines[machine].id, "type": ROW_TYPES[kind]}
            row["start"], row["end"] = number(start), number(end)
            if kind == Kind.STOP:
                row["rule"] = subject
            else:
                row["job"] = jobs[subject].id
                row["metadata"] = jobs[subject].metadata if kind == Kind.JOB else None
            if self.clock.start:
                row["start_at"], row["end_at"] = timestamp(start), timestamp(end)
            yield row

    def _listed_rows(self, timetable: Timetable) -> Ints:
        """With the fixed stops, and with every stop's rule in place of a job."""
        own = without_needless_stops(self.instance, timetable.rows)
        flexible = np.array(
            [station.flexible.number if station.flexible else -1 for station in self.instance.machines]
        )
        stops = own[:, KIND] == Kind.STOP
        own[stops, JOB] = flexible[own[stops, MACHINE]]
        last_ends = np.zeros(self.instance.machine_count, np.int64)
        np.maximum.at(last_ends, own[:, MACHINE], own[:, END])
        parts = [own]
        for machine, station in enumerate(self.instance.machines):
            for rule in station.fixed:
                spans = fixed_stops([rule], int(last_ends[machine]))
                parts.append(np.hstack([np.tile([machine, Kind.STOP, rule.number], (len(spans), 1)), spans]))
        rows = np.concatenate(parts)
        return rows[np.lexsort((rows[:, END], rows[:, START], rows[:, MACHINE]))]
