"""Filled windows: the columns of the master problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pitstop.instance import Floats, Ints
from pitstop.proofs.windows.kinds import Kinds
from pitstop.proofs.windows.slots import FEE, IS_FIRST, LATEST_END, ROOM, START, Need


@dataclass(frozen=True, eq=False)
class Columns:
    """Arrays are by column, but for `members`, which has all their kinds in running order."""

    slot: Ints
    cost: Ints
    offset: Ints  # where each starts in `members`, and where the last one ends
    members: Ints

    @classmethod
    def blank(cls, count: int = 0, members: int = 0) -> Self:
        """Room for C to write into."""
        return cls(*(np.zeros(size, np.int64) for size in (count, count, count + 1, members)))

    @classmethod
    def of(cls, slot: Ints, cost: Ints, sizes: Ints, members: Ints) -> Self:
        return cls(slot, cost, np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64), members)

    @classmethod
    def empty_windows(cls, slots: Ints) -> Self:
        return cls.of(slots, np.zeros_like(slots), np.zeros_like(slots), slots[:0])

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        fields = zip(*((part.slot, part.cost, part.sizes, part.members) for part in parts), strict=True)
        return cls.of(*map(np.concatenate, fields))

    def __len__(self) -> int:
        return len(self.slot)

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.offset)

    @cached_property
    def owner(self) -> Ints:
        """The column of each member."""
        return np.repeat(np.arange(len(self)), self.sizes)

    def window(self, column: int) -> Ints:
        return self.members[self.offset[column] : self.offset[column + 1]]

    def head(self, count: int) -> Self:
        parts = (
            self.slot[:count],
            self.cost[:count],
            self.offset[: count + 1],
            self.members[: self.offset[count]],
        )
        return type(self)(*(part.copy() for part in parts))

    def take(self, columns: Ints | NDArray[np.bool_]) -> Self:
        sizes = self.sizes[columns]
        shifts = np.repeat(self.offset[:-1][columns] - (np.cumsum(sizes) - sizes), sizes)
        members = self.members[shifts + np.arange(len(shifts))]
        return self.of(self.slot[columns], self.cost[columns], sizes, members)

    def values(self, prices: Floats) -> Floats:
        """Costs, less the prices of the jobs."""
        paid = np.bincount(self.owner, prices[self.members], len(self))
        return np.asarray(self.cost - paid, np.float64)

    def cells(self, kind_count: int) -> tuple[Ints, Ints, Ints]:
        """The column, row and number of the master's entries, by column. Slots' rows follow kinds' rows."""
        height = kind_count + int(self.slot.max(initial=0)) + 1
        own_slots = np.arange(len(self)) * height + kind_count + self.slot
        cells, copies = np.unique(
            np.append(self.owner * height + self.members, own_slots), return_counts=True
        )
        return cells // height, cells % height, copies

    def within(self, need: Need) -> NDArray[np.bool_]:
        """Which use no more than is left."""
        column, row, copies = self.cells(len(need.demand))
        too_many = copies > np.append(need.demand, need.counts)[row]
        return ~np.bincount(column[too_many], minlength=len(self)).astype(np.bool_)

    def moved(self, kinds: Kinds, need: Need, slot: Ints) -> Self:
        """The same windows in other slots, priced anew, less those that do not fit. None may be empty."""
        members, firsts, lasts = self.members, self.offset[:-1], self.offset[1:] - 1
        slots = need.slots[slot]
        setups = (
            kinds.changeover[np.roll(members, 1), members] if kinds.has_setups else np.zeros_like(members)
        )
        setups[firsts] = np.where(
            slots[:, IS_FIRST], kinds.first[members[firsts]], kinds.after[members[firsts]]
        )
        ends = np.cumsum(np.append(0, setups + kinds.duration[members]))
        ends = ends[1:] - ends[firsts][self.owner]
        fit = (ends[lasts] <= slots[:, LATEST_END]) & (
            ends[lasts] + kinds.before[members[lasts]] <= slots[:, ROOM]
        )
        cost = slots[:, FEE].copy()
        np.add.at(cost, self.owner, kinds.weight[members] * (ends + slots[self.owner, START]))
        return type(self)(slot, cost, self.offset, members).take(fit)
