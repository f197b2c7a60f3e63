"""Lists ever more windows for a sweep.

Late slots hold little weight, so far more of their windows lie within a given excess. So each slot has a
reach of its own, which is steered to bring it a quota of windows.
"""

from collections.abc import Callable, Iterator

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.proofs.windows.pricing import MOST_COLUMNS, Pool, Pricer, Quote
from pitstop.proofs.windows.slots import Need

LEAST_QUOTA, QUOTA_GROWTH = 300, 3
MOST_GROWTH, LEAST_GROWTH = 3.0, 1.03


def growing_pools(
    pricer: Pricer, need: Need, quote: Quote, gap: Callable[[], float], incumbent: Incumbent
) -> Iterator[Pool]:
    """Until a pool has every window within the gap, or no larger one fits. The first slot may stay empty."""
    busy = int(np.flatnonzero(quote.floors < quote.floors.min() / 1000).max(initial=0)) + 1
    # The windows within a reach grow about as its power by the jobs in one.
    power = float(np.clip(need.demand.sum() / busy, 2, 8))
    reach = np.full(len(need.slots), max(1.0, 0.03 * quote.bound / busy**2))
    listed = None
    while gap() > 0 and not incumbent.should_stop():
        reach = np.minimum(reach, gap())
        pool = pricer.list_windows(need, quote, reach, MOST_COLUMNS, idle=np.zeros(1, np.int64))
        if pool:
            yield pool
            if pool.reach >= gap():
                return
            counts = np.bincount(pool.columns.slot, minlength=len(reach)) + 1
            unfinished = counts[:busy][reach[:busy] < gap()]
            quota = max(
                LEAST_QUOTA, QUOTA_GROWTH * np.median(unfinished if len(unfinished) else counts.max())
            )
            listed, reach = reach, reach * np.clip((quota / counts) ** (1 / power), 1, MOST_GROWTH)
            reach[busy:] = np.minimum(reach[busy:], reach[busy - 1])
        elif listed is None and reach[0] > 0.25:
            reach = reach / 8
        elif listed is not None and (reach > LEAST_GROWTH * listed).any():
            reach = np.sqrt(reach * listed)
        else:
            return
