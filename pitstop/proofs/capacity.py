"""How much work machines can have done by each moment."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import NEVER, Floats, Instance, Ints, Rule, Station
from pitstop.spans import first_stops, gaps_between


@dataclass(frozen=True, eq=False)
class Capacity:
    """A rising curve: from `time[k]` on, when `work[k]` is done, `rate[k]` machines work. It never ends."""

    time: Ints
    work: Ints
    rate: Ints

    @classmethod
    def of(cls, spans: Sequence[Ints]) -> Self:
        """From each machine's rows of (start, end), of which the last ends at NEVER.

        Where their work together could overflow, all machines count as open, which is safe for a bound.
        """
        rows = np.concatenate(spans)
        starts, ends = np.sort(rows[:, 0]), np.sort(rows[rows[:, 1] < NEVER, 1])
        starts, ends = np.minimum(starts, NEVER // len(spans)), np.minimum(ends, NEVER // len(spans))
        time = sorted_union(np.zeros(1, np.int64), starts, ends)
        rate = np.searchsorted(starts, time, "right") - np.searchsorted(ends, time, "right")
        return cls(time, np.concatenate([[0], np.cumsum(rate[:-1] * np.diff(time))]), rate)

    def work_by(self, time: Ints | int) -> Ints:
        """Nothing before time 0, and more than any problem holds by NEVER."""
        time = np.maximum(time, 0)
        piece = np.searchsorted(self.time, time, "right") - 1
        passed = np.minimum(time - self.time[piece], NEVER // self.rate[-1])
        return np.asarray(self.work[piece] + self.rate[piece] * passed)

    def time_for(self, work: Ints | int) -> Ints:
        """The first tick by which so much is done. The work must be above 0."""
        piece = np.searchsorted(self.work, work) - 1
        return np.asarray(self.time[piece] - (self.work[piece] - work) // self.rate[piece])

    def area_by(self, time: Ints) -> Floats:
        """The integral of the work done, from time 0."""
        areas = np.append(0, np.cumsum((self.work[:-1] + self.work[1:]) / 2 * np.diff(self.time)))
        piece = np.searchsorted(self.time, time, "right") - 1
        return np.asarray(
            areas[piece] + (self.work[piece] + self.work_by(time)) / 2 * (time - self.time[piece])
        )

    def mean_times(self, cuts: Ints) -> tuple[Ints, Ints, Floats]:
        """Slices the work at the cuts and where the rate changes: each slice's start, size and mean time."""
        edges = sorted_union(cuts, self.work[self.work < cuts.max()])
        start, size = edges[:-1], np.diff(edges)
        piece = np.searchsorted(self.work, start, "right") - 1
        return start, size, self.time[piece] + (start - self.work[piece] + size / 2) / self.rate[piece]


def sorted_union(*values: Ints) -> Ints:
    """Of values from 0 up. Quicker than `np.unique` when the parts are in order."""
    ordered = np.sort(np.concatenate(values), kind="stable")
    return ordered[np.diff(ordered, prepend=-1) > 0]


def working_capacity(instance: Instance, station: Station) -> Capacity:
    return Capacity.of([working_spans(instance, station, open_spans(instance, station))])


def open_spans(instance: Instance, station: Station) -> Ints:
    """Rows of (start, end) between fixed stops and closures.

    Beyond the stops that a schedule is likely to meet, the machine counts as open, which is safe for a bound.
    """
    stops = (_stops(instance, rule) for rule in station.fixed)
    return gaps_between(np.concatenate([station.closed, *stops]), 0, NEVER)


def working_spans(instance: Instance, station: Station, spans: Ints) -> Ints:
    """The open spans less the flexible stops of a machine that never idles.

    A schedule may work at other times, but by no moment has it done more: stops take open time too.
    """
    if station.flexible is None or not station.flexible.duration:
        return spans
    opened = np.concatenate([[0], np.cumsum(np.diff(spans[:-1]))])
    stops = _stops(instance, station.flexible).ravel()
    edges = sorted_union(opened, stops)
    span = np.searchsorted(opened, edges, "right") - 1
    starts = spans[span, 0] + edges - opened[span]
    ends = np.append(starts[:-1] + np.diff(edges), NEVER)
    is_working = np.searchsorted(stops, edges, "right") % 2 == 0
    return np.column_stack([starts[is_working], ends[is_working]])


def _stops(instance: Instance, rule: Rule) -> Ints:
    sharing = 1 if instance.is_flow else instance.machine_count
    return first_stops(rule, min(instance.reach // rule.period + 1, 2 * instance.job_count // sharing + 500))
