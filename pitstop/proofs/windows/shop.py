"""A window problem: its kinds of job, and its windows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Rule
from pitstop.plan import Plan
from pitstop.proofs.windows.kinds import Kinds
from pitstop.proofs.windows.pricing import Extent, measure
from pitstop.proofs.windows.slots import Slot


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

    @property
    def most_cost(self) -> int:
        """Of weighted completion. Only a problem with no schedule has a bound above it."""
        return int(self.kinds.demand @ self.kinds.weight) * self.most_windows * self.rule.period

    def slot(self, number: int) -> Slot:
        """The rule's window of that number, from 0."""
        rule = self.rule
        room = min(self.longest_load, rule.uptime if number else rule.uptime - rule.used)
        return Slot(1, max(0, number * rule.period - rule.used), room, room, number == 0)

    def offer(self, instance: Instance, incumbent: Incumbent, windows: Iterable[Sequence[int]]) -> None:
        """Hands in a schedule, as the kinds in each window."""
        incumbent.offer(Plan.from_windows(instance, [self.kinds.jobs_in(windows)]).timetable(instance))
