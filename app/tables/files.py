"""Finds the table in a file: its format, its sheet or separator, and its header row."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from app.tables.cells import Cell, key_of, listed, quoted, text_of
from app.tables.decoding import decode
from app.tables.delimited import separators_of, split
from app.tables.findings import Findings, refusal
from app.tables.grid import Grid, Row
from app.tables.models import TableOptions
from app.tables.workbook import read_sheets

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "compressed with gzip",
    b"<?xml": "XML",
    b"<html": "a web page",
    b"<!DOC": "a web page",
}
_JSON = re.compile(rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"')
_TOTALS = {"total", "totals", "grandtotal", "subtotal", "sum", "totalgeneral", "soustotal", "summe", "gesamt"}

# The position in `Grid.rows` of the header, if the grid holds the kind of table that is looked for.
HeaderFinder = Callable[[Grid], int | None]


@dataclass(frozen=True)
class Table:
    header: Row
    rows: list[Row]
    separator: str | None  # None in a workbook


def find_table(body: bytes, options: TableOptions, find_header: HeaderFinder, findings: Findings) -> Table:
    """With no header found, the first of the widest rows stands in, for the caller to say what it lacks."""
    if body.startswith(b"PK\x03\x04"):
        grid = _choose_sheet(read_sheets(body, options.sheet), find_header, findings)
    else:
        _refuse_other_formats(body)
        text = decode(body, options.encoding, findings)
        _refuse_joined_lines(text)
        grid = _choose_separator(text, find_header)
    if not grid.rows:
        raise refusal("The file is empty. Send a CSV or XLSX table as the body.")
    position = find_header(grid)
    if position is None:
        widths = [sum(cell != "" for cell in row.cells) for row in grid.rows]
        position = widths.index(max(widths))
    header = grid.rows[position]
    for row in grid.rows[:position]:
        skip(row, "lies above the header", findings)
    rows = _without_decoration(header, grid.rows[position + 1 :], findings)
    if hidden := [row.number for row in rows if row.number in grid.hidden_rows]:
        message = f"Hidden or filtered rows were read too: {len(hidden):,}, from row {hidden[0]} on."
        findings.warn("hidden_rows", message, "rows", hidden[0])
    return Table(header, _aligned(header, rows, grid.separator, findings), grid.separator)


def skip(row: Row, reason: str, findings: Findings) -> None:
    findings.warn(
        "row_skipped", f"Row {row.number} {reason} and was skipped: {row.quoted()}.", "rows", row.number
    )


def is_total(cell: Cell) -> bool:
    return key_of(cell) in _TOTALS


def _refuse_other_formats(body: bytes) -> None:
    for mark, name in _OTHER_FORMATS.items():
        if body.startswith(mark):
            raise refusal(f"The file is {name}. Save the table as XLSX or CSV.")
    if _JSON.match(body):
        raise refusal("The file is JSON. Save the table as XLSX or CSV.")
    if body.startswith(b"--") and b"content-disposition: form-data" in body[:300].lower():
        raise refusal("The body is a form. Send the file itself, as with curl --data-binary @jobs.csv.")


def _refuse_joined_lines(text: str) -> None:
    """`curl -d @file` drops line breaks, which leaves one long header with the rows' numbers in it."""
    if "\n" not in text and "\r" not in text and re.search(r'[,;\t|][ "]*[0-9]', text):
        raise refusal(
            "The table is all on one line. Put the header and each row on a line of its own; "
            "with curl, send the file with --data-binary, not -d."
        )


def _choose_sheet(sheets: list[Grid], find_header: HeaderFinder, findings: Findings) -> Grid:
    filled = [sheet for sheet in sheets if sheet.rows] or [Grid([])]
    fitting = [sheet for sheet in filled if find_header(sheet) is not None] or filled
    if len(fitting) > 1:
        names = listed([sheet.sheet or "" for sheet in fitting])
        raise refusal(f"It is unclear which sheet holds the table. Set sheet to one of {names}.", "sheet")
    if len(filled) > 1:
        message = f"Only the sheet {quoted(fitting[0].sheet or '')} was read. Set sheet to read another."
        findings.warn("sheet_chosen", message, "sheet")
    return fitting[0]


def _choose_separator(text: str, find_header: HeaderFinder) -> Grid:
    separators = separators_of(text)
    for separator in separators:
        try:
            grid = split(text, separator)
        except ValueError:
            continue  # quotes make sense only with the right separator
        if find_header(grid) is not None:
            return grid
    return split(text, separators[0])


def _without_decoration(header: Row, rows: list[Row], findings: Findings) -> list[Row]:
    kept = []
    for row in rows:
        if row.cells == header.cells:
            skip(row, "repeats the header", findings)
        elif not any(character.isalnum() for cell in row.cells for character in text_of(cell)):
            skip(row, "has no letter or digit", findings)
        else:
            kept.append(row)
    return kept


def _aligned(header: Row, rows: list[Row], separator: str | None, findings: Findings) -> list[Row]:
    """A separator inside a cell that is not quoted shifts the rest of the row under the wrong headers."""
    if separator is None:
        return rows
    usual = max(len(header.cells), min((len(row.cells) for row in rows), default=0))
    aligned = []
    for row in rows:
        overflows = len(row.cells) > len(header.cells) and row.width > header.width
        if overflows or (separator == "," and len(row.cells) > usual and _may_split_a_number(row)):
            findings.fault_at(
                row,
                None,
                f"{row.quoted()} has {len(row.cells)} cells, but the header has {len(header.cells)}. "
                f"Put quotes around a value that holds {separator!r}.",
            )
        else:
            aligned.append(row)
    return aligned


def _may_split_a_number(row: Row) -> bool:
    return any(text_of(left).isdigit() and text_of(right).isdigit() for left, right in pairwise(row.cells))
