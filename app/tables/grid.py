"""A table's cells before they have a meaning, and the list of what was wrong with them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from pitstop.errors import Fault, InvalidRequestError, TooLargeError, pointer_to
from pitstop.schema import Notice

MAX_CELLS = 2_000_000
MAX_COLUMNS = 2_000
MAX_FAULTS = 1_000
HEADER_SEARCH_ROWS = 50
DASHES = ("-", "\u2013", "—")  # typed for "none"

# A workbook's numbers stay numbers, so that 1.234 is never taken for 1,234. All else is text.
Cell = str | Decimal

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\ufeff\ufffe\uffff]")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-ZÉ¡¿/0]+[!?])|#{3,}")


class CellError(ValueError):
    """A cell cannot be read. The text continues a sentence that begins with the cell's value."""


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


class Findings:
    """Collects faults and warnings, so that all come at once."""

    def __init__(self) -> None:
        self.warnings: list[Notice] = []
        self._faults: list[tuple[int, Fault]] = []

    def warn(self, code: str, message: str, *path: str | int) -> None:
        if len(self.warnings) < MAX_FAULTS:
            self.warnings.append(Notice(code=code, message=message, pointer=pointer_to(*path) or None))

    def fault(self, message: str, *path: str) -> None:
        self._faults.append((0, Fault(pointer_to(*path), message)))

    def fault_at(self, row: Row, header: str | None, message: str) -> None:
        if header is None:
            fault = Fault(pointer_to("rows", row.number), f"Row {row.number}: {message}")
        else:
            place = f"Row {row.number}, column {quoted(header)}"
            fault = Fault(pointer_to("rows", row.number, header), f"{place}: {message}")
        self._faults.append((row.number, fault))

    @contextmanager
    def reading(self, row: Row, header: str, cell: Cell) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            self.fault_at(row, header, f"{quoted(cell) if cell != '' else 'the cell'} {error}")

    def raise_faults(self) -> None:
        faults = [fault for _, fault in sorted(self._faults, key=lambda entry: entry[0])]
        if len(faults) > MAX_FAULTS:
            faults[MAX_FAULTS:] = [Fault("", f"{len(faults) - MAX_FAULTS:,} more errors follow these.")]
        if faults:
            raise InvalidRequestError("invalid_table", faults)


def refusal(message: str, *path: str | int) -> InvalidRequestError:
    return InvalidRequestError("invalid_table", [Fault(pointer_to(*path), message)])


def oversized(message: str) -> TooLargeError:
    return TooLargeError("too_large", [Fault("", message)])


def too_many_cells() -> TooLargeError:
    return oversized(
        f"The table spans more than {MAX_CELLS:,} cells or {MAX_COLUMNS:,} columns. "
        "Delete stray cells and what is not needed; in a workbook, set sheet."
    )


def tidy(text: str) -> str:
    """The text as it looks on a screen: one spelling of accents, single spaces, nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:f}"


def plain(cell: Cell) -> str:
    """For matching: lower case, and no full-width forms."""
    return unicodedata.normalize("NFKC", text_of(cell)).casefold()


def key_of(cell: Cell) -> str:
    """For matching names in any case, spacing and accents: `Due_Date` is `duedate`."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text_of(cell)).casefold()))


def quoted(cell: Cell) -> str:
    text = text_of(cell)
    return f'"{text}"' if len(text) <= 80 else f'"{text[:77]}..."'


def listed(names: Sequence[str], most: int = 20) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def refuse_spreadsheet_error(cell: Cell) -> None:
    if isinstance(cell, str) and _SPREADSHEET_ERROR.fullmatch(cell):
        raise CellError("is a spreadsheet error. Mend or recalculate the formula, and save the file again.")
