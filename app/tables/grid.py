"""A table's rows before they have a meaning, and how large they may be."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.tables.cells import Cell, quoted, text_of
from pitstop.errors import Fault, TooLargeError

MAX_CELLS = 2_000_000
MAX_COLUMNS = 2_000
HEADER_SEARCH_ROWS = 50


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it
    cells: Sequence[Cell]

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def width(self) -> int:
        """Without the empty cells at its end."""
        return next((index + 1 for index in reversed(range(len(self.cells))) if self.cells[index] != ""), 0)

    def quoted(self) -> str:
        return quoted(" | ".join(text_of(cell) for cell in self.cells if cell != ""))


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, of a sheet or of a text split at one separator."""

    rows: list[Row]
    sheet: str | None = None
    separator: str | None = None
    hidden_rows: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        width = max((row.width for row in self.rows), default=0)
        if width > MAX_COLUMNS or width * len(self.rows) > MAX_CELLS:
            raise too_many_cells()


def oversized(message: str) -> TooLargeError:
    return TooLargeError("too_large", [Fault("", message)])


def too_many_cells() -> TooLargeError:
    return oversized(
        f"The table spans more than {MAX_CELLS:,} cells or {MAX_COLUMNS:,} columns. "
        "Delete stray cells and what is not needed; in a workbook, set sheet."
    )
