"""`pitstop check`: the checker."""

from pathlib import Path
from typing import Annotated, Any

import typer

import pitstop
from app.cli.files import read_file
from app.cli.options import limits_from_environment
from app.cli.terminal import NO_SCHEDULE, answer, tell
from pitstop.errors import Fault, InvalidRequestError
from pitstop.limits import Limits


def check(
    request: Annotated[
        Path,
        typer.Argument(metavar="REQUEST", allow_dash=True, help="A request as JSON; - is standard input."),
    ],
    result: Annotated[
        Path | None,
        typer.Argument(metavar="[RESULT]", allow_dash=True, help="A result, a solve or a schedule as JSON."),
    ] = None,
) -> None:
    """Judge a schedule by the rules.

    It recomputes the objective too. With no RESULT, it validates the request's problem.
    """
    from pitstop.reading import read_model
    from pitstop.schema import CheckRequest, SolveRequest

    limits = limits_from_environment()
    document = _read(request, limits)
    schedule: Any = None
    if isinstance(document, dict) and "schedule" in document:
        body = read_model(CheckRequest, document)
        problem, schedule = body.problem, body.schedule
    else:
        problem = read_model(SolveRequest, document).problem
    if result is not None and (schedule := _schedule_in(_read(result, limits))) is None:
        tell(f"{result} holds no schedule.")
        raise typer.Exit(NO_SCHEDULE)
    report = pitstop.check(problem, schedule, limits=limits)
    answer(report.model_dump_json(indent=2))
    if not report.valid:
        raise typer.Exit(NO_SCHEDULE)


def _read(path: Path, limits: Limits) -> Any:
    """There are two files, so an error says which."""
    from pitstop.reading import read_json

    try:
        return read_json(read_file(path), limits)
    except InvalidRequestError as error:
        faults = [Fault(pointer, f"{path}: {message}") for pointer, message in error.errors]
        raise type(error)(error.code, faults) from None


def _schedule_in(document: Any) -> Any:
    """A solve holds a result, which holds a schedule."""
    if isinstance(document, dict) and ("result" in document or "status" in document):
        document = document.get("result")
    if isinstance(document, dict) and ("schedule" in document or "outcome" in document):
        document = document.get("schedule")
    return document
