"""The windows of search's schedules, as columns."""

from weakref import WeakSet

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Ints
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.kinds import NO_KIND
from pitstop.proofs.windows.shop import Shop
from pitstop.proofs.windows.slots import Need, window_number
from pitstop.timetable import END, JOB, KIND, Kind, Timetable


class Feed:
    """Gives each window of the best and the recent schedules once."""

    def __init__(self, shop: Shop, incumbent: Incumbent) -> None:
        self._shop, self._incumbent = shop, incumbent
        self._read: WeakSet[Timetable] = WeakSet()
        self._given: set[tuple[int, ...]] = set()

    def unpriced(self) -> Columns:
        """Those that are new, each with its number among the rule's windows for a slot."""
        windows: list[tuple[int, ...]] = []
        for timetable in (self._incumbent.best, *self._incumbent.recent.copy()):
            if timetable and timetable not in self._read:
                self._read.add(timetable)
                new = [window for window in self._windows_of(timetable.rows) if window not in self._given]
                self._given.update(new)
                windows += new
        numbers = np.array([window[0] for window in windows], np.int64)
        sizes = np.array([len(window) - 1 for window in windows], np.int64)
        members = np.array([kind for window in windows for kind in window[1:]], np.int64)
        return Columns.of(numbers, np.zeros_like(numbers), sizes, members)

    def priced(self, need: Need) -> Columns:
        """The same, for a need in which each window of the rule has its own slot."""
        new = self.unpriced()
        new = new.take(new.slot < len(need.slots))
        return new.moved(self._shop.kinds, need, new.slot)

    def _windows_of(self, rows: Ints) -> list[tuple[int, ...]]:
        """Each is its number, and then its kinds."""
        shop, rows = self._shop, rows[rows[:, KIND] == Kind.JOB]
        kinds, numbers = shop.kinds.of_job[rows[:, JOB]], window_number(shop.rule, rows[:, END])
        windows: dict[int, list[int]] = {}
        for number, kind in zip(numbers.tolist(), kinds.tolist(), strict=True):
            if kind != NO_KIND:
                windows.setdefault(number, []).append(kind)
        order = list if shop.kinds.has_setups else sorted
        return [(number, *order(members)) for number, members in windows.items()]
