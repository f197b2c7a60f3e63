"""What the two MILPs with setups share (section 4.4).

The thesis assumes that no setup can be cut short by running something else in between. Data need not obey
that, so the models charge the shortest way round in general, and the rest only between direct neighbours.
Where the data does obey it there is no rest.
"""

from typing import NamedTuple

import numpy as np

from pitstop.highs import Model
from pitstop.instance import Ints
from pitstop.published.shapes import OneMachine


class Ordering(NamedTuple):
    ahead: Ints  # by pair: the first runs some time before the second
    position: Ints  # how many run ahead of it


def ordering(model: Model, count: int, *, whole: bool = True) -> Ordering:
    ahead = model.variables((count, count), upper=1, whole=whole, where=~np.eye(count, dtype=bool))
    one, other = np.triu_indices(count, 1)
    model.require("of two, one is ahead", len(one), equal=1).add(ahead[one, other]).add(ahead[other, one])
    position = model.variables(count, upper=count - 1)
    model.require("a position counts those ahead", count, equal=0).add(ahead.T).add(position, -1)
    return Ordering(ahead, position)


def shortest_gaps(machine: OneMachine) -> Ints:
    """As `setup_table`: the least time from the end of one to the start of another, whatever runs between."""
    gap = machine.setup_table()
    for between, length in enumerate([*machine.duration.tolist(), machine.stop]):
        gap = np.minimum(gap, gap[:, between, None] + length + gap[between])
    return gap
