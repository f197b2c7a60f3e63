"""Reads a schedule's rows as whole grains, and sets aside those that make no sense."""

from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from pitstop.checker.findings import Findings
from pitstop.clock import TimestampError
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
    clock, unit = findings.clock, findings.clock.grains_per_unit
    has_both_pairs = clock.start is not None and isinstance(schedule, Schedule)
    activities: Sequence[Activity | GivenActivity] = schedule.activities
    last_time, last_timestamp, end = None, None, None
    for index, activity in enumerate(activities):
        try:
            # Timestamps are slow to read, and a row mostly starts where the one before ended.
            follows = activity.start == last_time and activity.start_at == last_timestamp
            start = end if follows else clock.moment(activity.start, activity.start_at)
            end = clock.moment(activity.end, activity.end_at)
            last_time, last_timestamp = activity.end, activity.end_at
            row = _as_row(activity, start, end, jobs, rule_counts)
            if has_both_pairs:
                _compare_pairs(activity, row, unit)
            rows[activity.machine].append(row)
        except (_RowError, TimestampError) as error:
            is_timestamp = isinstance(error, TimestampError)
            code, reason = ("invalid_row", f"cannot be read. {error}") if is_timestamp else error.args
            findings.add(code, f"Row {index} ({activity.type}) {reason}", activity.job, activity.machine)
    for own in rows.values():
        own.sort(key=itemgetter(0, 1))
    return rows


def _as_row(
    activity: Activity | GivenActivity,
    start: int | None,
    end: int | None,
    jobs: Mapping[str, Job],
    rule_counts: Mapping[str, int],
) -> Row:
    kind, job, rule = activity.type, activity.job, activity.rule
    if activity.machine not in rule_counts:
        raise _RowError("unknown_machine", f"is on {activity.machine!r}, which is not a machine.")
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


def _compare_pairs(activity: Activity | GivenActivity, row: Row, unit: int) -> None:
    if not activity.start_at or not activity.end_at or activity.start is None or activity.end is None:
        raise _RowError("invalid_row", "needs both numbers and timestamps.")
    if abs(activity.start - row.start / unit) >= 0.001 or abs(activity.end - row.end / unit) >= 0.001:
        raise _RowError("invalid_row", "has numbers that differ from its timestamps.")
