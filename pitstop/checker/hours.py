"""When a machine is open, worked out only around the times that are asked about."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import count
from math import inf
from operator import itemgetter
from typing import get_args

from pitstop.clock import Clock
from pitstop.schema import Machine, Shift
from pitstop.schema.problem import Weekday

DAY = 86_400
WEEK = 7 * DAY
SECOND = timedelta(seconds=1)
A_MONDAY = datetime(2001, 1, 1)

Span = tuple[int, int]


class OpenHours:
    def __init__(self, machine: Machine, clock: Clock) -> None:
        self._clock = clock
        self._downtime = _merged(
            (clock.moment(span.start, span.start_at) or 0, clock.moment(span.end, span.end_at) or 0)
            for span in machine.downtime
        )
        self._week = _week_of(machine.shifts)

    def next_opening(self, time: int, until: float) -> tuple[float, float]:
        """The first stretch of open time from `time` on, cut to start no earlier.

        One that starts at or after `until` may not be looked for.
        """
        while time < until:
            index = bisect_right(self._downtime, time, key=itemgetter(1))
            closes, reopens = self._downtime[index] if index < len(self._downtime) else (inf, 0)
            try:
                start, end = self._next_shift(time) if self._week else (time, inf)
            except OverflowError:  # there are no shifts beyond the dates that can be written
                break
            if start < closes:
                return start, min(end, closes)
            time = max(start, reopens)
        return inf, inf

    def first_room(self, time: int, length: int, until: float) -> float:
        """The earliest start, from `time` on, of `length` open time in one piece."""
        # After the last downtime every year is like the next.
        year = 366 * DAY * 1000
        until = min(until, max(time, self._downtime[-1][1] if self._downtime else 0) + year)
        if self._week and length > 1000 * (max(end - start for start, end in self._week) + DAY):
            return inf
        while True:
            start, end = self.next_opening(time, until)
            if start == inf or end - start >= length:
                return start
            time = int(end)

    def _next_shift(self, time: int) -> Span:
        shifts = self._shifts_from(time)
        start, end = next((start, end) for start, end in shifts if end > max(time, start))
        # A break that the clocks skip is no break.
        while (following := next(shifts))[0] <= end:
            end = following[1]
        return max(start, time), end

    def _shifts_from(self, time: int) -> Iterator[Span]:
        wall = (self._clock.instant(time).replace(tzinfo=None) - A_MONDAY) // SECOND
        week, second = divmod(wall, WEEK)
        # One back, as the shift that is under way began earlier.
        first = week * len(self._week) + bisect_right(self._week, second, key=itemgetter(0)) - 1
        for number in count(first):
            week, index = divmod(number, len(self._week))
            start, end = self._week[index]
            yield self._grains(week * WEEK + start), self._grains(week * WEEK + end)

    def _grains(self, wall: int) -> int:
        return self._clock.since_start(_when_clocks_reach(A_MONDAY + wall * SECOND, self._clock.zone))


def _when_clocks_reach(wall: datetime, zone: tzinfo) -> datetime:
    """The first instant at which the clocks show this time or a later one."""
    by_old_offset = wall.replace(tzinfo=zone).astimezone(UTC)
    by_new_offset = wall.replace(tzinfo=zone, fold=1).astimezone(UTC)
    if by_old_offset <= by_new_offset:
        return by_old_offset

    def is_reached(seconds: int) -> bool:
        return (by_new_offset + seconds * SECOND).astimezone(zone).replace(tzinfo=None) >= wall

    jump = range((by_old_offset - by_new_offset) // SECOND + 1)
    return by_new_offset + bisect_left(jump, True, key=is_reached) * SECOND


def _week_of(shifts: Sequence[Shift]) -> list[Span]:
    """Open spans in wall-clock seconds from Monday 00:00; none if the machine never closes.

    Each starts within the week, and the last may end in the next.
    """
    spans = []
    for shift in shifts:
        start, end = _seconds(shift.start), _seconds(shift.end)
        length = end - start if end > start else end + DAY - start
        for day in set(shift.days):
            begins = get_args(Weekday).index(day) * DAY + start
            spans += [(begins + week * WEEK, begins + week * WEEK + length) for week in (-2, -1, 0, 1)]
    return [span for span in _merged(spans) if 0 <= span[0] < WEEK]


def _seconds(clock_time: str) -> int:
    return sum(int(part) * size for part, size in zip(clock_time.split(":"), (3600, 60, 1), strict=False))


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        elif start < end:
            merged.append((start, end))
    return merged
