"""What a column's name says: a field, and perhaps a unit and a machine."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from app.tables.cells import Cell, key_of, listed, plain, quoted, text_of, tidy
from app.tables.findings import Findings
from app.tables.grid import Row
from app.tables.numbers import UNITS

_LONGEST_HEADER = 200
# East Asian keyboards type the full-width ones.
_OPENING, _CLOSING = r"(\[\uff08\uff3b\u3010", r")\]\uff09\uff3d\u3011"
_BRACKETED = re.compile(
    rf"[{_OPENING}]\s?(?:in |en )?([^{_OPENING}{_CLOSING}]+?)\.?\s?[{_CLOSING}]", re.IGNORECASE
)
_ON_MACHINE = re.compile(
    rf"(?:durations?|processing[ _]time)(?=[ _.:{_OPENING}-])[ _.:-]*+"
    rf"(?P<bracket>[{_OPENING}] ?)?(?:on )?(?P<machine>.+?)(?(bracket) ?[{_CLOSING}]?)",
    re.IGNORECASE,
)
_LAST_WORD = re.compile(r"(?:[ _,/-]{1,3}(?:in |en |in_)?|(?<=[a-z])(?=[A-Z][a-z]{2}))([^\W\d_]+)\.?$")


class Meaning(NamedTuple):
    field: str
    unit: str | None = None  # a unit of time, or "utc" for dates
    machine: str | None = None
    rank: int = 0  # lower is a surer name for the field


class Vocabulary:
    """The usual names of a table's fields, the surest first."""

    def __init__(self, names: Mapping[str, str], timed: Sequence[str]) -> None:
        self.fields = list(names)
        self._timed = timed
        self.names = {
            key_of(name): Meaning(field, rank=rank)
            for field, others in names.items()
            for rank, name in enumerate([field, *filter(None, others.split(", "))])
        }

    def meaning(self, header: Cell) -> Meaning | None:
        if whole := self.names.get(key_of(header)):
            return whole
        name, unit = split_unit(text_of(header))
        found = self.names.get(key_of(name))
        return found._replace(unit=unit) if found and found.field in self._timed else None


def unit_of(word: Cell) -> str | None:
    return UNITS.get(plain(word).strip("()[]\u3010\u3011. "))


def split_unit(header: str) -> tuple[str, str | None]:
    """`Duration (h)` and `duration_hours` are both a duration in hours."""
    if len(header) > _LONGEST_HEADER:
        return header, None
    for part in [*_BRACKETED.finditer(header), _LAST_WORD.search(header)]:
        # A lone capital after a name is more likely a machine than a unit.
        if part and not (part.re is _LAST_WORD and len(part[1]) == 1 and part[1].isupper()):
            unit = "utc" if plain(part[1]) == "utc" else unit_of(part[1])
            if unit:
                return tidy(header[: part.start()] + " " + header[part.end() :]), unit
    return header, None


def machine_in(name: str) -> str | None:
    """`Duration M1` and `Duration (M1)` are both on M1, but `Duration Press (big)` keeps its brackets."""
    parts = _ON_MACHINE.fullmatch(name)
    return parts["machine"] if parts else None


def assignments(entries: Sequence[str]) -> dict[str, str]:
    """The `column` parameter's fields by header."""
    pairs = (re.split(r":(?![^(\[]*[)\]]$)(?=[^:]*$|[^:]*[(\[])", entry, maxsplit=1) for entry in entries)
    return {plain(tidy(pair[0])): tidy(pair[1]) if len(pair) == 2 else "" for pair in pairs}


def check_assigned_headers(assigned: Mapping[str, str], headers: Sequence[str], findings: Findings) -> None:
    known = {plain(header) for header in headers}
    for header in assigned:
        if header not in known:
            message = (
                f"column names {quoted(header)}, but the table has {listed(headers)}. Write Header:field."
            )
            findings.fault(message, "column")


def units_in(row: Row, timed: Sequence[int]) -> dict[int, str]:
    """By column, if the row holds nothing but units, as some exports put below the header."""
    units = {index: unit for index in timed if (unit := unit_of(row.cell(index)))}
    has_digits = any(character.isdigit() for cell in row.cells for character in text_of(cell))
    return {} if has_digits else units
