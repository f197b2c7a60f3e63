"""Decides which column of a job table gives which field."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches

from app.tables.cells import column_letters, key_of, listed, plain, quoted, text_of
from app.tables.files import Table
from app.tables.findings import Findings
from app.tables.grid import HEADER_SEARCH_ROWS, Grid
from app.tables.headers import Meaning, Vocabulary, check_assigned_headers, machine_in, split_unit, unit_of

MOMENTS = ("release", "due", "deadline")

_VOCABULARY = Vocabulary(
    {
        "id": "job id, job, job no, job number, order id, order, order no, order number, work order, "
        "work order id, work order no, work order number, wo, production order, manufacturing order, "
        "reference, ordre, auftrag, job name, name, task, batch, lot",
        "duration": "processing time, process time, run time, operation time, production time, "
        "expected duration, duration expected, planned duration, estimated duration, "
        "time, durée, dauer, duración, durata",
        "weight": "importance",
        "rejection_cost": "reject cost, rejection penalty, outsourcing cost",
        "family": "setup family, setup group, changeover group, product family, job family, famille, familie",
        "release": "release date, release time, earliest start, earliest start date, ready date, ready time, "
        "available from, not before",
        "due": "due date, due time, due by, due on, date due, delivery date, expected delivery date, "
        "échéance, liefertermin",
        "deadline": "deadline date, deadline time, hard deadline, latest end, latest finish",
        "release_at": "",
        "due_at": "",
        "deadline_at": "",
        "resumable": "can pause, interruptible",
        "duration_unit": "time unit",
    },
    timed=["duration", *MOMENTS, *(f"{moment}_at" for moment in MOMENTS)],
)
_OTHER_UNITS = re.compile(r"ms|(?i:milliseconds?|weeks?|wks?|months?|years?|shifts?|mm?:ss)")
_ONLY_IF_ASKED = ("machines", "metadata", "ignore")
_UNASKED = {
    "priority": ("weight", "in some systems a lower number is more urgent. If higher is more urgent here"),
    "machine": ("machines", "it does not tie jobs to machines. If it should"),
}
_UNASKED |= {
    "prio": _UNASKED["priority"],
    "priorite": _UNASKED["priority"],
    "prioritat": _UNASKED["priority"],
}
_UNASKED |= dict.fromkeys(
    ["machines", "workcenter", "workcentre", "workstation", "resource"], _UNASKED["machine"]
)


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    meaning: Meaning
    is_assigned: bool = False
    time_index: int | None = None  # of the column that holds the times of day for this one's dates

    @property
    def field(self) -> str:
        return self.meaning.field.removesuffix("_at")


def find_header(grid: Grid, assigned: Mapping[str, str]) -> int | None:
    """The row that names the most fields, an id or a duration among them."""
    best, most = None, 0
    for position, row in enumerate(grid.rows[:HEADER_SEARCH_ROWS]):
        meanings = [_meaning(assigned.get(plain(cell)) or text_of(cell)) for cell in row.cells if cell != ""]
        fields = {meaning.field for meaning in meanings if meaning}
        score = len(fields) + 10 * ({"id", "duration"} <= fields)
        if len(fields) > 1 and fields & {"id", "duration"} and score > most:
            best, most = position, score
    return best


def find_columns(table: Table, assigned: Mapping[str, str], findings: Findings) -> list[Column]:
    headers = _headers(table)
    check_assigned_headers(assigned, list(headers.values()), findings)
    columns = [_column(table, index, header, assigned, findings) for index, header in headers.items()]
    columns = _one_for_each_field(_with_times_of_day(columns, table), findings)
    fields = {column.field for column in columns}
    for needed in ("id", "duration"):
        if needed not in fields:
            findings.fault(
                f"No column gives the jobs' {needed}: row {table.header.number} has "
                f"{listed(list(headers.values()))}. Name one {needed}, or set column to Header:{needed}.",
                "column",
            )
    on_machines = [column for column in columns if column.meaning.machine]
    for column in on_machines:
        if _OTHER_UNITS.fullmatch(column.meaning.machine or ""):
            message = f"{quoted(column.header)} has a unit that is not read. Use s, min, h, d or h:mm:ss."
            findings.fault(message, "columns", column.header)
    if len(on_machines) == 1 and not on_machines[0].is_assigned:
        _warn_of_lone_machine(on_machines[0], findings)
    for column in columns:
        if column.field == "metadata" and not column.is_assigned:
            _warn_if_meant_otherwise(column.header, fields, findings)
    return columns


def _headers(table: Table) -> dict[int, str]:
    """A distinct name for each column that has a name or a value."""
    filled = {
        index for row in [table.header, *table.rows] for index, cell in enumerate(row.cells) if cell != ""
    }
    headers, seen = {}, Counter[str]()
    for index in sorted(filled):
        name = text_of(table.header.cell(index)) or f"Column {column_letters(index)}"
        seen[name] += 1
        headers[index] = name if seen[name] == 1 else f"{name} #{seen[name]}"
    return headers


def _meaning(header: str) -> Meaning | None:
    if known := _VOCABULARY.meaning(header):
        return known
    name, unit = split_unit(header)
    if unit_of(header) and len(header) > 3:  # "Hours"
        return Meaning("duration", unit_of(header), rank=99)
    machine = machine_in(name)
    return Meaning("duration", unit, machine) if machine else None


def _column(table: Table, index: int, header: str, assigned: Mapping[str, str], findings: Findings) -> Column:
    named = _meaning(text_of(table.header.cell(index)))
    if (field := assigned.get(plain(header))) is None:
        return Column(
            index, header, named or Meaning("duration_unit" if _holds_units(table, index) else "metadata")
        )
    meaning = Meaning(plain(field)) if plain(field) in _ONLY_IF_ASKED else _meaning(field)
    if meaning is None:
        known = ", ".join([*_VOCABULARY.fields, *_ONLY_IF_ASKED])
        findings.fault(
            f"column gives {quoted(header)} the field {quoted(field)}. Use one of {known}.", "column"
        )
        meaning = Meaning("ignore")
    unit = meaning.unit or split_unit(header)[1] or unit_of(header)
    is_timed = meaning.field == "duration" or meaning.field.startswith(MOMENTS)
    return Column(index, header, meaning._replace(unit=unit if is_timed else None, rank=-1), is_assigned=True)


def _holds_units(table: Table, index: int) -> bool:
    """As in SAP's lists, where "Unit" follows the duration and may differ by row."""
    is_named = key_of(table.header.cell(index)) in ("unit", "units", "un", "uom", "unite", "einheit")
    before = _meaning(text_of(table.header.cell(index - 1))) if index else None
    follows_duration = before is not None and before.field == "duration"
    words = {row.cell(index) for row in table.rows} - {""}
    # Elsewhere in the table, "m" is more likely a length of cloth.
    return is_named and any(unit_of(word) and (follows_duration or plain(word) != "m") for word in words)


def _with_times_of_day(columns: list[Column], table: Table) -> list[Column]:
    """Joins "Due date" and "Due time"."""
    for moment in MOMENTS:
        pair = sorted(
            (c for c in columns if c.field == moment), key=lambda c: key_of(c.header).endswith("time")
        )
        if len(pair) == 2 and key_of(pair[1].header).endswith("time"):
            day, time = pair
            if all(re.match(r"[0-9]{1,2}[:h]|$", text_of(row.cell(time.index))) for row in table.rows):
                columns = [
                    replace(c, time_index=time.index) if c is day else c for c in columns if c is not time
                ]
    return columns


def _one_for_each_field(columns: list[Column], findings: Findings) -> list[Column]:
    """A surer name wins, and the other column is kept as metadata. Between times, the caller must choose."""
    chosen: dict[tuple[str, str | None], Column] = {}
    kept = {column.index: column for column in columns}
    for column in sorted(columns, key=lambda column: column.meaning.rank):
        first = chosen.setdefault((column.field, column.meaning.machine), column)
        if first is column or column.field in ("metadata", "ignore"):
            continue
        kept[column.index] = replace(column, meaning=Meaning("metadata"), is_assigned=True)
        if first.is_assigned and not column.is_assigned:
            continue
        both = f"Both {quoted(first.header)} and {quoted(column.header)} may give {column.field}."
        is_vague = column.field in ("id", "family") or key_of(column.header) == "time"
        if is_vague and first.meaning.rank < column.meaning.rank:
            advice = f"The first was taken; for the other, set column to {column.header}:{column.field}."
            findings.warn("column_chosen", f"{both} {advice}", "columns", column.header)
        else:
            findings.fault(f"{both} Set column to {first.header}:{column.field} to take the first.", "column")
    return list(kept.values())


def _warn_of_lone_machine(column: Column, findings: Findings) -> None:
    """As in "Duration (net)", the word may be no machine at all."""
    message = (
        f"{quoted(column.header)} was read as times on a machine {quoted(column.meaning.machine or '')}. "
        f"If it holds for every machine, set column to {column.header}:duration, with its unit."
    )
    findings.warn("column_chosen", message, "columns", column.header)


def _warn_if_meant_otherwise(header: str, fields: set[str], findings: Findings) -> None:
    key = key_of(header)
    keys = [key_of(word) for word in re.split(r"[\W_]+", header)]
    close = get_close_matches(key, _VOCABULARY.names, n=1, cutoff=0.82) or [
        k for k in keys if k in _VOCABULARY.fields
    ]
    if key in _UNASKED or "priority" in keys:
        field, reason = _UNASKED.get(key, _UNASKED["priority"])
    elif close:
        field, reason = (
            _VOCABULARY.names[close[0]].field.removesuffix("_at"),
            "its name is not a field's. To use it",
        )
    elif "setup" in key or "changeover" in key:
        field, reason = "family", "setups come from a table of their own. If it names the jobs' families"
    else:
        return
    if field not in fields:
        message = f"{quoted(header)} was kept as metadata: {reason}, set column to {header}:{field}."
        findings.warn("column_not_used", message, "columns", header)
