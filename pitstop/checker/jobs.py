"""Follows each job through the shop: it is rejected or runs in full, where and when it may."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from pitstop.checker.findings import Findings
from pitstop.checker.rows import Row
from pitstop.clock import Clock, thousandths
from pitstop.schema import Job, Problem

# A job's first start, last end and time worked, by machine id in the order of the machines.
Visits = dict[str, tuple[int, int, int]]


def check_jobs(
    problem: Problem,
    jobs: Mapping[str, Job],
    rows: Mapping[str, list[Row]],
    rejected: Sequence[str],
    findings: Findings,
) -> list[tuple[Job, int]]:
    """The jobs that run, each with its end."""
    visits = _visits_by_job(rows)
    left_out = _check_rejected(jobs, rejected, visits, findings)
    horizon = findings.clock.moment(problem.horizon, problem.horizon_at)
    ends = []
    for name, job in jobs.items():
        own = visits.get(name)
        if own is not None:
            _check_route(job, own, problem, findings)
            end = _check_visits(job, own, findings)
            _check_end(job, end, horizon, findings)
            ends.append((job, end))
        elif name not in left_out:
            findings.add("missing_job", f"{name} neither runs nor is rejected.", name)
    return ends


def objective_of(problem: Problem, ends: Sequence[tuple[Job, int]], clock: Clock) -> Fraction:
    if problem.objective == "makespan":
        return Fraction(max((end for _, end in ends), default=0), clock.grains_per_unit)
    total = 0
    for job, end in ends:
        due = clock.moment(job.due, job.due_at) if problem.objective == "weighted_tardiness" else 0
        if due is not None and end > due:
            total += thousandths(job.weight) * (end - due)
    return Fraction(total, 1000 * clock.grains_per_unit)


def rejection_cost_of(jobs: Mapping[str, Job], rejected: Sequence[str]) -> Fraction:
    return Fraction(sum(thousandths(jobs[name].rejection_cost or 0) for name in rejected), 1000)


def _visits_by_job(rows: Mapping[str, list[Row]]) -> dict[str, Visits]:
    visits: dict[str, Visits] = {}
    for machine, own in rows.items():
        for start, end, kind, job, _ in own:
            if kind != "job":
                continue
            if job in visits:
                first, last, worked = visits[job].get(machine, (start, end, 0))
                visits[job][machine] = (first, max(last, end), worked + end - start)
            else:
                visits[job] = {machine: (start, end, end - start)}
    return visits


def _check_rejected(
    jobs: Mapping[str, Job], rejected: Sequence[str], visits: Mapping[str, Visits], findings: Findings
) -> set[str]:
    seen: set[str] = set()
    for name in rejected:
        if name not in jobs:
            findings.add("unknown_job", f"{name!r} is rejected, but is not a job.", name)
        elif name in seen:
            findings.add("invalid_rejection", f"{name} is rejected twice.", name)
        elif name in visits:
            findings.add("invalid_rejection", f"{name} is rejected, but also runs.", name)
        elif jobs[name].rejection_cost is None:
            findings.add("invalid_rejection", f"{name} has no `rejection_cost`, so it must run.", name)
        seen.add(name)
    return seen


def _check_route(job: Job, visits: Visits, problem: Problem, findings: Findings) -> None:
    name = job.id
    if job.durations:
        for machine in visits:
            if machine not in job.durations:
                findings.add("wrong_machine", f"{name} has no duration on {machine}.", name, machine)
    if problem.shop == "flow":
        for machine in job.durations or [machine.id for machine in problem.machines]:
            if machine not in visits:
                findings.add("missing_job", f"{name} does not visit {machine}.", name, machine)
    elif len(visits) > 1:
        first, second, *_ = visits
        findings.add("repeated_job", f"{name} runs on both {first} and {second}.", name, second)


def _check_visits(job: Job, visits: Visits, findings: Findings) -> int:
    clock, name = findings.clock, job.id
    ready, came_from = clock.moment(job.release, job.release_at), None
    for machine, (start, end, worked) in visits.items():
        duration = job.durations.get(machine) if job.durations else job.duration
        if duration is not None and worked != clock.grains(duration):
            needed = clock.number(clock.grains(duration))
            message = f"{name} runs for {clock.number(worked)} on {machine}, but takes {needed}."
            findings.add("wrong_duration", message, name, machine)
        if ready is not None and start < ready:
            code = "before_arrival" if came_from else "before_release"
            event = f"it ends on {came_from}" if came_from else "its release"
            message = f"{name} starts on {machine} at {clock.phrase(start)}, before {event}"
            findings.add(code, f"{message} at {clock.phrase(ready)}.", name, machine)
        ready, came_from = end, machine
    assert ready is not None
    return ready


def _check_end(job: Job, end: int, horizon: int | None, findings: Findings) -> None:
    clock, name = findings.clock, job.id
    deadline = clock.moment(job.deadline, job.deadline_at)
    if deadline is not None and end > deadline:
        message = f"{name} ends at {clock.phrase(end)}, after its deadline of {clock.phrase(deadline)}."
        findings.add("after_deadline", message, name)
    if horizon is not None and end > horizon:
        message = f"{name} ends at {clock.phrase(end)}, after the horizon of {clock.phrase(horizon)}."
        findings.add("after_horizon", message, name)
