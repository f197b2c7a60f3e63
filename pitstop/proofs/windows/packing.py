"""A makespan bound for bare durations on one machine with a fixed rule."""

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Ints, Rule
from pitstop.proofs.windows.kinds import Kinds
from pitstop.proofs.windows.packer import Packer
from pitstop.proofs.windows.shop import Shop

MOST_DURATIONS = 250


def packing_bound(durations: Ints, rule: Rule, incumbent: Incumbent, at_least: int = 0) -> int:
    """No schedule of these jobs ends sooner. Each must fit in the uptime, and `at_least` must be a bound too.

    It is the Gilmore-Gomory bound, with the first and last windows as short as they are. It only reads the
    incumbent, and returns the best so far when that stops. It uses HiGHS, so call it in an isolated task.
    """
    durations = _fewer(durations)
    shop = Shop.of(Kinds.of(durations, np.zeros_like(durations), None, np.arange(len(durations))), rule)
    if not shop.extent.affordable:
        return at_least
    return max(Packer(shop, incumbent).rising_bounds(at_least), default=at_least)


def _fewer(durations: Ints) -> Ints:
    """Shortens jobs until few enough durations differ, which can only make them easier to pack."""
    values = np.unique(durations)
    if len(values) <= MOST_DURATIONS:
        return durations
    bands = (values - values[0]) // ((values[-1] - values[0]) // MOST_DURATIONS + 1)
    kept: Ints = values[np.diff(bands, prepend=-1) > 0]
    return kept[np.searchsorted(kept, durations, "right") - 1]
