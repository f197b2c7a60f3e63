"""Dates and times of day, in the spellings of several countries and systems."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

from app.tables.cells import Cell, CellError, key_of, plain, quoted, refuse_spreadsheet_error
from app.tables.models import DateOrder

_MONTH_NAMES = [
    "january janvier januar janner enero gennaio januari janeiro",
    "february fevrier februar febrero febbraio februari fevereiro",
    "march mars marz mrz marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
]
_TIME = re.compile(
    r"(?:,? |t|,? at )(?P<hour>[0-9]{1,2})"
    r"(?:[:h](?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:[.,][0-9]+)?)?|h|(?= ?[ap]\.?m))"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<utc>z|utc|gmt)?(?:(?P<offset>[+-](?:[01][0-9]|2[0-3]))(?::?(?P<offset_minutes>[0-5][0-9]))?)?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_YEAR_FIRST = re.compile(r"([0-9]{4})[-/.年] ?([0-9]{1,2})[-/.月] ?([0-9]{1,2})[.日]?")
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{2})")
_DAY, _MONTH, _YEAR = (
    r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|er)?",
    r"(?P<month>[^\W\d]{3,})",
    r"(?P<year>[0-9]{4}|[0-9]{2})",
)
_GAP = r"(?: de |[-/., ]{0,2})"
_NAMED = [
    re.compile(_DAY + _GAP + _MONTH + _GAP + _YEAR),
    re.compile(_MONTH + _GAP + _DAY + "[-/., ]{1,2}" + _YEAR),
]

_SERIAL_ZERO = datetime(1899, 12, 30)
_SERIALS = (36_526, 73_051)  # the years 2000 to 2099


class Moment(NamedTuple):
    clock: datetime
    has_time: bool
    offset: str = ""

    def timestamp(self, *, is_end: bool) -> str:
        """A day with no time stands for its start, or for its end."""
        clock = self.clock + timedelta(days=1) if is_end and not self.has_time else self.clock
        return clock.isoformat() + self.offset


class Dates:
    """Reads the dates of one table. Those like 14/01/2027 settle the order for those like 01/02/2027."""

    def __init__(self, cells: Iterable[Cell], order: DateOrder | None) -> None:
        spelled = [_YEAR_LAST.fullmatch(_split(cell)[0]) for cell in set(cells)]
        orders = {found for parts in spelled if parts and (found := _evident_order(parts))}
        self.short_year: str | None = None  # the first such date, and how it was read
        self._is_order_given = order is not None
        self._is_mixed = order is None and len(orders) > 1
        self._order = order or (next(iter(orders)) if len(orders) == 1 else None)

    def moment(self, cell: Cell) -> Moment:
        refuse_spreadsheet_error(cell)
        day, time = _split(cell)
        try:
            midnight = datetime(*self._year_month_day(day))
            if (parts := _YEAR_LAST.fullmatch(day)) and len(parts[3]) == 2:
                self.short_year = self.short_year or f"{quoted(cell)} was read as {midnight.date()}"
            if not 1970 <= midnight.year < 9999:
                raise CellError("is not a likely date. Leave the cell empty if there is none.")
            return (
                Moment(midnight + _time_of_day(time), True, _offset(time))
                if time
                else Moment(midnight, False)
            )
        except CellError:
            raise
        except ValueError:
            reading = f" when read as {self._order}" if self._order and _YEAR_LAST.fullmatch(day) else ""
            raise CellError(f"is a date or time that does not exist{reading}.") from None

    def _year_month_day(self, text: str) -> tuple[int, int, int]:
        if parts := _YEAR_FIRST.fullmatch(text) or re.fullmatch("(20[0-9]{2})([0-9]{2})([0-9]{2})", text):
            return int(parts[1]), int(parts[2]), int(parts[3])
        if parts := _YEAR_LAST.fullmatch(text):
            first, second = int(parts[1]), int(parts[2])
            if re.fullmatch("[23][0-9]-[0-9]{2}-[0-9]{2}", text) and not self._is_order_given:
                raise CellError("may have the year first. Write the year in full, or set date_order to dmy.")
            if self._order is None and first != second:
                cause = "the table has both orders" if self._is_mixed else "no row settles which"
                raise CellError(
                    f"may have the day or the month first: {cause}. Set date_order to dmy or mdy."
                )
            return (
                (_year(parts[3]), second, first) if self._order == "dmy" else (_year(parts[3]), first, second)
            )
        for spelling in _NAMED:
            if (parts := spelling.fullmatch(text)) and (month := _month(parts["month"])):
                return _year(parts["year"]), month, int(parts["day"])
        raise CellError("is not a date. Write it like 2027-01-14 or 2027-01-14 16:00.")


def may_be_date(number: Fraction) -> bool:
    """Whether it looks like a spreadsheet's serial number, like 20270114, or like seconds since 1970."""
    return _SERIALS[0] <= number < _SERIALS[1] or 20_000_101 <= number <= 20_991_231 or number >= 10**9


def serial_moment(number: Fraction) -> Moment | None:
    if not _SERIALS[0] <= number < _SERIALS[1]:
        return None
    return Moment(_SERIAL_ZERO + timedelta(seconds=round(number * 86_400)), number.denominator > 1)


def _split(cell: Cell) -> tuple[str, re.Match[str] | None]:
    text = _WEEKDAY.sub("", plain(cell))
    time = _TIME.search(text)
    return text[: time.start()] if time else text, time


def _evident_order(parts: re.Match[str]) -> DateOrder | None:
    first, second = int(parts[1]), int(parts[2])
    if second <= 12 < first <= 31:
        return "dmy"
    return "mdy" if first <= 12 < second <= 31 else None


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _month(word: str) -> int | None:
    stem = " " + key_of(word)
    fitting = [month for month, names in enumerate(_MONTH_NAMES, start=1) if stem in " " + names]
    return fitting[0] if len(fitting) == 1 else None


def _time_of_day(time: re.Match[str]) -> timedelta:
    hour, minute, second = (int(time[part] or 0) for part in ("hour", "minute", "second"))
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0) or (time["half"] and hour > 12):
        raise ValueError(time[0])
    if time["half"]:
        hour = hour % 12 + (12 if time["half"] == "p" else 0)
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _offset(time: re.Match[str]) -> str:
    if time["offset"]:
        return f"{time['offset']}:{time['offset_minutes'] or '00'}"
    return "+00:00" if time["utc"] else ""
