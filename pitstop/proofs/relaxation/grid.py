"""One machine's open time as a row of columns.

A column is `grain` ticks of open time. What ends at a real time is moved back to the column of that time and
shortened to whole columns, so every schedule keeps its order and fits the grid at no greater cost.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import NEVER, Floats, Ints, Station
from pitstop.proofs.capacity import Capacity, sorted_union
from pitstop.spans import first_stops, gaps_between

# The rows of `Grid.rooms`.
IN_SPAN, IN_WINDOW, AT_BREAK = range(3)


@dataclass(frozen=True, eq=False)
class Grid:
    grain: int
    horizon: int
    capacity: Capacity
    breaks: Ints  # the times at which open spans begin
    stops: Ints  # the times at which fixed stops begin
    barriers: Ints  # those of them that reset the setup; each has an extra column, which takes no time

    @classmethod
    def of(cls, station: Station, horizon: int, grain: int, resets: bool) -> Self:
        fixed = [first_stops(rule, horizon // rule.period + 1) for rule in station.fixed]
        spans = gaps_between(np.concatenate([station.closed, *fixed]), 0, NEVER)
        stops = sorted_union(np.zeros(0, np.int64), *(rows[rows[:, 0] < horizon, 0] for rows in fixed))
        breaks = spans[spans[:, 0] < horizon, 0]
        return cls(grain, horizon, Capacity.of([spans]), breaks, stops, stops if resets else stops[:0])

    @property
    def column_count(self) -> int:
        return int(self.column(self.horizon)) + 1

    def column(self, time: Ints | int) -> Ints:
        """Where something that ends at this time ends on the grid."""
        return np.asarray(self.capacity.work_by(time) // self.grain + np.searchsorted(self.barriers, time))

    def barrier(self) -> Ints:
        """By column, 1 or 0."""
        return np.bincount(self.column(self.barriers) + 1, minlength=self.column_count)

    def opened(self) -> Ints:
        """By column, the least open time that has passed."""
        return (np.arange(self.column_count) - np.cumsum(self.barrier())) * self.grain

    def rooms(self) -> Floats:
        """By column: the longest piece that can end there, the longest job that may pause, and whether a span
        begins there."""
        columns, barriers = np.arange(self.column_count), np.flatnonzero(self.barrier())
        windows = sorted_union(np.zeros(1, np.int64), self.column(self.stops), barriers)
        spans = sorted_union(windows, self.column(self.breaks))
        rooms = np.zeros((3, len(columns)))
        for row, starts in ((IN_SPAN, spans), (IN_WINDOW, windows)):
            rooms[row, 1:] = columns[1:] - starts[np.searchsorted(starts, columns[1:]) - 1]
        rooms[:, barriers] = 0
        rooms[AT_BREAK, spans] = 1
        return rooms
