"""Numbers and lengths of time, in the spellings of several countries and systems."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache

from app.tables.cells import Cell, CellError, plain, refuse_spreadsheet_error
from app.tables.models import DecimalMark, TableOptions
from pitstop.clock import SECONDS_IN
from pitstop.schema.base import LARGEST_NUMBER

UNITS = {
    word: unit
    for unit, words in {
        "second": "s sec secs second seconds seconde secondes sek sekunden segundos",
        "minute": "m mn min mins minute minutes minuten minutos minuti",
        "hour": "h hr hrs hour hours heure heures std stunden horas ore uur h:mm hh:mm h:mm:ss hh:mm:ss",
        "day": "d day days j jour jours tag tage dias días giorni",
    }.items()
    for word in words.split()
}

_EXPONENT = r"(?:e[+-]?[0-9]{1,2})?"
_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(
        rf"[+-]?(?=\.?[0-9])([1-9][0-9]{{0,2}}([, '][0-9]{{3}})+|[0-9]*)(\.[0-9]*)?{_EXPONENT}"
    ),
    "comma": re.compile(
        rf"[+-]?(?=,?[0-9])([1-9][0-9]{{0,2}}([. '][0-9]{{3}})+|[0-9]*)(,[0-9]*)?{_EXPONENT}"
    ),
}
_AMOUNT = r"[0-9][0-9.,]*"
_CLOCK = re.compile(
    r"(?:([0-9]+)(?: ?days?,? | ?d ?|[ .]))?([0-9]+):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?"
)
_ISO = re.compile(rf"p(?=.)(?:({_AMOUNT})d)?(?:t(?=.)(?:({_AMOUNT})h)?(?:({_AMOUNT})m)?(?:({_AMOUNT})s)?)?")
_WITH_UNIT = re.compile(rf"({_AMOUNT}) ?([a-zí]+)\.? ?")
_LONGEST_SPELLING = 60


@lru_cache(maxsize=4096)
def readings(cell: Cell) -> dict[DecimalMark, Fraction]:
    """What the cell is worth with each decimal mark under which it is a number."""
    if isinstance(cell, Decimal):
        return dict.fromkeys(_SPELLINGS, Fraction(cell)) if cell.is_finite() else {}
    text = plain(cell).replace("\u2212", "-").replace("\u2019", "'")
    if len(text) > _LONGEST_SPELLING:
        return {}
    if text.isascii() and text.isdigit():
        return dict.fromkeys(_SPELLINGS, Fraction(int(text)))
    bare = {"point": re.sub("[, ']", "", text), "comma": re.sub("[. ']", "", text).replace(",", ".")}
    return {mark: Fraction(bare[mark]) for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(text)}


class Numbers:
    """Reads the numbers of one table. Its clear cells settle the decimal mark for those like 1,500."""

    def __init__(self, cells: Iterable[Cell], separator: str | None, options: TableOptions) -> None:
        marks = {mark for cell in set(cells) if len(found := readings(cell)) == 1 for mark in found}
        self._mark = options.decimal or (next(iter(marks)) if len(marks) == 1 else None)
        self._point_is_decimal = separator == "," and not marks
        self._time_unit = options.time_unit
        self.time = cache(self._time)  # a table repeats its values

    def number(self, cell: Cell) -> float:
        return _in_range(self.exact(cell))

    def exact(self, cell: Cell) -> Fraction:
        found = readings(cell)
        if not found:
            refuse_spreadsheet_error(cell)
            raise CellError("is not a number.")
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        if self._mark:
            return found[self._mark]
        if self._point_is_decimal and "." in str(cell):
            return found["point"]
        small, large = sorted(found.values())
        raise CellError(f"may be {float(small):g} or {float(large):g}. Set decimal to point or comma.")

    def _time(self, cell: Cell, unit: str | None) -> float:
        """In the answer's unit. A bare number is in `unit`, or else already in the answer's."""
        if readings(cell):
            seconds = self.exact(cell) * SECONDS_IN[unit or self._time_unit]
        else:
            refuse_spreadsheet_error(cell)
            seconds = self._spelled_seconds(plain(cell), unit)
        return _in_range(seconds / SECONDS_IN[self._time_unit])

    def _spelled_seconds(self, text: str, unit: str | None) -> Fraction:
        if len(text) <= _LONGEST_SPELLING:
            if clock := _CLOCK.fullmatch(text):
                if clock[4] is None and unit in ("minute", "second"):
                    raise CellError(f"may be h:mm or mm:ss in a column of {unit}s. Write it as h:mm:ss.")
                return _seconds_of(clock.groups())
            if iso := _ISO.fullmatch(text):
                return _seconds_of(iso.groups())
            text = re.sub(r"(?<=[0-9])( ?h ?[0-5][0-9])$", r"\1min", text)  # 1h30
            parts = _WITH_UNIT.findall(text)
            if parts and not _WITH_UNIT.sub("", text) and all(word in UNITS for _, word in parts):
                return sum(
                    (self.exact(amount) * SECONDS_IN[UNITS[word]] for amount, word in parts), Fraction()
                )
        raise CellError("is not a length of time. Write it like 90, 1:30, 1.5 h or PT1H30M.")


def _seconds_of(parts: Iterable[str | None]) -> Fraction:
    """Of days, hours, minutes and seconds."""
    try:
        amounts = [Fraction((part or "0").replace(",", ".")) for part in parts]
    except ValueError:
        raise CellError("is not a length of time.") from None
    return sum((a * size for a, size in zip(amounts, reversed(SECONDS_IN.values()), strict=True)), Fraction())


def _in_range(number: Fraction) -> float:
    if abs(number) > LARGEST_NUMBER:
        raise CellError(f"is too large: the limit is {LARGEST_NUMBER:,}.")
    return float(number)


def not_negative(number: float) -> float:
    if number < 0:
        raise CellError("is below 0.")
    return number
