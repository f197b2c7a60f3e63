"""Reads a schedule's rows as whole grains, and sets aside those that make no sense."""

from collections.abc import Callable, Mapping
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from pitstop.checker.findings import Findings
from pitstop.clock import Clock, TimestampError
from pitstop.schema import Activity, GivenActivity, GivenSchedule, Job, Problem, Schedule


class Row(NamedTuple):
    start: int
    end: int
    type: str
    job: str  # empty on maintenance
    rule: int  # -1 on jobs and setups


class _RowError(Exception):
    """Carries a violation's code, and the end of its sentence."""


def read_rows(
    problem: Problem, jobs: Mapping[str, Job], schedule: Schedule | GivenSchedule, findings: Findings
) -> dict[str, list[Row]]:
    """Each machine's rows in time order."""
    rule_counts = {machine.id: len(machine.maintenance) for machine in problem.machines}
    rows: dict[str, list[Row]] = {machine: [] for machine in rule_counts}
    clock = findings.clock
    moment = cache(clock.moment)  # one row's end is mostly the next one's start
    has_both_pairs = clock.start is not None and isinstance(schedule, Schedule)
    activities: list[Activity] | list[GivenActivity] = schedule.activities
    for index in range(len(activities)):
        activity = activities[index]
        try:
            row = _read_row(activity, jobs, rule_counts, moment)
            if has_both_pairs:
                _compare_pairs(activity, row, clock)
            rows[activity.machine].append(row)
        except _RowError as error:
            code, reason = error.args
            findings.add(code, f"Row {index} ({activity.type}) {reason}", activity.job, activity.machine)
    for own in rows.values():
        own.sort(key=itemgetter(0, 1))
    return rows


def _read_row(
    activity: Activity | GivenActivity,
    jobs: Mapping[str, Job],
    rule_counts: Mapping[str, int],
    moment: Callable[[float | None, str | None], int | None],
) -> Row:
    kind, job, rule = activity.type, activity.job, activity.rule
    if activity.machine not in rule_counts:
        raise _RowError("unknown_machine", f"is on {activity.machine!r}, which is not a machine.")
    try:
        start, end = moment(activity.start, activity.start_at), moment(activity.end, activity.end_at)
    except TimestampError as error:
        raise _RowError("invalid_row", f"cannot be read. {error}") from None
    if start is None or end is None:
        raise _RowError("invalid_row", "needs `start` and `end`, or `start_at` and `end_at`.")
    if end < start or (end == start and kind != "maintenance"):
        raise _RowError("invalid_row", "must end after it starts.")
    if kind == "maintenance":
        if rule is None or not 0 <= rule < rule_counts[activity.machine]:
            reason = f"needs `rule`: the index of one of the maintenance rules of {activity.machine}."
            raise _RowError("unknown_rule", reason)
        return Row(start, end, kind, "", rule)
    if job is None:
        raise _RowError("invalid_row", "needs `job`.")
    if job not in jobs:
        raise _RowError("unknown_job", f"is for {job!r}, which is not a job.")
    return Row(start, end, kind, job, -1)


def _compare_pairs(activity: Activity | GivenActivity, row: Row, clock: Clock) -> None:
    unit = clock.grains_per_unit
    if not activity.start_at or not activity.end_at or activity.start is None or activity.end is None:
        raise _RowError("invalid_row", "needs both numbers and timestamps.")
    if abs(activity.start - row.start / unit) >= 0.001 or abs(activity.end - row.end / unit) >= 0.001:
        raise _RowError("invalid_row", "has numbers that differ from its timestamps.")
