"""One cell: its text as it is read, matched and quoted."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

DASHES = ("-", "\u2013", "—")  # typed for "none"

# A workbook's numbers stay numbers, so that 1.234 is never taken for 1,234. All else is text.
Cell = str | Decimal

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\ufeff\ufffe\uffff]")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-ZÉ¡¿/0]+[!?])|#{3,}")


class CellError(ValueError):
    """A cell cannot be read. The text continues a sentence that begins with the cell's value."""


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
