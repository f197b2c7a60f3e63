"""Splits a text into cells."""

import csv
import io
import re
from collections.abc import Iterator

from app.tables.cells import tidy
from app.tables.findings import refusal
from app.tables.grid import HEADER_SEARCH_ROWS, MAX_CELLS, Grid, Row, too_many_cells

_SEPARATORS = "\t;|,"  # the comma last: it also occurs in numbers and prose
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


def separators_of(text: str) -> list[str]:
    """Those that the text may use, the likeliest first."""
    if declared := _DECLARATION.match(text):
        return [declared[1]]
    lines = text[:100_000].splitlines()[: 2 * HEADER_SEARCH_ROWS]
    counts = {separator: sum(separator in line for line in lines) for separator in _SEPARATORS}
    return sorted(filter(counts.__getitem__, counts), key=counts.__getitem__, reverse=True) or [","]


def split(text: str, separator: str) -> Grid:
    if text.count(separator) + max(text.count("\n"), text.count("\r")) > MAX_CELLS:
        raise too_many_cells()
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    return Grid([row for row in _rows(text, separator) if any(row.cells)], separator=separator)


def _rows(text: str, separator: str) -> Iterator[Row]:
    # Strict, because a stray quote would otherwise swallow the rows that follow it.
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            yield Row(number, [_unwrapped(tidy(cell)) for cell in cells])
    except csv.Error:
        raise refusal(
            f'Row {number + 1}: a quote (") is out of place. Remove it, or quote the whole cell.',
            "rows",
            number + 1,
        ) from None


def _unwrapped(cell: str) -> str:
    """Exports write ="00043" to keep Excel from dropping the zeros."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
