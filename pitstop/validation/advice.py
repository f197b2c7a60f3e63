"""Warns of what is valid, but probably not what the caller meant."""

from collections.abc import Iterator

from pitstop.refusals import quoted
from pitstop.schema import Notice, Problem
from pitstop.validation.review import Place
from pitstop.validation.size import changeover_families

MOST_FAMILIES_NAMED = 5


def advise(problem: Problem) -> list[Notice]:
    if not problem.jobs:
        return []
    return [*_on_due_dates(problem), *_on_bare_dates(problem), *_on_unused_families(problem)]


def _on_due_dates(problem: Problem) -> Iterator[Notice]:
    has_due_dates = any(job.due is not None or job.due_at for job in problem.jobs)
    if problem.objective == "weighted_tardiness" and not has_due_dates:
        message = "No job has `due` or `due_at`, so every schedule has a tardiness of 0."
        yield Notice(code="no_due_dates", message=message, pointer="/problem/objective")
    elif problem.objective != "weighted_tardiness" and has_due_dates:
        message = (
            f"Due dates have no effect on `{problem.objective}`. "
            "Minimise `weighted_tardiness`, or give a `deadline` where an end must be met."
        )
        yield Notice(code="due_dates_ignored", message=message, pointer="/problem/objective")


def _on_bare_dates(problem: Problem) -> Iterator[Notice]:
    """Who writes a day as an end mostly means the whole of that day."""
    bare = [(place, text) for place, text in _ends(problem) if len(text.strip()) <= len("2027-01-14")]
    if bare:
        place, text = bare[0]
        rest = f" Other dates read likewise: {len(bare) - 1:,}." if len(bare) > 1 else ""
        sentence = f"{quoted(text)} is read as the start of that day. Add a time if you mean later.{rest}"
        yield Notice(code="date_without_time", message=place.says(sentence), pointer=place.pointer)


def _ends(problem: Problem) -> Iterator[tuple[Place, str]]:
    if problem.horizon_at:
        yield Place(("horizon_at",)), problem.horizon_at
    for index, job in enumerate(problem.jobs):
        for field, text in ("due_at", job.due_at), ("deadline_at", job.deadline_at):
            if text:
                yield Place(("jobs", index, field), job.id), text
    for index, machine in enumerate(problem.machines):
        for position, span in enumerate(machine.downtime):
            if span.end_at:
                yield Place(("machines", index, "downtime", position, "end_at"), machine.id), span.end_at


def _on_unused_families(problem: Problem) -> Iterator[Notice]:
    used = {job.family or job.id for job in problem.jobs}
    used.update(machine.initial_family for machine in problem.machines if machine.initial_family)
    unused: set[str] = set()
    pointer = None
    for index, machine in enumerate(problem.machines):
        if setups := machine.setups:
            named = changeover_families(setups).union(
                setups.after_maintenance or (), setups.before_maintenance or ()
            )
            unused |= named - used
            if unused and pointer is None:
                pointer = Place(("machines", index, "setups")).pointer
    if unused:
        names = ", ".join(quoted(family) for family in sorted(unused)[:MOST_FAMILIES_NAMED])
        rest = f" and {len(unused) - MOST_FAMILIES_NAMED:,} more" if len(unused) > MOST_FAMILIES_NAMED else ""
        message = (
            f"The setups name families that no job has: {names}{rest}. If some should, check the spelling."
        )
        yield Notice(code="unused_family", message=message, pointer=pointer)
