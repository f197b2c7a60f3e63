"""Judges a schedule by the rules alone.

It reads the problem and the schedule as callers see them, and shares no logic with compiling or search:
a fault there cannot hide behind the same fault here.
"""

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from pitstop.checker.findings import EnoughFoundError, Findings
from pitstop.checker.jobs import check_jobs, objective_of, rejection_cost_of
from pitstop.checker.machine import MachineCheck
from pitstop.checker.rows import read_rows
from pitstop.clock import Clock
from pitstop.collector import collector_paused
from pitstop.schema import GivenSchedule, Problem, Schedule, Violation

__all__ = ["Verdict", "judge"]


class Verdict(NamedTuple):
    """The figures are exact, in the caller's units, and None if a rule is broken."""

    violations: list[Violation]
    objective: Fraction | None
    rejection_cost: Fraction | None


@collector_paused()
def judge(problem: Problem, schedule: Schedule | GivenSchedule) -> Verdict:
    """The problem must be valid; the schedule may be anything.

    A `Schedule` is Pitstop's own, and is held to more: it lists no maintenance after a machine's last job,
    and with a calendar its numbers agree with its timestamps.
    """
    clock = Clock.of(problem.calendar)
    findings = Findings(clock)
    jobs = {job.id: job for job in problem.jobs}
    with suppress(EnoughFoundError):
        rows = read_rows(problem, jobs, schedule, findings)
        ends = check_jobs(problem, jobs, rows, schedule.rejected, findings)
        for machine in problem.machines:
            MachineCheck(machine, jobs, findings).check(rows[machine.id], isinstance(schedule, Schedule))
    if findings.violations:
        return Verdict(findings.violations, None, None)
    return Verdict([], objective_of(problem, ends, clock), rejection_cost_of(jobs, schedule.rejected))
