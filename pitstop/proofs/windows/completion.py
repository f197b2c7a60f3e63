"""Weighted completion: every window has a slot of its own, as its cost depends on when it starts."""

import math
from collections.abc import Iterator

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Floats, Instance
from pitstop.proofs.windows.closing import Closer
from pitstop.proofs.windows.feed import Feed
from pitstop.proofs.windows.generation import generate
from pitstop.proofs.windows.master import Master
from pitstop.proofs.windows.pricing import Pricer, Quote
from pitstop.proofs.windows.shop import Shop
from pitstop.proofs.windows.slots import Need
from pitstop.proofs.windows.subgradient import climb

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
    quote = None
    for quote in _rising_quotes(shop, need, pricer, incumbent):
        if incumbent.should_stop() or quote.safe_bound > shop.most_cost:
            return
        incumbent.raise_bound(math.ceil(quote.safe_bound))
    if quote:
        Closer(shop, instance, incumbent, pricer, need, quote).close()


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
        feed = Feed(shop, incumbent)
        master.add(feed.priced(need))
        for quote in generate(pricer, master, best, step * RADIUS[kinds.has_setups], OPENERS):
            yield quote
            if found := feed.priced(need):
                master.add(found)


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
