"""`pitstop solve`: one request, with no server."""

from typing import Annotated

import typer

import pitstop
from app.cli.options import RequestFile, Seed, Threads, TimeLimit, limits_from_environment, overridden
from app.cli.progress import progress_bar
from app.cli.terminal import NO_SCHEDULE, answer, read_file, stop_on_interrupt, tell


def solve(
    file: RequestFile,
    method: Annotated[
        str | None,
        typer.Option(envvar="PITSTOP_METHOD", metavar="M", help="One of `pitstop methods`. Default: auto."),
    ] = None,
    time_limit: TimeLimit = None,
    threads: Threads = None,
    seed: Seed = None,
) -> None:
    """Solve a request and print the result.

    Flags override the request's options. Ctrl-C ends the search and keeps the best schedule.
    """
    from pitstop.reading import read_solve_request

    limits = limits_from_environment()
    request = read_solve_request(read_file(file), limits)
    options = overridden(request.options, method=method, time_limit=time_limit, threads=threads, seed=seed)
    with stop_on_interrupt() as stop:
        with progress_bar(options.method, options.time_limit) as on_progress:
            result = pitstop.solve(
                request.problem, options, on_progress=on_progress, stop=stop, limits=limits
            )
        answer(result.model_dump_json(indent=2))
    for warning in result.warnings:
        tell(f"warning: {warning.message}")
    if result.schedule is None:
        tell(f"No schedule ({result.outcome}). {result.explanation}")
        raise typer.Exit(NO_SCHEDULE)
