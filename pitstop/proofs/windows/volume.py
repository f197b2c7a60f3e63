"""Raises a Lagrangian bound without a simplex: the volume algorithm (Barahona and Anbil, 2000)."""

from collections.abc import Iterator

import numpy as np

from pitstop.highs import Floats
from pitstop.proofs.windows.pricing import Pricer, Quote
from pitstop.proofs.windows.slots import Need

BLEND = 0.1
UP, DOWN, PAT = 1.1, 0.66, 10


def ascend(pricer: Pricer, need: Need, prices: Floats, step: Floats) -> Iterator[Quote]:
    """The best quote after each step, until the steps die down. `step` is each price's first move."""
    answer = pricer.relax(need, prices)
    if answer is None:
        return
    best, usage = answer
    size, failures = 1.0, 0
    while size > 1e-3:
        yield best
        lack = (need.demand - usage) / need.demand
        norm = float(np.sqrt(np.mean(lack**2)))
        answer = pricer.relax(need, best.prices + size * step * lack / norm) if norm else None
        if answer is None:
            return
        quote, latest = answer
        usage += BLEND * (latest - usage)
        if quote.bound > best.bound:
            best, failures = quote, 0
            size *= UP if (need.demand - latest) @ (step * lack) > 0 else 1
        elif (failures := failures + 1) == PAT:
            size, failures = size * DOWN, 0
