"""Reads the caller's numbers and timestamps as whole grains, and writes them back.

A grain is the finest step that a request can express: a thousandth of the unit, or with a calendar a
millisecond. Weights and costs are read in thousandths.
"""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from fractions import Fraction
from typing import Self
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
from numpy.typing import NDArray

from pitstop.errors import Fault, InvalidRequestError
from pitstop.schema import Calendar

SECONDS_IN = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}
MILLISECOND = timedelta(milliseconds=1)


class TimestampError(ValueError):
    """A timestamp cannot be read. Its text says what to change."""


def thousandths(number: float) -> int:
    return round(number * 1000)


def is_exact(number: float) -> bool:
    """Whether it has at most three decimals."""
    return round(number * 1000) / 1000 == number


def figure(numerator: int, denominator: int) -> int | float:
    """A ratio as callers get it: an integer if it is whole."""
    return numerator // denominator if numerator % denominator == 0 else numerator / denominator


@dataclass(frozen=True)
class Clock:
    seconds_per_unit: int = 1
    start: datetime | None = None  # in UTC
    zone: tzinfo = UTC
    zone_is_named: bool = False

    @classmethod
    def of(cls, calendar: Calendar | None) -> Self:
        """Raises InvalidRequestError if the calendar cannot be read."""
        if calendar is None:
            return cls()
        zone = _named_zone(calendar.time_zone) if calendar.time_zone else None
        try:
            start = _instant(calendar.start, zone)
        except TimestampError as error:
            raise InvalidRequestError(
                "invalid_calendar", [Fault("/problem/calendar/start", str(error))]
            ) from None
        unit = SECONDS_IN[calendar.time_unit]
        return cls(unit, start.astimezone(UTC), zone or start.tzinfo or UTC, zone is not None)

    @property
    def grains_per_unit(self) -> int:
        return 1000 * self.seconds_per_unit

    def grains(self, time: float) -> int:
        """Beyond three decimals it is rounded: to the second if the unit is longer than that."""
        if self.seconds_per_unit == 1 or is_exact(time):
            return round(time * 1000) * self.seconds_per_unit
        return round(time * self.seconds_per_unit) * 1000

    def all_grains(self, times: NDArray[np.float64]) -> NDArray[np.int64]:
        """`grains` for many at once. They must fit in int64."""
        scaled = np.rint(times * 1000)
        exact = scaled.astype(np.int64) * self.seconds_per_unit
        if self.seconds_per_unit == 1:
            return exact
        to_the_second = np.rint(times * self.seconds_per_unit).astype(np.int64) * 1000
        return np.where(scaled / 1000 == times, exact, to_the_second)

    def read(self, timestamp: str) -> int:
        """Grains from time 0. Raises TimestampError."""
        if self.start is None:
            raise TimestampError(
                f"The timestamp {timestamp!r} needs `problem.calendar`: add one, or give a number."
            )
        return self.since_start(_instant(timestamp, self.zone if self.zone_is_named else None))

    def moment(self, time: float | None, timestamp: str | None) -> int | None:
        """Grains of a field or of its `_at` twin, which wins."""
        if timestamp is not None:
            return self.read(timestamp)
        return None if time is None else self.grains(time)

    def since_start(self, instant: datetime) -> int:
        assert self.start is not None
        return round((instant - self.start) / MILLISECOND)

    def instant(self, grains: int) -> datetime:
        """In the calendar's zone."""
        assert self.start is not None
        return (self.start + grains * MILLISECOND).astimezone(self.zone)

    def timestamp(self, grains: int) -> str:
        instant = self.instant(grains)
        return instant.isoformat(timespec="milliseconds" if instant.microsecond else "seconds")

    def number(self, grains: int) -> int | float:
        """In the caller's unit, to three decimals."""
        if grains % self.seconds_per_unit == 0:
            return figure(grains // self.seconds_per_unit, 1000)
        return figure(round(Fraction(grains, self.seconds_per_unit)), 1000)

    def phrase(self, grains: int) -> str:
        """A point in time, for a message."""
        try:
            return self.timestamp(grains) if self.start else str(self.number(grains))
        except OverflowError:
            return str(self.number(grains))


def _named_zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        message = f"{name!r} is not a time zone. Give an IANA name such as 'Europe/Paris'."
        raise InvalidRequestError(
            "invalid_calendar", [Fault("/problem/calendar/time_zone", message)]
        ) from None


def _instant(text: str, zone: tzinfo | None) -> datetime:
    try:
        instant = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        raise TimestampError(f"{text!r} is not a timestamp. Write it as 2027-01-14T16:00:00+01:00.") from None
    if not 2 <= instant.year <= 9990:
        raise TimestampError(
            f"{text!r} is too far from today. Give a nearer date, or none if it is optional."
        )
    if instant.tzinfo is not None:
        return instant
    if zone is None:
        raise TimestampError(f"{text!r} has no offset. Add one, or give `problem.calendar.time_zone`.")
    first, second = instant.replace(tzinfo=zone), instant.replace(tzinfo=zone, fold=1)
    if first.utcoffset() != second.utcoffset():
        change = "repeat" if first.timestamp() < second.timestamp() else "skip"
        raise TimestampError(f"The clocks in {zone} {change} {text!r}. Add the offset that you mean.")
    return first
