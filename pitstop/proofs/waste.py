"""Bounds that know that long jobs leave room unused, as each must lie within one open span.

A dual feasible function rescales lengths so that whatever fits in a span still does (Fekete and Schepers
2001): it rounds the awkward ones up and others down. So does any blend of such functions.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import NEVER, Floats, Instance, Ints
from pitstop.proofs.bottleneck import Bottleneck
from pitstop.proofs.capacity import open_spans, sorted_union
from pitstop.proofs.rounding import MARGIN, round_up

MOST_PARTS = 4
MOST_THRESHOLDS = 10
BLENDS = (0.15, 0.4, 0.7, 1.0)
# A very short span's room is a difference of nearly equal shares, whose error no relative margin covers.
SPARE_ROOM = 1e-15


@dataclass(frozen=True, eq=False)
class Packing:
    """Jobs, by `length`, to be packed into the spans that begin at `start`. From `beyond` on, all fits."""

    length: Ints  # 0 for a job that can pause
    start: Ints
    room: Ints
    beyond: int

    @classmethod
    def of(cls, instance: Instance, bottleneck: Bottleneck) -> Self | None:
        """None unless some job is long enough to waste room."""
        length = np.full(len(bottleneck.jobs), NEVER)
        spans = []
        for machine in bottleneck.machines:
            station, duration = instance.machines[machine], instance.duration[machine]
            spans.append(open_spans(instance, station))
            own = np.where(instance.resumable, 0, duration) if len(station.closed) else duration
            if station.setups and station.setups.resets and not len(station.closed):
                own = own + station.setups.least_in
            length = np.minimum(length, np.where(duration > 0, own, NEVER)[bottleneck.jobs])
        beyond = min(int(own[-1, 0]) for own in spans)
        rows = np.concatenate(spans)
        rows = rows[rows[:, 0] < beyond]
        rows = rows[np.argsort(rows[:, 0], kind="stable")]
        room = rows[:, 1] - rows[:, 0]
        if not len(room) or length.max() * (MOST_PARTS + 1) <= room.max():
            return None
        return cls(np.minimum(length, room.max()), rows[:, 0], room, beyond)

    def makespan_bound(self) -> int:
        """Some job lies in a span at least as late as the first at which the rescaled room suffices."""
        lengths, counts = np.unique(self.length, return_counts=True)
        needed = max(
            np.searchsorted(room, (counts * sizes).sum() * (1 - MARGIN))
            for sizes, room in self._scales(lengths)
        )
        return int(np.append(self.start, self.beyond)[needed] + lengths[0])

    def completion_bound(self, weight: Ints) -> int:
        """A job ends its length or more after its span starts. Until the next span starts, the weight not yet
        begun is at least what a knapsack of the spans so far leaves out, on any scale."""
        kinds, counts = np.unique(self.length + 1j * weight, return_counts=True)
        lengths, weights = kinds.real.astype(np.int64), kinds.imag * counts
        scales = list(self._scales(lengths))
        plain_sizes, plain_room = scales[0]
        needed = max(np.searchsorted(room, (counts * sizes).sum()) for sizes, room in scales)
        waiting = np.zeros(needed)
        for number, (sizes, room) in enumerate(scales):
            for blend in BLENDS if number else (1.0,):
                size = counts * (blend * sizes + (1 - blend) * plain_sizes)
                limit = blend * room[:needed] + (1 - blend) * plain_room[:needed]
                waiting = np.maximum(waiting, _left_out(size, weights, limit * (1 + MARGIN)))
        starts = np.append(self.start, self.beyond)[: needed + 1]
        return round_up((weights * (starts[0] + lengths)).sum() + (waiting * np.diff(starts)).sum())

    def _scales(self, lengths: Ints) -> Iterator[tuple[Floats, Floats]]:
        """Rescaled lengths, and the rescaled room up to each span. The first scale changes nothing."""
        whole = int(self.room.max())
        lacks, which = np.unique(whole - self.room, return_inverse=True)
        for rescaled in _dual_feasible(np.concatenate([lengths, lacks]), whole):
            # A short span is a whole one that already holds a job.
            rooms = 1 + SPARE_ROOM - rescaled[len(lengths) :]
            yield rescaled[: len(lengths)], np.cumsum(rooms[which])


def _dual_feasible(lengths: Ints, whole: int) -> Iterator[Floats]:
    share = lengths / whole
    yield share
    for parts in range(1, MOST_PARTS + 1):
        steps, rest = np.divmod(lengths * (parts + 1), whole)
        yield np.where(rest == 0, share, steps / parts)
    leftovers = sorted_union(whole - lengths[2 * lengths > whole + 1] + 1)
    for small in leftovers[leftovers > 1][:: len(leftovers) // MOST_THRESHOLDS + 1]:
        yield np.where(lengths < small, 0, np.where(lengths > whole - small, 1, share))


def _left_out(size: Floats, weight: Floats, limits: Floats) -> Floats:
    """The weight that a knapsack of each limit cannot hold, even in part."""
    order = np.flatnonzero(size)
    order = order[np.argsort(-weight[order] / size[order])]
    behind = np.append(np.cumsum(weight[order][::-1])[::-1], 0)
    return np.asarray(np.interp(limits, np.append(0, np.cumsum(size[order])), behind))
