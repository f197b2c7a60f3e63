"""Closes the gap above a quote of weighted completion, on ever larger pools of windows.

A sweep is far faster than the set partitioning MILP, unless very many sets of jobs tie in excess, as when
weights are in proportion to durations. So the MILP has a turn when a sweep stalls, and the last word.
"""

import math

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance
from pitstop.proofs.windows.feed import Feed
from pitstop.proofs.windows.listing import growing_pools
from pitstop.proofs.windows.partition import partition
from pitstop.proofs.windows.pricing import Pool, Pricer, Quote
from pitstop.proofs.windows.shop import Shop
from pitstop.proofs.windows.slots import Need
from pitstop.proofs.windows.sweep import sweep, widest

FIRST_WIDTH = 250
# A sweep stalls if it is this wide, and proves less than this share of what its pool could.
STALLING_WIDTH, STALLING_SHARE = 5000, 0.05
# For the MILP's first turn. Each is twice as long as the last.
FIRST_SECONDS = 1.5


class Closer:
    def __init__(
        self, shop: Shop, instance: Instance, incumbent: Incumbent, pricer: Pricer, need: Need, quote: Quote
    ) -> None:
        self.shop, self.instance, self.incumbent = shop, instance, incumbent
        self.pricer, self.need, self.quote = pricer, need, quote
        # In whole numbers, as an objective can be too large for a float to show its ticks.
        self._base = math.floor(quote.safe_bound)
        self._fraction = quote.safe_bound - self._base
        self._cheapest = NEVER  # of the sweeps' schedules, which may break a horizon and so not be taken

    def close(self) -> None:
        """With more windows or more states each time, until it has the optimum or memory sets a limit."""
        width, seconds = FIRST_WIDTH, FIRST_SECONDS
        pools = growing_pools(self.pricer, self.need, self.quote, self._gap, self.incumbent)
        pool = next(pools, None)
        while pool and width <= widest(self.need) and self._is_open():
            budget = self._budget(pool)
            reach = self._sweep(pool, width)
            if width >= STALLING_WIDTH and reach < STALLING_SHARE * min(pool.reach, budget):
                self._partition(pool, seconds)
                seconds *= 2
            larger = next(pools, None) if reach >= pool.reach or self._cheapest == NEVER else None
            if reach < min(pool.reach, budget) or larger is None:
                width *= 3
            elif reach < budget:
                width += width // 2
            pool = larger or pool
        if pool:
            self._partition(pool, math.inf)

    def _sweep(self, pool: Pool, width: int) -> float:
        reach, cost, windows = sweep(self.pricer, self.need, pool, self._budget(pool), width)
        self._cheapest = min(self._cheapest, cost)
        if windows:
            self._offer(windows)
        self._prove(min(reach, pool.reach))
        return reach

    def _partition(self, pool: Pool, seconds: float) -> None:
        """Search's windows join the pool's, so that it can mend search's schedules too."""
        if self._is_open():
            partition(
                self.need,
                self.quote,
                pool,
                Feed(self.shop, self.incumbent).priced(self.need),
                cutoff=self._budget(pool),
                seconds=seconds,
                incumbent=self.incumbent,
                on_schedule=self._offer,
                on_bound=self._prove,
            )

    def _offer(self, windows: list[list[int]]) -> None:
        self.shop.offer(self.instance, self.incumbent, windows)

    def _prove(self, excess: float) -> None:
        """Takes word that an optimal schedule has this much excess, unless a sweep has found it."""
        bound = min(self._cheapest, self._base + math.ceil(self._fraction + excess))
        self.incumbent.raise_bound(min(bound, self.shop.most_cost))

    def _gap(self) -> float:
        """A better schedule has less excess than this."""
        best = self.incumbent.best
        return min(self._cheapest, best.cost.objective if best else NEVER) - self._base - self._fraction - 0.5

    def _budget(self, pool: Pool) -> float:
        return min(self._gap(), float(pool.reaches.sum()))

    def _is_open(self) -> bool:
        has_room = self.incumbent.lower_bound < min(self._cheapest, self.shop.most_cost)
        return has_room and self._gap() > 0 and not self.incumbent.should_stop()
