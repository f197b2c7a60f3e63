"""Bounds on a bottleneck whose jobs flow like a fluid. Each takes near-linear time."""

import heapq
from operator import mul

import numpy as np

from pitstop.instance import Instance, Ints
from pitstop.proofs.bottleneck import Bottleneck
from pitstop.proofs.rounding import round_up

TARDINESS_STEPS = 64


def makespan_bound(bottleneck: Bottleneck) -> int:
    """Longest tail first is the best order for jobs that can be interrupted (Jackson 1955)."""
    place, _, end = bottleneck.run(-bottleneck.tail)
    return int((bottleneck.capacity.time_for(end) + bottleneck.tail[place]).max())


def completion_bound(bottleneck: Bottleneck, weight: Ints) -> int:
    """A job ends at least half its size after its mean busy time, and the weighted sum of those times is
    least when the most weight per unit of work always goes first (Goemans 1996)."""
    density = weight / bottleneck.size
    place, start, end = bottleneck.run(-density)
    slices, size, time = bottleneck.capacity.mean_times(np.concatenate([start, end]))
    piece = np.searchsorted(end, slices, "right")
    busy = (density[place[piece]] * size * time)[start[piece] <= slices].sum()
    rounded = round_up(busy + (weight * (bottleneck.size / 2 + bottleneck.tail)).sum())
    return max(rounded, _smith_bound(bottleneck, weight, place))


def _smith_bound(bottleneck: Bottleneck, weight: Ints, order: Ints) -> int:
    """The same in whole numbers for one machine that never stops, where the margin would spoil a proof."""
    ratios_are_exact = int(weight.max()) * int(bottleneck.size.max()) < 2**52
    if len(bottleneck.machines) > 1 or bottleneck.ready.any() or not ratios_are_exact:
        return 0
    return int(sum(map(mul, weight[order].tolist(), np.cumsum(bottleneck.size[order]).tolist())))


def tardiness_bound(bottleneck: Bottleneck, weight: Ints, due: Ints) -> int:
    """Tardiness grows at each moment by the weight that is overdue, and no more of that can be done than a
    knapsack of the capacity so far holds."""
    due = due - bottleneck.tail
    last = int(bottleneck.capacity.time_for(int(bottleneck.ready.max() + bottleneck.size.sum())))
    order = np.argsort(bottleneck.size / np.maximum(weight, 0.5))
    order = order[(due[order] < last) & (weight[order] > 0)]
    if not len(order):
        return 0
    due, size, density = due[order], bottleneck.size[order], (weight / bottleneck.size)[order]
    moments = np.linspace(max(0, int(due.min())), last, TARDINESS_STEPS).astype(np.int64)
    rooms = bottleneck.capacity.work_by(moments[1:]) - bottleneck.ready[order].min()
    overdue = (due <= moments[:-1, None]) * size
    undone = np.minimum(np.maximum(overdue.cumsum(axis=1) - np.maximum(rooms, 0)[:, None], 0), overdue)
    growth = (undone * density).sum(axis=1) * np.diff(moments)
    return round_up(growth.sum() + (weight[order] * np.maximum(-due, 0).astype(float)).sum())


def overload(instance: Instance, bottleneck: Bottleneck) -> Ints | None:
    """Few jobs that hold more work than fits between their first arrival and their last deadline, if any do.

    Earliest deadline first misses a deadline only when there are such jobs (Horn 1974).
    """
    room = bottleneck.room(instance)
    if room.min() >= bottleneck.ready.max() + bottleneck.size.sum():
        return None
    place, _, end = bottleneck.run(room)
    missed = room[place][end > room[place]]
    if not len(missed):
        return None
    urgent = np.flatnonzero(room <= missed.min())
    urgent = urgent[np.argsort(-bottleneck.ready[urgent], kind="stable")]
    spare = missed.min() - bottleneck.ready[urgent] - np.cumsum(bottleneck.size[urgent])
    crowd = urgent[: np.argmax(spare < 0) + 1]
    fits = missed.min() - bottleneck.ready[crowd[-1]]
    crowd = crowd[np.argsort(-bottleneck.size[crowd], kind="stable")]
    return bottleneck.jobs[crowd[: np.searchsorted(np.cumsum(bottleneck.size[crowd]), fits, "right") + 1]]


def rejection_bound(instance: Instance, bottleneck: Bottleneck) -> int:
    """At each deadline the work that does not fit is shed, the cheapest per unit first, or part of it."""
    room = np.maximum(bottleneck.room(instance) - bottleneck.ready.min(), 0)
    if room.min() >= bottleneck.size.sum():
        return 0
    cost = instance.rejection_cost[bottleneck.jobs]
    order = np.argsort(room, kind="stable")
    kept: list[tuple[float, int]] = []
    load, total = 0, 0.0
    columns = (
        room[order].tolist(),
        bottleneck.size[order].tolist(),
        (cost / bottleneck.size)[order].tolist(),
    )
    for limit, size, price in zip(*columns, strict=True):
        load += size
        if price:
            heapq.heappush(kept, (price, size))
        while load > limit and kept:
            cheapest, left = heapq.heappop(kept)
            shed = min(left, load - limit)
            load -= shed
            total += shed * cheapest
            if shed < left:
                heapq.heappush(kept, (cheapest, left - shed))
    return round_up(total)
