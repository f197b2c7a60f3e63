"""Finds the cheapest schedule of a pool's windows, by a recursion over the slots in order.

A state is the set of jobs that the slots so far have run. The rest of a schedule does not depend on how
they were run, so only the cheapest way is kept. A schedule costs the quote's bound and its windows' excess,
so a state is dropped once its excess, with the least that the jobs left will add, is too high. If too many
are left the worst are dropped too, and their least excess is then what the sweep has proved.
"""

from typing import NamedTuple

import numpy as np

from pitstop.proofs.windows import _native
from pitstop.proofs.windows.pricing import Pool, Pricer
from pitstop.proofs.windows.slots import Need

MEMORY = 350e6


class Swept(NamedTuple):
    reach: float  # no schedule of the pool with less excess is cheaper than the one found
    cost: int  # NEVER if none was found
    windows: list[list[int]]  # the kinds in each


def widest(need: Need) -> float:
    """The most states for each slot that fit in memory."""
    return MEMORY / (230 + int(need.demand.sum()) / 2 + 8 * len(need.slots))


def sweep(pricer: Pricer, need: Need, pool: Pool, budget: float, width: int) -> Swept:
    """Among schedules with less excess than `budget`, keeping `width` states for each slot."""
    chosen = np.zeros(len(need.slots), np.int64)
    arguments = (need.demand, pricer.kinds.ahead, budget, width, chosen, pricer.control)
    reach, cost, _ = _native.sweep(pool.columns, pool.excess, *arguments)
    return Swept(reach, cost, [pool.columns.window(column).tolist() for column in chosen[chosen >= 0]])
