"""What a machine's maintenance, closures and pins must agree on."""

from collections.abc import Mapping

from pitstop.refusals import quoted
from pitstop.schema import Downtime, Job, Machine, Problem
from pitstop.validation.review import Place, Review, suggestion


def check_machines(problem: Problem, review: Review) -> None:
    review.unique_ids("machines", (machine.id for machine in problem.machines))
    jobs = {job.id: job for job in problem.jobs}
    pinned_to: dict[str, str] = {}
    for index, machine in enumerate(problem.machines):
        place = Place(("machines", index), machine.id)
        _check_maintenance(machine, place, review)
        _check_shifts(machine, problem, place, review)
        for position, span in enumerate(machine.downtime):
            _check_downtime(span, place.at("downtime", position), review)
        # In a flow shop a job visits several machines, and may lead on each.
        _check_pins(machine, jobs, {} if problem.shop == "flow" else pinned_to, place, review)


def _check_maintenance(machine: Machine, place: Place, review: Review) -> None:
    has_flexible = False
    for index, rule in enumerate(machine.maintenance):
        if review.clock.grains(rule.used) > review.clock.grains(rule.uptime):
            sentence = (
                f"`used` ({rule.used:.15g}) is above `uptime` ({rule.uptime:.15g}). "
                "If maintenance is overdue, set `used` to `uptime`."
            )
            review.fault("invalid_maintenance", place.at("maintenance", index, "used"), sentence)
        if rule.policy == "flexible" and has_flexible:
            sentence = "There is more than one flexible rule. Keep one, and make the others fixed."
            review.fault("invalid_maintenance", place.at("maintenance", index, "policy"), sentence)
        has_flexible |= rule.policy == "flexible"


def _check_shifts(machine: Machine, problem: Problem, place: Place, review: Review) -> None:
    if machine.shifts and problem.calendar is None:
        sentence = "`shifts` need `problem.calendar`. Add one, or give the closed hours as `downtime`."
        review.fault("missing_calendar", place.at("shifts"), sentence)
    for index, shift in enumerate(machine.shifts):
        if shift.start.startswith("24"):
            sentence = "A shift cannot start at 24:00. Write 00:00 and name the next day."
            review.fault("invalid_value", place.at("shifts", index, "start"), sentence)


def _check_downtime(span: Downtime, place: Place, review: Review) -> None:
    edges = []
    for field, time, timestamp in ("start", span.start, span.start_at), ("end", span.end, span.end_at):
        if time is None and timestamp is None:
            review.fault("missing_field", place.at(field), f"Downtime needs `{field}` or `{field}_at`.")
        edges.append(review.moment(place, field, time, timestamp))
    start, end = edges
    if start is not None and end is not None and end < start:
        since, until = review.clock.phrase(start), review.clock.phrase(end)
        sentence = f"Downtime ends at {until}, before it starts at {since}. Correct one of the two."
        review.fault("invalid_downtime", place.at("end_at" if span.end_at else "end"), sentence)


def _check_pins(
    machine: Machine, jobs: Mapping[str, Job], pinned_to: dict[str, str], place: Place, review: Review
) -> None:
    for index, name in enumerate(machine.pinned):
        if name not in jobs:
            fault = f"is not a job. {suggestion(name, jobs, 'Add it to `jobs`, or remove the pin.')}"
        elif name in pinned_to:
            fault = f"is already pinned on {quoted(pinned_to[name])}. Pin it once."
        elif (durations := jobs[name].durations) and machine.id not in durations:
            fault = "has no duration on this machine. Add one, or pin it on a machine that runs it."
        else:
            pinned_to[name] = machine.id
            continue
        review.fault("invalid_pin", place.at("pinned", index), f"The pinned {quoted(name)} {fault}")
