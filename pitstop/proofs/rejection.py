"""Bounds for jobs that may be left out: on their cost, and on the objective at each cost."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Floats, Instance, Ints, Objective
from pitstop.method import Settings
from pitstop.proofs import fluid
from pitstop.proofs.bottleneck import Bottleneck, bottlenecks
from pitstop.proofs.knapsack import best_choice
from pitstop.proofs.rounding import round_up
from pitstop.proofs.routes import Routes

# What a unit of rejection cost is worth, as multiples of the ratio of all the objective to all that cost.
RATES = (1e6, 1e6, 1e6, 3e4, *(3e3 * 0.55**step for step in range(16)))
LABELS_PER_RATE = 200_000
CAP_GROWTH = 1.3


def fits(instance: Instance) -> bool:
    """An optional job without a deadline can always wait."""
    return bool(((instance.rejection_cost > 0) & (instance.deadline < NEVER)).any())


def prove(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """Bounds the objective for a ladder of rejection costs, so that it rises as search finds cheaper sets."""
    selection = Selection.of(instance)
    if selection is None:
        return
    accepted, least = selection.cheapest(incumbent.should_stop)
    incumbent.raise_rejection_bound(least)
    if instance.objective is Objective.WEIGHTED_TARDINESS:
        return
    lines = list(selection.lines(accepted, incumbent.should_stop))
    for cap in _caps(incumbent, int(instance.rejection_cost.sum())) if lines else ():
        bound = max(line.at(cap) for line in lines)
        if instance.objective is Objective.MAKESPAN and bound > 0:
            bound = int(selection.neck.capacity.time_for(bound) + selection.neck.tail.min())
        incumbent.raise_bound(bound, cap)


def cheapest_job_set(instance: Instance, incumbent: Incumbent) -> NDArray[np.bool_]:
    """By job: whether to accept it, so that all fit the total capacity at the least cost."""
    accepted = Routes.of(instance).possible.copy()
    if selection := Selection.of(instance):
        accepted[selection.neck.jobs] = selection.cheapest(incumbent.should_stop)[0]
    return accepted


class Line(NamedTuple):
    """A bound for every rejection cost."""

    height: float
    rate: float
    magnitude: float

    def at(self, cap: int) -> int:
        return round_up(self.height - self.rate * cap, self.magnitude)


@dataclass(frozen=True, eq=False)
class Selection:
    """The choice among the jobs of the most overloaded bottleneck. Arrays run along its jobs.

    All that have a deadline must fit into the capacity up to the last one.
    """

    instance: Instance
    neck: Bottleneck
    cost: Ints
    size: Ints
    room: int  # left by the jobs that must run
    lost: int  # the cost of the jobs that cannot run

    @classmethod
    def of(cls, instance: Instance) -> Self | None:
        routes = Routes.of(instance)
        necks = bottlenecks(instance, routes)
        neck = max(necks, key=lambda neck: fluid.rejection_bound(instance, neck), default=None)
        if neck is None:
            return None
        cost, timed = instance.rejection_cost[neck.jobs], instance.deadline[neck.jobs] < NEVER
        size = np.where(timed, neck.size, 0)
        room = neck.room(instance)[timed].max(initial=0) - neck.ready.min() - size[cost == 0].sum()
        return cls(instance, neck, cost, size, max(0, int(room)), routes.lost)

    def cheapest(self, should_stop: Callable[[], bool]) -> tuple[NDArray[np.bool_], int]:
        """The jobs that a knapsack accepts, and a bound on the rejection cost."""
        chosen, most = best_choice(self.cost, self.size, self.room, should_stop)
        return chosen | (self.cost == 0), self.lost + int(self.cost.sum()) - most

    def lines(self, accepted: NDArray[np.bool_], should_stop: Callable[[], bool]) -> Iterator[Line]:
        """Charging a rate for rejection cost in place of a cap leaves a knapsack, which covers every job set.

        At the highest rate it only breaks the ties among the cheapest sets.
        """
        optional, near = self.cost > 0, accepted.astype(float)
        all_cost = self.lost + int(self.cost.sum())
        for multiple in RATES if optional.any() else ():
            shares, offset = self._shares(near)
            if should_stop() or not shares.any():
                return
            rate = multiple * shares.sum() / self.cost.sum()
            grain = (1 + multiple) * shares.sum() / 2**50
            profit = np.where(optional, np.ceil((rate * self.cost - shares) / grain) + 1, 0).astype(np.int64)
            chosen, most = best_choice(profit, self.size, self.room, should_stop, LABELS_PER_RATE)
            height = shares[~optional].sum() - offset + rate * all_cost - most * grain
            # The terms that hold the rate are single products, with far smaller errors than long sums.
            yield Line(height, rate, shares.sum() + offset + 1e-4 * rate * all_cost)
            near += (1 if multiple == RATES[0] else 0.6) * ((chosen | ~optional) - near)

    def _shares(self, near: Floats) -> tuple[Floats, float]:
        """Any job set's objective (for makespan, its work) is at least the sum of its shares less the offset.

        Mean busy time is convex in the shares of jobs accepted, so it lies above its tangent at `near`.
        """
        neck = self.neck
        if self.instance.objective is Objective.MAKESPAN:
            return neck.size.astype(float), 0.0
        weight = self.instance.weight[neck.jobs]
        order = np.argsort(-weight / neck.size)
        drops = -np.diff((weight / neck.size)[order], append=0)
        work = np.rint(np.cumsum((near * neck.size)[order])).astype(np.int64)
        times = np.where(work > 0, neck.capacity.time_for(np.maximum(work, 1)), 0)
        shares = weight * (neck.size / 2 + neck.tail)
        shares[order] += neck.size[order] * np.cumsum((drops * times)[::-1])[::-1]
        return shares, float((drops * neck.capacity.area_by(times)).sum())


def _caps(incumbent: Incumbent, most: int) -> list[int]:
    """Falling, so that each bound adds to the one before."""
    least, best = incumbent.rejection_bound, incumbent.best
    caps, slack = {most, best.cost.rejection if best else most}, 0
    while least + slack < most:
        caps.add(least + slack)
        slack = int(slack * CAP_GROWTH) + 1
    return sorted(caps, reverse=True)
