"""A window problem, and the way between its columns and timetables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Ints, Rule
from pitstop.plan import Plan
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.kinds import NO_KIND, Kinds
from pitstop.proofs.windows.pricing import Extent, measure
from pitstop.proofs.windows.slots import Slot, window_number
from pitstop.timetable import END, JOB, KIND, Kind


@dataclass(frozen=True, eq=False)
class Shop:
    kinds: Kinds
    rule: Rule
    longest_load: int  # no window is busy for longer, however long it lasts
    most_windows: int  # some optimal schedule has no more, and leaves none empty but perhaps the first
    likely_windows: int
    extent: Extent

    @classmethod
    def of(cls, kinds: Kinds, rule: Rule) -> Self:
        jobs, work = int(kinds.demand.sum()), int(kinds.demand @ kinds.duration)
        longest_load = min(rule.uptime, work + (jobs + 1) * kinds.longest_setup)
        # Windows behind the first are alike, so an empty one can be closed up. Without setups, so can two
        # neighbours that would fit in one.
        most_windows = jobs + 1 if kinds.has_setups else min(jobs + 1, 2 * (work // rule.uptime) + 3)
        likely_windows = int(kinds.demand @ kinds.least_lengths()) // rule.uptime + 2
        extent = measure(kinds, longest_load, likely_windows if kinds.weight.any() else 3)
        return cls(kinds, rule, longest_load, most_windows, likely_windows, extent)

    def slot(self, number: int) -> Slot:
        """The rule's window of that number, from 0."""
        rule = self.rule
        room = min(self.longest_load, rule.uptime if number else rule.uptime - rule.used)
        return Slot(1, max(0, number * rule.period - rule.used), room, room, number == 0)

    def offer(self, instance: Instance, incumbent: Incumbent, windows: Iterable[Sequence[int]]) -> None:
        """Hands in a schedule, as the kinds in each window."""
        incumbent.offer(Plan.from_windows(instance, [self.kinds.jobs_in(windows)]).timetable(instance))

    def known_windows(self, incumbent: Incumbent) -> Columns:
        """Those of the best and the recent schedules, each once and unpriced, with its number for a slot."""
        windows: dict[tuple[int, ...], None] = {}
        for timetable in filter(None, (incumbent.best, *incumbent.recent.copy())):
            windows |= dict.fromkeys(self._windows_of(timetable.rows))
        numbers, sizes = (
            np.array(part, np.int64) for part in ([w[0] for w in windows], [len(w) - 1 for w in windows])
        )
        members = np.array([kind for window in windows for kind in window[1:]], np.int64)
        return Columns.of(numbers, np.zeros_like(numbers), sizes, members)

    def _windows_of(self, rows: Ints) -> list[tuple[int, ...]]:
        rows = rows[rows[:, KIND] == Kind.JOB]
        kinds, numbers = self.kinds.of_job[rows[:, JOB]], window_number(self.rule, rows[:, END])
        windows: dict[int, list[int]] = {}
        for number, kind in zip(numbers.tolist(), kinds.tolist(), strict=True):
            if kind != NO_KIND:
                windows.setdefault(number, []).append(kind)
        order = list if self.kinds.has_setups else sorted
        return [(number, *order(members)) for number, members in windows.items()]
