"""Weighted completion: every window has a slot of its own, as its cost depends on when it starts."""

import math
from collections.abc import Iterator

import numpy as np

from pitstop.highs import Floats
from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.proofs.windows.generation import generate
from pitstop.proofs.windows.master import Master
from pitstop.proofs.windows.pricing import Pricer, Quote
from pitstop.proofs.windows.shop import Shop
from pitstop.proofs.windows.slots import Need
from pitstop.proofs.windows.subgradient import climb
from pitstop.proofs.windows.sweep import sweep_ever_wider

# As a share of a price.
LONGEST_STEP = 0.02
# By whether there are setups, which make a step dear: the steps ahead of the master, and its box in steps.
WARM_UP, RADIUS = {False: 100, True: 15}, {False: 0.05, True: 0.2}
MOST_MASTER_ROWS = 700
CLIMBS = [300, 150]
OPENERS = 3


def prove_completion(shop: Shop, instance: Instance, incumbent: Incumbent) -> None:
    need = Need.of([shop.slot(number) for number in range(shop.most_windows)], shop.kinds.demand)
    pricer = Pricer(shop.kinds, shop.extent, incumbent.control)
    # Only a problem with no schedule has a bound above this.
    ceiling = int(shop.kinds.demand @ shop.kinds.weight) * shop.most_windows * shop.rule.period
    quote = None
    for quote in _rising_quotes(shop, need, pricer, incumbent):
        if incumbent.should_stop() or quote.safe_bound > ceiling:
            return
        incumbent.raise_bound(math.ceil(quote.safe_bound))
    if quote is None:
        return
    for bound, windows in sweep_ever_wider(pricer, need, quote, incumbent):
        if windows:
            shop.offer(instance, incumbent, windows)
        if bound > ceiling:
            return
        incumbent.raise_bound(bound)


def _rising_quotes(shop: Shop, need: Need, pricer: Pricer, incumbent: Incumbent) -> Iterator[Quote]:
    """Subgradient steps come near the best prices, and the master finds them, unless it is too large."""
    kinds, prices = shop.kinds, _preemptive_prices(shop)
    scale = prices + prices.mean() / 10
    # The more slots can fall on one job, the less its price may move.
    step = scale * min(LONGEST_STEP, float(kinds.demand.mean()) / shop.likely_windows)
    has_master = len(kinds) + shop.likely_windows <= MOST_MASTER_ROWS
    lengths = [WARM_UP[kinds.has_setups]] if has_master else CLIMBS
    best = None
    for best in climb(pricer, need, prices, step, lengths):
        yield best
    if best and has_master:
        master = Master(need, scale.mean() / 1000)
        known = shop.known_windows(incumbent)
        known = known.take(known.slot < len(need.slots))
        master.add(known.moved(kinds, need, known.slot))
        radius = step * RADIUS[kinds.has_setups]
        yield from generate(pricer, master, best, radius, OPENERS)


def _preemptive_prices(shop: Shop) -> Floats:
    """What each job adds to Smith's schedule, if stops only slowed the machine down."""
    kinds = shop.kinds
    lengths = kinds.least_lengths() * (
        shop.rule.period / shop.rule.uptime if shop.longest_load == shop.rule.uptime else 1.0
    )
    order = np.argsort(-kinds.weight / lengths, kind="stable")
    length, weight, demand = lengths[order], kinds.weight[order].astype(np.float64), kinds.demand[order]
    mean_end = np.cumsum(length * demand) - length * (demand - 1) / 2
    mean_weight_behind = weight @ demand - np.cumsum(weight * demand) + weight * (demand - 1) / 2
    prices = np.empty(len(kinds))
    prices[order] = weight * mean_end + length * mean_weight_behind
    return prices
