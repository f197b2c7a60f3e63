"""Lagrangian bounds, and the windows that prices favour.

Give each job a price, and let the value of a window be its cost less the prices of its jobs. A schedule
holds every job once, so it costs the sum of all prices and of its windows' values. No window of a slot has
less value than that slot's floor, which makes a bound of any prices at all. What a window has above its
floor is its excess, and a schedule costs the bound and the excess of its windows.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pitstop.instance import Floats, Ints
from pitstop.proofs.windows import _native
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.kinds import Kinds
from pitstop.proofs.windows.slots import Need

# As a share of all prices' size: far more than the rounding of a window's sum, and far less than a gap.
TOLERANCE = 1e-13
# The cells that one round should fill, and that it may, by whether there are setups.
USUAL_WORK = {False: 6e7, True: 2e6}
MOST_WORK = {False: 3e9, True: 2e7}
FEWEST_CELLS, MOST_CELLS = 256, 2048
MOST_TABLE_ENTRIES = 8_000_000
MOST_COLUMNS = 600_000
FIRST_STEPS = 10_000


class Extent(NamedTuple):
    """The size of a pricer's tables."""

    grid: int  # the ticks in a cell
    cells: int  # in a window
    places: int  # the jobs that a table is by
    depth: int  # the most jobs in a window
    affordable: bool


def measure(kinds: Kinds, room: int, slot_count: int) -> Extent:
    """For windows with `room` ticks, of which about `slot_count` differ."""
    lengths = kinds.least_lengths()
    depth = int(np.searchsorted(np.cumsum(np.sort(np.repeat(lengths, kinds.demand))), room, "right"))
    copies = np.ones_like(lengths) if kinds.has_setups else np.minimum(kinds.demand, room // lengths)
    places = int(copies.sum())
    rows = slot_count * max(1, places if kinds.has_setups else _unrivalled(lengths, copies, room))
    grid = room // int(np.clip(USUAL_WORK[kinds.has_setups] / rows, FEWEST_CELLS, MOST_CELLS)) + 1
    if kinds.has_setups:
        grid = min(grid, int(lengths.min()))
    cells = room // grid + 1
    small = max(places * cells, len(kinds) * max(depth, slot_count)) <= MOST_TABLE_ENTRIES
    return Extent(grid, cells, places, depth, small and rows * cells <= MOST_WORK[kinds.has_setups])


def _unrivalled(durations: Ints, copies: Ints, room: int) -> int:
    """About how many jobs a slot's table keeps (`native/rivals.h`)."""
    values, group = np.unique(durations, return_inverse=True)
    return int(np.minimum(np.bincount(group, copies), 2 * (room // values)).sum())


@dataclass(frozen=True, eq=False)
class Quote:
    prices: Floats  # by kind
    floors: Floats  # by slot; at most 0, the value of an empty window
    bound: float
    margin: float  # what floating point can have added to the bound, or to a schedule's excess

    @classmethod
    def of(cls, need: Need, prices: Floats, floors: Floats) -> "Quote":
        floors = np.where(need.counts > 0, np.minimum(floors, 0), 0)
        bound = float(need.demand @ prices + need.counts @ floors)
        return cls(prices, floors, bound, 2 * _tolerance(need, prices) * (int(need.counts.sum()) + 8))

    @property
    def safe_bound(self) -> float:
        return self.bound - self.margin

    def excess(self, columns: Columns) -> Floats:
        return np.maximum(columns.values(self.prices) - self.floors[columns.slot], 0)


class Pool(NamedTuple):
    """The windows with less excess than their slot's reach: empty ones first, then the rest by slot."""

    columns: Columns
    excess: Floats
    reaches: Floats  # by slot

    @property
    def reach(self) -> float:
        return float(self.reaches.min())


class Pricer:
    def __init__(self, kinds: Kinds, extent: Extent, control: Ints) -> None:
        self.kinds, self.extent, self.control = kinds, extent, control
        self.steps = FIRST_STEPS  # what the search for one slot's best window may take
        self._native = _native.new_pricer(kinds, extent.grid, extent.cells, extent.places, extent.depth)

    def relax(self, need: Need, prices: Floats) -> tuple[Quote, Floats] | None:
        """A quote from the tables alone, and how often its windows use each kind. None if stopped."""
        floors, usage = np.zeros(len(need.slots)), np.zeros(len(prices))
        if not _native.relax(self._round(need, prices), floors, usage):
            return None
        return Quote.of(need, prices, floors), usage

    def price(self, need: Need, prices: Floats, limits: Floats, openers: int = 1) -> tuple[Quote, Columns]:
        """A quote, and for each slot the best windows of less value than its limit, if there are any."""
        floors, most = limits.copy(), len(limits) * (openers + 1)
        target = Columns.blank(most, most * self.extent.depth)
        arguments = (floors, np.zeros(len(floors)), _tolerance(need, prices), openers, self.steps, target)
        count, _ = _native.find_windows(self._round(need, prices), *arguments)
        return Quote.of(need, prices, floors), target.head(count)

    def list_windows(self, need: Need, quote: Quote, reaches: Floats, most: int, idle: Ints) -> Pool | None:
        """The windows within reach that an optimal schedule can have. None if there are over `most`."""
        if not np.isfinite(quote.bound):  # its pricing was stopped
            return None
        slack = reaches + quote.margin
        target = Columns.blank(most, most * min(self.extent.depth, 12))
        arguments = (quote.floors + slack, slack, 0.0, 0, 10 * most, target)
        count, complete = _native.find_windows(self._round(need, quote.prices), *arguments)
        if not complete:
            return None
        columns = Columns.joined([Columns.empty_windows(idle), target.head(count)])
        return Pool(columns, quote.excess(columns), reaches)

    def _round(self, need: Need, prices: Floats) -> tuple[object, Ints, Ints, Floats, Ints]:
        return self._native, need.slots, need.demand, prices, self.control


def _tolerance(need: Need, prices: Floats) -> float:
    return TOLERANCE * (1 + float(need.demand @ np.abs(prices)))
