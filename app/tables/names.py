"""Ids and families, which stay text."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from app.tables.cells import Cell, CellError, listed, plain, quoted, refuse_spreadsheet_error, text_of
from app.tables.findings import Findings
from pitstop.limits import Limits


def read_text(cell: Cell, limits: Limits) -> str:
    text = text_of(cell)
    if len(text) > limits.max_string_length:
        raise CellError(f"is longer than {limits.max_string_length:,} characters. Shorten it.")
    return text


def read_name(cell: Cell, limits: Limits) -> str:
    if cell == "":
        raise CellError("is empty. Fill it in, or delete the row.")
    refuse_spreadsheet_error(cell)
    return read_text(cell, limits)


def family_key(cell: Cell) -> str:
    return plain(cell).rstrip(".")


def usual_spellings(families: Iterable[str], findings: Findings) -> dict[str, str]:
    """Maps `Navy` and `navy.` to the commonest spelling, as they would else cost a changeover."""
    spellings = defaultdict[str, Counter[str]](Counter)
    for family in families:
        spellings[family_key(family)][family] += 1
    usual: dict[str, str] = {}
    for key, counts in spellings.items():
        best = max(counts, key=lambda spelling: (counts[spelling], spelling == key))
        usual |= dict.fromkeys(counts, best)
        if others := [spelling for spelling in counts if spelling != best]:
            findings.warn("family_respelled", f"The family {listed(others)} was read as {quoted(best)}.")
    return usual
