"""How far ahead a schedule may run, and what fits between stops and closures until then."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

import numpy as np

from pitstop.clock import Clock
from pitstop.compile.shifts import DAY, Pattern, WallClock
from pitstop.instance import NEVER, Ints, Rule
from pitstop.spans import NO_SPANS, fixed_stops, gaps_between, lengths, merged

# A year and a bit holds every kind of week, both clock changes included.
SHORTEST_CALENDAR = 54 * 7 * DAY
LONGEST_CALENDAR = 100 * 366 * DAY
LAST_INSTANT = datetime(9995, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Load:
    """One machine, and the work that could come to it. Times are in grains."""

    fixed: tuple[Rule, ...]
    flexible: Rule | None
    downtime: Ints
    pattern: Pattern
    work: Ints  # the durations of the jobs that it may run
    setups: Ints  # and the longest setup of each
    resumable: Ints
    share: float  # the part of that work which it can expect

    def time_needed(self) -> float:
        """A rough guess that leaves closures out."""
        work = float(self.work.sum(dtype=np.float64)) * self.share
        rules = [*self.fixed, *([self.flexible] if self.flexible else [])]
        with_stops = work * (1 + sum(rule.duration / rule.uptime for rule in rules))
        return max(with_stops, int(self.work.max(initial=0)))

    def stops_per_grain(self) -> float:
        return sum(1 / rule.period for rule in self.fixed) if len(self.work) else 0


def last_timestamp(clock: Clock) -> int:
    return clock.since_start(LAST_INSTANT) if clock.start else NEVER


def unroll_shifts(
    loads: Sequence[Load], clock: Clock, last_release: int, in_series: bool, most: int
) -> tuple[dict[Pattern, Ints], int]:
    """Closed hours by pattern, and until when they are known: long enough for the work twice over."""
    patterns = {load.pattern for load in loads if load.pattern}
    # A machine without shifts counts too, as no schedule runs past the hours that are known.
    busy = [load for load in loads if len(load.work)]
    if patterns and busy and in_series:
        # A job may have to wait out the downtime of one machine after that of another.
        downtime = merged(np.concatenate([load.downtime for load in busy]))
        busy = [replace(load, downtime=downtime) for load in busy]
    length = SHORTEST_CALENDAR
    while patterns:
        until = min(last_release + length, LONGEST_CALENDAR, most)
        wall = WallClock(clock, max(until, SHORTEST_CALENDAR))
        closed = {pattern: wall.closed_hours(pattern) for pattern in patterns}
        shares = [
            _share_needed(load, closed.get(load.pattern, NO_SPANS), last_release, until) for load in busy
        ]
        filled = sum(shares) if in_series else max(shares, default=0)
        if filled <= 1 / 2 or until < last_release + length:
            return closed, until
        length *= max(2, math.ceil(2 * filled))
    return {}, NEVER


def _share_needed(load: Load, closed_hours: Ints, start: int, end: int) -> float:
    """About what part of [start, end) the machine needs, if gaps are filled by pieces of one size."""
    recurring = np.concatenate([closed_hours, fixed_stops(load.fixed, end)])
    gaps = np.sort(lengths(gaps_between(np.concatenate([recurring, load.downtime]), start, end)))
    if not len(gaps):
        return 1.0
    whole = load.resumable == 0
    stops = np.full(len(load.work), load.flexible.duration if load.flexible else 0)
    pieces = np.concatenate([load.work[whole], load.setups, stops])
    longest = lengths(gaps_between(recurring, start, end)).max() if len(recurring) else NEVER
    pieces = pieces[(pieces > 0) & (pieces <= longest)]
    if pieces.max(initial=0) > gaps[-1]:
        return 1.0  # it fits, but only later
    first = np.searchsorted(gaps, pieces)
    room = np.cumsum(gaps[::-1])[::-1][first]
    places = np.maximum(len(gaps) - first, room / (2 * pieces))
    return float((1 / places).sum() + load.work[~whole].sum(dtype=np.float64) / gaps.sum())


def longest_window(fixed: Sequence[Rule], reach: int) -> int:
    """No window is ever longer. It is exact if the rules repeat together within reach."""
    ceiling = min((rule.uptime for rule in fixed), default=NEVER)
    cycle = math.lcm(*(rule.period for rule in fixed))
    if len(fixed) < 2 or 2 * cycle > reach:
        return ceiling
    return _longest_free(fixed, NO_SPANS, 2 * cycle, ceiling)


def longest_shift(closed_hours: Ints) -> int:
    if not len(closed_hours):
        return NEVER
    return int(lengths(gaps_between(closed_hours, 0, closed_hours[-1, 1])).max(initial=0))


def longest_gap(fixed: Sequence[Rule], closed_hours: Ints, reach: int, ceiling: int) -> int:
    """The longest stretch within reach that neither a fixed stop nor closed hours cut."""
    if len(fixed) + bool(len(closed_hours)) < 2:
        return ceiling
    return _longest_free(fixed, closed_hours, reach, ceiling)


def _longest_free(fixed: Sequence[Rule], closed: Ints, until: int, ceiling: int) -> int:
    """Looks further in steps, as the ceiling is usually met early."""
    end = 64 * min(rule.period for rule in fixed)
    while True:
        end = min(end, until)
        blocked = merged(np.concatenate([closed, fixed_stops(fixed, end)]))
        longest = int(lengths(gaps_between(blocked, 0, end)).max(initial=0))
        if longest >= ceiling or end == until:
            return min(longest, ceiling)
        end *= 16
