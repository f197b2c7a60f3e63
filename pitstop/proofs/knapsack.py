"""The 0-1 knapsack, by Pareto labels on a core that grows around the greedy choice (Pisinger 1997).

The work depends on how many jobs are in doubt, and not on the size of the numbers.
"""

from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pitstop.instance import Floats, Ints

MOST_LABELS = 2_000_000
MOST_LABELS_AT_ONCE = 200_000


class Choice(NamedTuple):
    chosen: NDArray[np.bool_]
    most: int  # no choice earns more; what `chosen` earns, unless the search was cut short


def best_choice(
    profit: Ints, size: Ints, room: int, should_stop: Callable[[], bool], labels: int = MOST_LABELS
) -> Choice:
    """The room and the sizes must be at least 0."""
    chosen = (profit > 0) & (size == 0)
    order = np.flatnonzero((profit > 0) & (size > 0) & (size <= room))
    order = order[np.argsort(-profit[order] / size[order], kind="stable")]
    core = _Core(profit[order], size[order], room)
    most = core.search(should_stop, labels) + int(profit[chosen].sum())
    chosen[order] = core.chosen()
    return Choice(chosen, most)


class _Core:
    """Items are by falling profit per unit. A label is the greedy choice with some core items flipped."""

    def __init__(self, profit: Ints, size: Ints, room: int) -> None:
        self.profit, self.size, self.room = profit, size, room
        self.greedy = int(np.searchsorted(np.cumsum(size), room, "right"))
        self.best = int(profit[: self.greedy].sum())
        self.loads, self.gains = np.array([size[: self.greedy].sum()]), np.array([self.best])
        # For each step: its item, and each label's parent, counted from -1 downwards if the item was flipped.
        self.steps: list[tuple[int, Ints]] = []
        self.trail: tuple[int, int, int] | None = None

    def search(self, should_stop: Callable[[], bool], labels: int) -> int:
        if self.greedy == len(self.size):
            return self.best
        density = np.concatenate([[2.0**62], self.profit / self.size, [0]])
        price = density[self.greedy + 1]
        most = int(self._hopes(price, price)[0])
        doubts = np.abs(self.profit - price * self.size) - 1e-14 * (self.profit + price * self.size)
        hopes = (most - np.maximum(doubts, 0).astype(np.int64)).tolist()
        for item, low, high in self._outwards():
            if hopes[item] <= self.best:
                continue
            if labels < 0 or len(self.loads) > MOST_LABELS_AT_ONCE or should_stop():
                return max(self.best, most)
            most = min(most, self._flip(item, density[low + 1], density[high + 1]))
            labels -= len(self.loads)
            if not len(self.loads):
                break
        return self.best

    def chosen(self) -> NDArray[np.bool_]:
        chosen = np.arange(len(self.size)) < self.greedy
        if self.trail:
            depth, item, parent = self.trail
            for earlier, parents in reversed(self.steps[:depth]):
                chosen[item] ^= parent < 0
                item, parent = earlier, parents[max(parent, ~parent)]
            chosen[item] ^= parent < 0
        return chosen

    def _outwards(self) -> Iterator[tuple[int, int, int]]:
        """Each item, and the nearest on either side that are then still outside the core."""
        low, high = self.greedy - 1, self.greedy
        for added, dropped in zip_longest(range(high, len(self.size)), range(low, -1, -1)):
            if added is not None:
                high += 1
                yield added, low, high
            if dropped is not None:
                low -= 1
                yield dropped, low, high

    def _flip(self, item: int, dearest: float, cheapest: float) -> int:
        """Lets the item into the core, and returns the most that a label can still earn."""
        sign, count = (1 if item >= self.greedy else -1), len(self.loads)
        loads = np.concatenate([self.loads, self.loads + sign * self.size[item]])
        gains = np.concatenate([self.gains, self.gains + sign * self.profit[item]])
        order = np.argsort(loads, kind="stable")
        record = np.maximum.accumulate(gains[order])
        order = order[np.append(True, record[1:] > record[:-1])]
        self.loads, self.gains = loads[order], gains[order]
        parents = np.where(order < count, order, ~(order - count))
        fullest = np.searchsorted(self.loads, self.room, "right") - 1
        if fullest >= 0 and self.gains[fullest] > self.best:
            self.best, self.trail = int(self.gains[fullest]), (len(self.steps), item, int(parents[fullest]))
        hopes = self._hopes(dearest, cheapest)
        alive = hopes > self.best
        self.loads, self.gains = self.loads[alive], self.gains[alive]
        self.steps.append((item, parents[alive]))
        return int(hopes.max())

    def _hopes(self, dearest: float, cheapest: float) -> Ints:
        """Spare room earns at most `cheapest` a unit, and shedding an excess costs at least `dearest`."""
        spare = self.room - self.loads
        change: Floats = spare * np.where(spare >= 0, cheapest * (1 + 1e-14), dearest * (1 - 1e-14))
        return np.asarray(self.gains + np.floor(np.maximum(change, -(2.0**62))).astype(np.int64))
