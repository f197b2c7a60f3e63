"""A table of jobs, one to a row."""

import re
from dataclasses import replace
from typing import Any

from app.tables.cells import DASHES, Cell, CellError, key_of, quoted, text_of
from app.tables.dates import Dates
from app.tables.files import Table, find_table, is_total, skip
from app.tables.findings import Findings
from app.tables.grid import Row
from app.tables.headers import assignments, unit_of, units_in
from app.tables.job_columns import MOMENTS, Column, find_columns, find_header
from app.tables.models import ColumnReading, JobsImport, TableOptions
from app.tables.moments import MomentColumn, moment_cell
from app.tables.names import read_name, read_text, usual_spellings
from app.tables.numbers import Numbers, not_negative
from pitstop.clock import SECONDS_IN
from pitstop.limits import Limits
from pitstop.refusals import too_large
from pitstop.schema import Job

_FLAGS = dict.fromkeys(["yes", "y", "true", "1", "x", "oui", "vrai", "ja", "wahr", "si"], True)
_FLAGS |= dict.fromkeys(["no", "n", "false", "0", "non", "faux", "nein", "falsch"], False)


def read_jobs(body: bytes, options: TableOptions, limits: Limits) -> JobsImport:
    findings = Findings()
    assigned = assignments(options.column)
    table = find_table(body, options, lambda grid: find_header(grid, assigned), findings)
    if len(table.rows) > limits.max_jobs:
        raise too_large("", f"The table has {len(table.rows):,} rows", "max_jobs", limits)
    table, columns = _with_units_row(table, find_columns(table, assigned, findings))
    if not {"id", "duration"} <= {column.field for column in columns}:
        findings.raise_faults()
    jobs = _JobReader(table, columns, options, limits, findings).jobs()
    findings.raise_faults()
    if not jobs:
        findings.warn("no_rows", "The table has a header, but no jobs.")
    return JobsImport(jobs=jobs, columns=list(map(_reading, columns)), warnings=findings.warnings)


def _flag(cell: Cell) -> bool:
    """A column of 1 and 0 that has blanks comes out of pandas as 1.0 and 0.0."""
    word = key_of(re.sub(r"[.,]0+$", "", text_of(cell)))
    if word not in _FLAGS:
        raise CellError("is neither yes nor no.")
    return _FLAGS[word]


def _reading(column: Column) -> ColumnReading:
    field, unit, machine, _ = column.meaning
    return ColumnReading(header=column.header, field=field, unit=unit, machine=machine)


def _with_units_row(table: Table, columns: list[Column]) -> tuple[Table, list[Column]]:
    timed = [column.index for column in columns if column.field in ("duration", *MOMENTS)]
    units = units_in(table.rows[0], timed) if table.rows else {}
    if not units:
        return table, columns
    columns = [
        replace(c, meaning=c.meaning._replace(unit=c.meaning.unit or units.get(c.index))) for c in columns
    ]
    return replace(table, rows=table.rows[1:]), columns


class _JobReader:
    def __init__(
        self, table: Table, columns: list[Column], options: TableOptions, limits: Limits, findings: Findings
    ) -> None:
        self._columns, self._limits, self._findings = columns, limits, findings
        self._is_workbook = table.separator is None
        self._rows = [row for row in table.rows if not self._skips_total(row)]
        numeric = self._of("duration", "weight", "rejection_cost", *MOMENTS)
        self._numbers = Numbers(
            (r.cell(c.index) for c in numeric for r in self._rows), table.separator, options
        )
        self._dates = Dates(
            (moment_cell(r, c) for c in self._of(*MOMENTS) for r in self._rows), options.date_order
        )
        self._moments = {
            c.field: MomentColumn(c, self._rows, self._numbers, self._dates) for c in self._of(*MOMENTS)
        }
        self._row_of_id: dict[str, int] = {}
        ids = (text_of(row.cell(self._of("id")[0].index)) for row in self._rows)
        self._ids_are_floats = all(re.fullmatch(r"[0-9]+\.0", name) for name in ids)
        self._has_free_rejection = False

    def jobs(self) -> list[Job]:
        jobs = [self._job(row) for row in self._rows]
        self._findings.raise_faults()
        usual = usual_spellings((job["family"] for job in jobs if "family" in job), self._findings)
        self._warn()
        return [Job(**job | {"family": usual.get(job.get("family", ""))}) for job in jobs]

    def _of(self, *fields: str) -> list[Column]:
        return [column for column in self._columns if column.field in fields]

    def _skips_total(self, row: Row) -> bool:
        name = row.cell(self._of("id")[0].index)
        if found := is_total(name) or (name == "" and any(map(is_total, row.cells))):
            skip(row, "is a total", self._findings)
        return found

    def _job(self, row: Row) -> dict[str, Any]:
        job: dict[str, Any] = {"metadata": {}}
        for column in self._columns:
            cell = moment_cell(row, column) if column.field in MOMENTS else row.cell(column.index)
            if column.field == "id" or (cell != "" and (cell not in DASHES or column.field == "metadata")):
                with self._findings.reading(row, column.header, cell):
                    self._read(job, row, column, cell)
        self._check_durations(row)
        if (machines := job.pop("machines", None)) and "duration" in job:
            job["durations"] = dict.fromkeys(machines, job.pop("duration"))
        elif machines and "durations" in job and set(machines) != set(job["durations"]):
            self._findings.fault_at(
                row, self._of("machines")[0].header, "the machines with a time are others."
            )
        return job

    def _read(self, job: dict[str, Any], row: Row, column: Column, cell: Cell) -> None:
        match column.field:
            case "id":
                job["id"] = self._id(row, cell)
            case "family":
                job["family"] = read_name(cell, self._limits)
            case "duration" if column.meaning.machine:
                job.setdefault("durations", {})[column.meaning.machine] = self._duration(row, column, cell)
            case "duration":
                job["duration"] = self._duration(row, column, cell)
            case "duration_unit" if not unit_of(cell):
                raise CellError("is not a unit of time. Write s, min, h or d.")
            case "weight":
                job["weight"] = not_negative(self._numbers.number(cell))
            case "rejection_cost":
                cost = cell.strip("€$£¥ ") if isinstance(cell, str) else cell
                job["rejection_cost"] = not_negative(self._numbers.number(cost)) or None
                self._has_free_rejection |= job["rejection_cost"] is None
            case "release" | "due" | "deadline":
                job |= self._moments[column.field].read(cell)
            case "resumable":
                job["resumable"] = _flag(cell)
            case "machines":
                job["machines"] = [
                    name for name in re.split(" ?[,;|] ?", read_name(cell, self._limits)) if name
                ]
            case "metadata":
                job["metadata"][column.header] = read_text(cell, self._limits)

    def _id(self, row: Row, cell: Cell) -> str:
        name = read_name(cell, self._limits)
        if re.fullmatch(r"[0-9]([.,][0-9]+)?E\+[0-9]{2}", name):
            raise CellError("is a number that a spreadsheet has cut short. Format the column as text.")
        name = name.removesuffix(".0") if self._ids_are_floats else name
        first = self._row_of_id.setdefault(name, row.number)
        if first != row.number:
            raise CellError(f"is also the id in row {first}. Give each job an id of its own.")
        return name

    def _duration(self, row: Row, column: Column, cell: Cell) -> float:
        unit = column.meaning.unit if column.meaning.unit in SECONDS_IN else None
        for units in self._of("duration_unit"):
            unit = unit_of(row.cell(units.index)) or unit
        duration = not_negative(self._numbers.time(cell, unit))
        if duration == 0:
            advice = (
                "Leave the cell empty if the job does not run there"
                if column.meaning.machine
                else "Give its time"
            )
            raise CellError(f"is a duration of 0, and a job must take time. {advice}, or delete the row.")
        return duration

    def _check_durations(self, row: Row) -> None:
        columns = self._of("duration")
        filled = [column for column in columns if text_of(row.cell(column.index)) not in ("", *DASHES)]
        if not filled:
            self._findings.fault_at(
                row, columns[0].header, "the job has no duration. Give one, or delete the row."
            )
        elif len(filled) > 1 and not all(column.meaning.machine for column in filled):
            on_machine = next(column for column in filled if column.meaning.machine)
            self._findings.fault_at(
                row,
                on_machine.header,
                f"{quoted(row.cell(on_machine.index))} is a machine's time, but the job has one for all. "
                f"Empty either, or set column to {on_machine.header}:metadata.",
            )

    def _warn(self) -> None:
        for moments in self._moments.values():
            moments.warn_of_midnights(self._findings, is_workbook=self._is_workbook)
        if example := self._dates.short_year:
            self._findings.warn("short_year", f"Years of two digits were taken to come last: {example}.")
        if self._has_free_rejection:
            self._findings.warn(
                "zero_rejection_cost", "A rejection cost of 0 was read as none: that job must run."
            )
