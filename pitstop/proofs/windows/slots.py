"""The places that windows can take in a schedule, and the jobs that must go into them."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from pitstop.instance import Ints, Rule

COUNT, START, ROOM, LATEST_END, IS_FIRST, FEE = range(6)


class Slot(NamedTuple):
    """Windows of the rule that are alike. Times other than `start` count from the window's start."""

    windows: int  # how many; any of them may stay empty
    start: int
    room: int  # for jobs and all setups
    latest_end: int  # of a job
    is_first: bool  # the machine begins with it, so its first job takes `Kinds.first`
    fee: int = 0  # what using one costs


@dataclass(frozen=True, eq=False)
class Need:
    """Jobs to place, and where they can go."""

    slots: Ints  # a row for each Slot
    demand: Ints  # by kind

    @classmethod
    def of(cls, slots: list[Slot], demand: Ints) -> Self:
        return cls(np.array(slots, np.int64), demand)

    @property
    def counts(self) -> Ints:
        return self.slots[:, COUNT]

    def less(self, slot: int, members: Ints) -> Self:
        """What is left once a window is placed."""
        slots = self.slots.copy()
        slots[slot, COUNT] -= 1
        return type(self)(slots, self.demand - np.bincount(members, minlength=len(self.demand)))


def window_number(rule: Rule, end: Ints | int) -> Ints:
    """The last window that starts before `end`, which is above 0."""
    return np.asarray((end + rule.used - 1) // rule.period, np.int64)
