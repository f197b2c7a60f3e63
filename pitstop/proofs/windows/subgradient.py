"""Raises a Lagrangian bound without a simplex, by subgradient steps with momentum."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from pitstop.instance import Floats
from pitstop.proofs.windows.pricing import Pricer, Quote
from pitstop.proofs.windows.slots import Need

MOMENTUM = 0.85
# The last step, as a share of the first.
LAST_STEP = 0.04


def climb(
    pricer: Pricer, need: Need, prices: Floats, step: Floats, lengths: Iterable[int]
) -> Iterator[Quote]:
    """Ever better quotes, from climbs of so many steps. Each starts from the best, with shorter steps."""
    best = -math.inf
    for steps in lengths:
        for quote in _ascend(pricer, need, prices, step, steps):
            if quote.bound > best:
                best, prices = quote.bound, quote.prices
                yield quote
        step = step / 6


def _ascend(pricer: Pricer, need: Need, prices: Floats, first_step: Floats, steps: int) -> Iterator[Quote]:
    """A quote at each step. Prices rise for jobs that no window wants, and fall for those that many do."""
    drift = np.zeros(len(prices))
    for size in np.geomspace(1, LAST_STEP, steps):
        answer = pricer.relax(need, prices)
        if answer is None:
            return
        quote, usage = answer
        yield quote
        drift = MOMENTUM * drift + (1 - MOMENTUM) * (1 - usage / need.demand)
        prices = prices + size * first_step * drift
