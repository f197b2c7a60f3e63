"""Unrolls weekly shifts into closed time, across clock changes."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import get_args

import numpy as np

from pitstop.clock import MILLISECOND, Clock
from pitstop.instance import Ints
from pitstop.schema.problem import Shift, Weekday
from pitstop.spans import gaps_between

SECOND = 1000
DAY = 86_400 * SECOND

# (weekday, start, end), the times in grains from that day's midnight.
Pattern = frozenset[tuple[int, int, int]]


def weekly_pattern(shifts: Sequence[Shift]) -> Pattern:
    pattern = set()
    for shift in shifts:
        start, end = _since_midnight(shift.start), _since_midnight(shift.end)
        end += DAY if end <= start else 0
        pattern |= {(get_args(Weekday).index(day), start, end) for day in shift.days}
    return frozenset(pattern)


def _since_midnight(text: str) -> int:
    return SECOND * sum(int(part) * unit for part, unit in zip(text.split(":"), (3600, 60, 1), strict=False))


class WallClock:
    """The days of the calendar's zone from just before time 0 to just after `until`."""

    def __init__(self, clock: Clock, until: int) -> None:
        self.clock, self.until = clock, until
        first = datetime.combine(clock.instant(0).date() - timedelta(days=2), datetime.min.time())
        self.days = [first + timedelta(days=number) for number in range(until // DAY + 22)]
        self.midnights = np.array([self._grains(day) for day in self.days], np.int64)
        whole = np.diff(self.midnights) == DAY
        # No clock change is near, so a time of day is just that far from midnight.
        self.is_plain = np.r_[False, whole[:-2] & whole[1:-1] & whole[2:]]

    def closed_hours(self, pattern: Pattern) -> Ints:
        open_spans = []
        for weekday, start, end in pattern:
            numbers = np.arange((weekday - self.days[0].weekday()) % 7, len(self.is_plain), 7)
            spans = self.midnights[numbers, None] + np.array([start, end])
            for row in np.flatnonzero(~self.is_plain[numbers]):
                day = self.days[numbers[row]]
                spans[row] = [self._grains(day + edge * MILLISECOND) for edge in (start, end)]
            open_spans.append(spans[spans[:, 0] < spans[:, 1]])
        shifts = np.concatenate(open_spans)
        # Ending on a shift's edge, and not at `until`, keeps the ticks coarse.
        return gaps_between(shifts, 0, int(shifts[shifts >= self.until].min()))

    def _grains(self, wall: datetime) -> int:
        """A repeated clock time means its first occurrence; a skipped one, the instant of the jump."""
        zone = self.clock.zone
        first = wall.replace(tzinfo=zone).astimezone(UTC)
        other = wall.replace(tzinfo=zone, fold=1).astimezone(UTC)
        if other < first:
            seconds = range(int(other.timestamp()), int(first.timestamp()) + 1)
            jump = bisect_left(
                seconds, wall, key=lambda at: datetime.fromtimestamp(at, zone).replace(tzinfo=None)
            )
            first = datetime.fromtimestamp(seconds[jump], UTC)
        return self.clock.since_start(first)
