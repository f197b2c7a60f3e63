"""`pitstop solve`: one request, with no server."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli.files import check_writable, read_file, write_file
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
from app.cli.terminal import NO_SCHEDULE, answer, stop_on_interrupt, tell
from pitstop.limits import Limits

if TYPE_CHECKING:
    from pitstop.schema import Notice, Result, SolveRequest


def _option(metavar: str, text: str, variable: str | None = None) -> Any:
    return typer.Option(metavar=metavar, help=text, envvar=variable and f"PITSTOP_{variable}")


def solve(
    file: RequestFile,
    method: Annotated[str | None, _option("M", "One of `pitstop methods`. Default: auto.", "METHOD")] = None,
    time_limit: TimeLimit = None,
    threads: Threads = None,
    seed: Seed = None,
    output: OutputFormat = Format.JSON,
    csv: Annotated[Path | None, _option("PATH", "Also write the schedule as a spreadsheet.")] = None,
    gantt: Annotated[Path | None, _option("PATH", "Also write a Gantt chart as SVG.")] = None,
    jobs: Annotated[Path | None, _option("TABLE", "Add the jobs of a CSV or XLSX file.")] = None,
    setups: Annotated[Path | None, _option("TABLE", "Setups for each machine that has none.")] = None,
    date_order: Annotated[str | None, _option("dmy|mdy", "How tables write dates.", "DATE_ORDER")] = None,
    decimal: Annotated[str | None, _option("point|comma", "The tables' decimal mark.", "DECIMAL")] = None,
    encoding: Annotated[str | None, _option("NAME", "The code page of CSV tables.", "ENCODING")] = None,
    sheet: Annotated[str | None, _option("NAME", "The workbook's sheet to read.")] = None,
    column: Annotated[
        list[str] | None, _option("HEADER:FIELD", "Read a column as a field; repeatable.")
    ] = None,
) -> None:
    """Solve a request and print the result.

    Flags override the request's options. Ctrl-C ends the search and keeps the best schedule.
    """
    from pitstop import solve as solve_problem
    from pitstop.isolation import standby

    limits = limits_from_environment()
    hints = {
        "date_order": date_order,
        "decimal": decimal,
        "encoding": encoding,
        "sheet": sheet,
        "column": column,
    }
    with standby():
        request, notices = _read_request(file, jobs, setups, hints, limits)
        options = overridden(
            request.options, method=method, time_limit=time_limit, threads=threads, seed=seed
        )
        check_writable([path for path in (csv, gantt) if path], inputs=(file, jobs, setups))
        with stop_on_interrupt() as stop:
            with progress_bar(options.method, options.time_limit) as on_progress:
                result = solve_problem(
                    request.problem, options, on_progress=on_progress, stop=stop, limits=limits
                )
            result = result.model_copy(update={"warnings": notices + result.warnings})
            _print(request, result, output)
            _export(request, result, csv, gantt)
    if result.schedule is None:
        raise typer.Exit(NO_SCHEDULE)


def _read_request(
    file: Path, jobs: Path | None, setups: Path | None, hints: Mapping[str, object], limits: Limits
) -> tuple["SolveRequest", list["Notice"]]:
    from pitstop.reading import read_json, read_model
    from pitstop.schema import SolveRequest

    document = read_json(read_file(file), limits)
    notices: list[Notice] = []
    if jobs or setups:
        from app.tables import TableOptions, add_tables

        document, notices = add_tables(
            document,
            jobs=read_file(jobs) if jobs else None,
            setups=read_file(setups) if setups else None,
            options=read_model(TableOptions, hints),
            limits=limits,
        )
    return read_model(SolveRequest, document), notices


def _print(request: "SolveRequest", result: "Result", output: Format) -> None:
    if output is Format.TABLE:
        from rich.console import Console

        from app.exports import print_plan

        print_plan(request, result, Console())
        return
    answer(result.model_dump_json(indent=2))
    for warning in result.warnings:
        tell(f"warning: {warning.message}")
    if result.schedule is None:
        tell(f"No schedule ({result.outcome}). {result.explanation}")


def _export(request: "SolveRequest", result: "Result", csv: Path | None, gantt: Path | None) -> None:
    if result.schedule is None or not (csv or gantt):
        return
    from app.exports import gantt_svg, schedule_csv

    if csv:
        write_file(csv, schedule_csv(request.problem, result.schedule))
    if gantt:
        write_file(gantt, gantt_svg(request, result))
