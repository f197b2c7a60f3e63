"""Reads `start_from`, which may be a valid schedule or only the remains of one."""

from collections.abc import Iterator

import numpy as np

from pitstop.clock import TimestampError
from pitstop.compile.compiled import Compiled
from pitstop.plan import Mark, Plan
from pitstop.schema import GivenSchedule
from pitstop.timetable import END, KIND, MACHINE, START, Kind, Timetable


def timetable_from(compiled: Compiled, valid: GivenSchedule) -> Timetable | None:
    """None if it runs beyond reach.

    Times between two ticks move down to the earlier. Every rule compares times with whole ticks, so the
    schedule stays valid and gets no worse.
    """
    instance = compiled.instance
    rows = np.array(list(_rows(compiled, valid)), np.int64).reshape(-1, 5)
    rows = rows[(rows[:, START] < rows[:, END]) | (rows[:, KIND] == Kind.STOP)]
    runs = rows[rows[:, KIND] == Kind.JOB]
    last_ends = np.zeros(instance.machine_count, np.int64)
    np.maximum.at(last_ends, runs[:, MACHINE], runs[:, END])
    if last_ends.max() > instance.reach:
        return None
    return Timetable.of(instance, rows[rows[:, START] < last_ends[rows[:, MACHINE]]])


def plan_from(compiled: Compiled, stale: GivenSchedule) -> Plan:
    """The orders of the jobs that still exist, on machines that can still run them, with their stops."""
    instance = compiled.instance
    kept, seen = [], set()
    for row in sorted(_rows(compiled, stale), key=lambda row: (row[START], row[END])):
        machine, kind, job, _, _ = row
        visit = (machine if instance.is_flow else 0, job)
        if kind != Kind.JOB or (instance.duration[machine, job] and visit not in seen):
            kept.append(row)
        if kind == Kind.JOB and instance.duration[machine, job]:
            seen.add(visit)
    plan = Plan.from_timetable(instance, Timetable.of(instance, np.array(kept, np.int64).reshape(-1, 5)))
    # Times will shift, so the old places between fixed stops say nothing.
    plan.steps[:, 2] &= Mark.STOP | Mark.STOP_BEHIND_SETUP
    return plan


def _rows(compiled: Compiled, schedule: GivenSchedule) -> Iterator[tuple[int, int, int, int, int]]:
    """The rows that name a known machine, and a known job or its flexible rule."""
    clock, beyond = compiled.clock, compiled.instance.reach + 1
    machines = {machine.id: number for number, machine in enumerate(compiled.problem.machines)}
    jobs = {job.id: number for number, job in enumerate(compiled.problem.jobs)}
    for row in schedule.activities:
        if (machine := machines.get(row.machine)) is None:
            continue
        try:
            times = clock.moment(row.start, row.start_at), clock.moment(row.end, row.end_at)
        except TimestampError:
            times = clock.moment(row.start, None), clock.moment(row.end, None)
        start, end = (max(-beyond, min((time or 0) // compiled.time_tick, beyond)) for time in times)
        flexible = compiled.instance.machines[machine].flexible
        if row.type == "maintenance" and flexible and row.rule == flexible.number:
            yield machine, Kind.STOP, -1, start, end
        elif row.type != "maintenance" and row.job in jobs:
            yield machine, Kind[row.type.upper()], jobs[row.job], start, end
