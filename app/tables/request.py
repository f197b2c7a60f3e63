"""Puts tables into a request that holds the rest."""

from copy import deepcopy
from typing import Any

from app.tables.jobs import read_jobs
from app.tables.models import TableOptions
from app.tables.setups import read_setups
from pitstop.clock import SECONDS_IN
from pitstop.errors import Fault, InvalidRequestError
from pitstop.limits import Limits
from pitstop.schema import Notice

Json = dict[str, Any]


def add_tables(
    request: Any, *, jobs: bytes | None, setups: bytes | None, options: TableOptions, limits: Limits
) -> tuple[Any, list[Notice]]:
    """Adds the jobs to the request's own, and gives the setups to each machine that has none.

    The request is not yet validated. What is malformed in it is left as it is, for validation to name.
    """
    request = deepcopy(request)
    problem = request.get("problem") if isinstance(request, dict) else None
    if not isinstance(problem, dict):
        return request, []
    calendar = problem.get("calendar")
    if isinstance(calendar, dict) and calendar.get("time_unit") in tuple(SECONDS_IN):
        options = options.model_copy(update={"time_unit": calendar["time_unit"]})
    steps = [("jobs", jobs, _add_jobs), ("setups", setups, _add_setups)]
    notices: list[Notice] = []
    failures: list[InvalidRequestError] = []
    for table, body, add in steps:
        if body is not None:
            own = options if jobs is None or setups is None else _options_for(table, options)
            try:
                notices += [_notice_in(table, notice) for notice in add(problem, body, own, limits)]
            except InvalidRequestError as error:
                faults = [Fault(f"/{table}{pointer}", message) for pointer, message in error.errors]
                failures.append(type(error)(error.code, faults))
    if failures:
        raise type(failures[0])(failures[0].code, [fault for failure in failures for fault in failure.errors])
    return request, notices


def _options_for(table: str, options: TableOptions) -> TableOptions:
    """With two tables, `sheet` and `column` are about the jobs."""
    return options if table == "jobs" else options.model_copy(update={"sheet": None, "column": []})


def _notice_in(table: str, notice: Notice) -> Notice:
    return notice.model_copy(update={"pointer": f"/{table}{notice.pointer or ''}"})


def _add_jobs(problem: Json, body: bytes, options: TableOptions, limits: Limits) -> list[Notice]:
    imported = read_jobs(body, options, limits)
    if isinstance(own := problem.get("jobs") or [], list):
        problem["jobs"] = own + [job.model_dump(exclude_defaults=True) for job in imported.jobs]
    if problem.get("calendar") or all(
        column.unit in (None, options.time_unit) for column in imported.columns
    ):
        return imported.warnings
    message = (
        f"Times were converted to {options.time_unit}s. If the request counts otherwise, give it a calendar."
    )
    return [*imported.warnings, Notice(code="unit_assumed", message=message)]


def _add_setups(problem: Json, body: bytes, options: TableOptions, limits: Limits) -> list[Notice]:
    imported = read_setups(body, options, limits)
    machines = problem["machines"] if isinstance(problem.get("machines"), list) else []
    bare = [machine for machine in machines if isinstance(machine, dict) and not machine.get("setups")]
    setups = imported.setups.model_dump(exclude_defaults=True)
    for machine in bare:
        machine["setups"] = setups
    if bare:
        return imported.warnings
    message = "The table of setups was not used: every machine has setups of its own."
    return [*imported.warnings, Notice(code="table_not_used", message=message)]
