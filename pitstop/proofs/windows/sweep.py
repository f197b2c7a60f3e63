"""Closes the gap above a quote, by a recursion over the slots in order.

A state is the set of jobs that the slots so far have run. The rest of a schedule does not depend on how
they were run, so only the cheapest way is kept. A schedule costs the quote's bound and its windows' excess,
so a state is dropped once its excess, with the least that the jobs left will add, is too high. If too many
are left the worst are dropped too, and their least excess is then what the sweep has proved.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER
from pitstop.proofs.windows import _native
from pitstop.proofs.windows.listing import growing_pools
from pitstop.proofs.windows.pricing import Pricer, Quote
from pitstop.proofs.windows.slots import Need

FIRST_WIDTH = 250
MEMORY = 350e6


class Progress(NamedTuple):
    bound: int
    windows: list[list[int]]  # the kinds in each, of a schedule that was found; else empty


def sweep_ever_wider(pricer: Pricer, need: Need, quote: Quote, incumbent: Incumbent) -> Iterator[Progress]:
    """Sweeps with more windows or more states each time, until it has the optimum or memory sets a limit."""
    width, widest = FIRST_WIDTH, MEMORY / (230 + int(need.demand.sum()) / 2 + 8 * len(need.slots))
    # In whole numbers, as an objective can be too large for a float to show its ticks.
    base, cheapest = math.floor(quote.safe_bound), NEVER

    def gap() -> float:
        """A better schedule has less excess than this."""
        best = incumbent.best
        return min(cheapest, best.cost.objective if best else NEVER) - base - 0.5

    pools = growing_pools(pricer, need, quote, gap, incumbent)
    pool = next(pools, None)
    while pool and width <= widest and not incumbent.should_stop():
        budget = min(gap(), float(pool.reaches.sum()))
        if budget <= 0:
            return
        chosen = np.zeros(len(need.slots), np.int64)
        arguments = (need.demand, pricer.kinds.ahead, budget, width, chosen, incumbent.control)
        reach, cost, _ = _native.sweep(pool.columns, pool.excess, *arguments)
        cheapest = min(cheapest, cost)
        bound = min(cheapest, base + math.ceil(min(reach, pool.reach)))
        yield Progress(bound, [pool.columns.window(column).tolist() for column in chosen[chosen >= 0]])
        larger = next(pools, None) if reach >= pool.reach or cheapest == NEVER else None
        if reach < min(pool.reach, budget) or larger is None:
            width *= 3
        elif reach < budget:
            width += width // 2
        pool = larger or pool
