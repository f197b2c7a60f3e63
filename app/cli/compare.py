"""`pitstop compare`: several methods on one request, side by side."""

from math import inf
from typing import TYPE_CHECKING, Annotated

import typer

import pitstop
from app.cli.files import read_file
from app.cli.options import (
    Format,
    OutputFormat,
    RequestFile,
    Seed,
    Threads,
    TimeLimit,
    limits_from_environment,
    overridden,
)
from app.cli.progress import progress_bar
from app.cli.terminal import NO_SCHEDULE, answer, answer_items, stop_on_interrupt
from app.figures import amount, percent

if TYPE_CHECKING:
    from pitstop import Limits, Options, Problem, Result


def compare(
    file: RequestFile,
    methods: Annotated[
        list[str] | None,
        typer.Option("--method", metavar="M", help="Run this one; repeatable. Default: all that fit."),
    ] = None,
    time_limit: TimeLimit = None,
    threads: Threads = None,
    seed: Seed = None,
    output: OutputFormat = Format.TABLE,
) -> None:
    """Run the methods that fit a request, and print them side by side.

    Each has the whole time limit, its default parameters and no schedule to start from.
    Ctrl-C prints those that have run.
    """
    from pitstop.reading import read_solve_request
    from pitstop.solving import fitting_methods, validate

    limits = limits_from_environment()
    request = read_solve_request(read_file(file), limits)
    plain = request.options.model_copy(update={"parameters": {}, "start_from": None})
    runs = [
        overridden(plain, method=name, time_limit=time_limit, threads=threads, seed=seed)
        for name in dict.fromkeys(methods or fitting_methods(request.problem, limits))
    ]
    for options in runs if methods else ():
        validate(request.problem, options, limits)
    results = sorted(_run_all(request.problem, runs, limits), key=_rank)
    if output is Format.JSON:
        answer_items([result.model_dump(exclude={"schedule", "trace"}) for result in results])
    else:
        answer(_table(results))
    if results[0].objective is None:
        raise typer.Exit(NO_SCHEDULE)


def _run_all(problem: "Problem", runs: list["Options"], limits: "Limits") -> list["Result"]:
    results = []
    with stop_on_interrupt() as stop:
        for position, options in enumerate(runs, 1):
            with progress_bar(f"{position}/{len(runs)} {options.method}", options.time_limit) as on_progress:
                result = pitstop.solve(problem, options, on_progress=on_progress, stop=stop, limits=limits)
            results.append(result.model_copy(update={"schedule": None}))
            if stop.is_set():
                break
    return results


def _rank(result: "Result") -> tuple[float, float, float, float]:
    if result.objective is None:
        return inf, inf, inf, result.seconds
    return result.rejection_cost or 0, result.objective, result.gap or 0, result.seconds


def _table(results: list["Result"]) -> str:
    rows = [["method", "outcome", "rejection cost", "objective", "above best", "proven gap", "seconds"]]
    for result in results:
        values = [amount(result.rejection_cost), amount(result.objective)]
        shares = [percent(_above(result, results[0])), percent(result.gap)]
        rows.append([result.method, result.outcome, *values, *shares, f"{result.seconds:.2f}"])
    if not any(result.rejection_cost for result in results):
        rows = [row[:2] + row[3:] for row in rows]
    return _aligned(rows, "<<".ljust(len(rows[0]), ">"))


def _aligned(rows: list[list[str]], align: str) -> str:
    """`align` has a `<` or a `>` for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    cells = (zip(row, align, widths, strict=True) for row in rows)
    return "\n".join(
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in row).rstrip() for row in cells
    )


def _above(result: "Result", best: "Result") -> float | None:
    """Objectives can be compared only at the same rejection cost."""
    if result.objective is None or result.rejection_cost != best.rejection_cost:
        return None
    if result.objective == best.objective:
        return 0
    return result.objective / best.objective - 1 if best.objective else None
