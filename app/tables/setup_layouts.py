"""The two ways of writing changeovers: a row for each pair, or a matrix."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from app.tables.cells import DASHES, Cell, column_letters, listed, plain, quoted, text_of
from app.tables.files import Table, is_total, skip
from app.tables.findings import Findings
from app.tables.grid import HEADER_SEARCH_ROWS, Grid, Row
from app.tables.headers import Meaning, Vocabulary, check_assigned_headers, split_unit, unit_of, units_in
from app.tables.names import family_key
from app.tables.numbers import readings

_VOCABULARY = Vocabulary(
    {
        "from": "from family, family from, previous, previous family, predecessor, de, von",
        "to": "to family, family to, next, next family, successor, vers, nach",
        "duration": "time, setup, setup time, setup duration, changeover, changeover time, durée, dauer",
        "machine": "resource, work center, work centre, workstation",
        "ignore": "",
    },
    timed=["duration"],
)
_NEEDED = ("from", "to", "duration")


class Entry(NamedTuple):
    """One changeover as it stands in the table."""

    row: Row
    header: str
    source: Cell
    target: Cell
    time: Cell
    unit: str | None


def find_header(grid: Grid, assigned: Mapping[str, str]) -> int | None:
    top = grid.rows[:HEADER_SEARCH_ROWS]
    for position, row in enumerate(top):
        if {"from", "to"} <= {meaning.field for meaning in _meanings(row, assigned).values()}:
            return position
    matches = [_label_column(row, grid.rows[position + 1 :])[0] for position, row in enumerate(top)]
    return matches.index(max(matches)) if any(matches) else None


def find_entries(table: Table, assigned: Mapping[str, str], findings: Findings) -> list[Entry]:
    headers = [text_of(cell) for cell in table.header.cells if cell != ""]
    check_assigned_headers(assigned, headers, findings)
    meanings = _meanings(table.header, assigned)
    fields = [meaning.field for meaning in meanings.values()]
    matches, labels = _label_column(table.header, table.rows)
    if all(fields.count(field) == 1 for field in _NEEDED):
        return list(_from_rows(table, meanings, findings))
    if matches and not {"from", "to"} <= set(fields):
        return list(_from_matrix(table, labels, findings))
    findings.fault(
        f"Row {table.header.number} has {listed(headers)}. Setups need the same families across and down, "
        "or one column each for from, to and duration: set column to Header:from, and so on.",
        "column",
    )
    return []


def _meanings(header: Row, assigned: Mapping[str, str]) -> dict[int, Meaning]:
    meanings = {}
    for index, cell in enumerate(header.cells):
        unit = split_unit(text_of(cell))[1] or unit_of(cell)
        if meaning := _VOCABULARY.meaning(assigned.get(plain(cell), cell)):
            meanings[index] = meaning._replace(unit=meaning.unit or unit)
        elif unit_of(cell) and len(text_of(cell)) > 2:  # "Minutes"
            meanings[index] = Meaning("duration", unit)
    return meanings


def _label_column(header: Row, rows: list[Row]) -> tuple[int, int]:
    """How many of the header's names recur down one column, and which column that is."""
    names = [family_key(cell) for cell in header.cells]
    filled = [index for index, name in enumerate(names) if name]
    if not filled:
        return 0, 0

    def matches(column: int) -> int:
        if readings(header.cell(column)):  # a row of times, which recur down a column too
            return 0
        across = {name for index, name in enumerate(names) if name and index != column}
        found = len(
            across & {family_key(row.cell(column)) for row in rows[: len(names) + HEADER_SEARCH_ROWS]}
        )
        return found if 2 * found >= len(across) else 0

    best = max([max(filled[0] - 1, 0), *filled[:2], filled[-1], filled[-1] + 1], key=matches)
    return matches(best), best


def _from_rows(table: Table, meanings: dict[int, Meaning], findings: Findings) -> Iterator[Entry]:
    index_of = {meaning.field: index for index, meaning in meanings.items()}
    source, target, time = (index_of[field] for field in _NEEDED)
    rows, unit = table.rows, meanings[time].unit
    if rows and (units := units_in(rows[0], [time])):
        rows, unit = rows[1:], unit or units[time]
    _check_other_columns(table, meanings, findings)
    for row in rows:
        ends = (row.cell(source), row.cell(target))
        if "" in ends and any(map(is_total, row.cells)):
            skip(row, "is a total", findings)
        elif row.cell(time) == "":
            findings.fault_at(
                row, text_of(table.header.cell(time)), "the cell is empty. Give a time, or delete the row."
            )
        else:
            yield Entry(row, text_of(table.header.cell(time)), *ends, row.cell(time), unit)


def _check_other_columns(table: Table, meanings: dict[int, Meaning], findings: Findings) -> None:
    for index, cell in enumerate(table.header.cells):
        header, values = text_of(cell), sorted({text_of(row.cell(index)) for row in table.rows} - {""})
        if index not in meanings and values and all(map(unit_of, values)):
            advice = "Write them with the times, as in 1.5 h, or in the header, as in duration (h)."
            findings.fault(f"{quoted(header)} holds units. {advice}", "columns", header)
        elif index not in meanings and values:
            _warn_of_unused(header, findings)
        elif index in meanings and meanings[index].field == "machine" and len(values) > 1:
            message = f"The table holds the setups of {listed(values)}. Make a table for each machine."
            findings.fault(message, "columns", header)


def _from_matrix(table: Table, labels: int, findings: Findings) -> Iterator[Entry]:
    corner = text_of(table.header.cell(labels))
    unit = split_unit(corner)[1] or unit_of(corner)
    is_transposed = re.match(r"to\W+from\b", plain(corner)) is not None
    if is_transposed:
        findings.warn("transposed", f"As {quoted(corner)} says, rows were read as to, and columns as from.")
    unused = {labels, *_columns_of_notes(table, labels, findings)}
    for row in table.rows:
        if is_total(row.cell(labels)):
            skip(row, "is a total", findings)
            continue
        for index, time in enumerate(row.cells):
            across = table.header.cell(index)
            if index not in unused and time not in ("", *DASHES):
                source, target = (across, row.cell(labels)) if is_transposed else (row.cell(labels), across)
                yield Entry(row, text_of(across) or column_letters(index), source, target, time, unit)


def _columns_of_notes(table: Table, labels: int, findings: Findings) -> Iterator[int]:
    """Those of a matrix that are totals, or that name no row's family and hold no digit."""
    down = {family_key(row.cell(labels)) for row in table.rows}
    for index, header in enumerate(table.header.cells):
        if index != labels and header != "" and family_key(header) not in down:
            content = "".join(text_of(row.cell(index)) for row in table.rows)
            if is_total(header) or not re.search("[0-9#]", content):
                _warn_of_unused(text_of(header), findings)
                yield index


def _warn_of_unused(header: str, findings: Findings) -> None:
    findings.warn("column_not_used", f"The column {quoted(header)} was not used.", "columns", header)
