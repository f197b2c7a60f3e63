"""Column generation, stabilised by a box around the best prices."""

from collections.abc import Iterator

from pitstop.instance import Floats
from pitstop.proofs.windows.master import Master
from pitstop.proofs.windows.pricing import Pricer, Quote

# HiGHS counts a reduced cost of up to 1e-7 as none, and would leave such a column unused.
LEAST_GAIN = 1e-6
MOST_DOUBLINGS = 40


def generate(pricer: Pricer, master: Master, best: Quote, radius: Floats, openers: int) -> Iterator[Quote]:
    """The best quote after each round, until there is no better one.

    The master's value is above every bound within the box. The bound is concave in the prices, so once the
    centre of the box is that good, no prices anywhere are better.
    """
    gain = LEAST_GAIN * master.unit
    precision = 2 * gain * (1 + int(master.need.counts.sum()))
    doublings = 0
    while doublings < MOST_DOUBLINGS and (duals := master.solve(best.prices - radius, best.prices + radius)):
        if duals.value - best.bound <= precision + best.margin:
            return
        quote, columns = pricer.price(master.need, duals.prices, duals.limits - gain, openers)
        if len(columns):
            master.add(columns)
        elif quote.bound > best.bound:
            radius, doublings = 2 * radius, doublings + 1
        else:
            pricer.steps, doublings = min(2 * pricer.steps, 2**40), doublings + 1
        best = max(best, quote, key=lambda quote: quote.bound)
        yield best
