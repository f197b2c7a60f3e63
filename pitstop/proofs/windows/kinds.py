"""Jobs that are alike in all that a window can tell, grouped so that no search tries their swaps."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from pitstop.instance import NEVER, UNLISTED, Ints, SetupTimes

NO_KIND = -1


@dataclass(frozen=True, eq=False)
class Kinds:
    """Arrays are by kind, in Smith's order: most weight for each tick first, and then longest first."""

    of_job: Ints  # by job; NO_KIND for one that is left to run behind all others
    demand: Ints  # how many jobs
    duration: Ints
    weight: Ints
    first: Ints
    after: Ints
    before: Ints
    changeover: Ints  # by kind and kind; empty without setups
    passage: Ints  # the same, but NEVER where the other order is as good
    dispensable: Ints  # 1 if taking such a job out of a window makes nothing in it later
    ahead: Ints  # a kind whose jobs all run sooner in every optimal schedule, or NO_KIND

    @classmethod
    def of(cls, duration: Ints, weight: Ints, setups: SetupTimes | None, jobs: Ints) -> Self:
        """Groups the given jobs. Quadratic in kinds where there are setups."""
        examples, group, demand = group_jobs(duration, weight, setups, jobs)
        order = _smith_order(duration[examples].tolist(), weight[examples].tolist())
        examples, of_job = examples[order], np.full(len(duration), NO_KIND, np.int64)
        of_job[jobs] = np.argsort(order)[group]
        zeros, none = np.zeros_like(demand), np.zeros((0, 0), np.int64)
        kinds = cls(
            of_job,
            demand[order],
            duration[examples],
            weight[examples],
            first=zeros,
            after=zeros,
            before=zeros,
            changeover=none,
            passage=none,
            dispensable=zeros + 1,
            ahead=_heavier(duration[examples]),
        )
        return kinds if setups is None else kinds._with_setups(setups, examples)

    def _with_setups(self, setups: SetupTimes, examples: Ints) -> Self:
        first, after, before = setups.first[examples], setups.after[examples], setups.before[examples]
        changeover = np.ascontiguousarray(setups.between(examples[:, None], examples[None, :]), np.int64)
        least_in, least_out = _least_setups(changeover, self.demand, np.minimum(first, after), before)
        longest = max(part.max() for part in (changeover, first, after, before))
        # Neighbours with all the same setups swap at no cost to others, so Smith's order is best for them.
        nothing = np.zeros_like(self.of_job)
        family = group_jobs(nothing, nothing, setups, examples)[1]
        swappable = (family[:, None] == family) & ((changeover == 0) | (not self.weight.any()))
        return replace(
            self,
            first=first,
            after=after,
            before=before,
            changeover=changeover,
            passage=np.where(np.tril(swappable, -1), NEVER, changeover),
            dispensable=(least_in + self.duration + least_out >= longest).astype(np.int64),
            ahead=np.full_like(self.demand, NO_KIND),
        )

    def __len__(self) -> int:
        return len(self.demand)

    @property
    def has_setups(self) -> bool:
        return self.changeover.size > 0

    @property
    def longest_setup(self) -> int:
        return max(
            int(part.max(initial=0)) for part in (self.changeover, self.first, self.after, self.before)
        )

    def least_lengths(self) -> Ints:
        """Durations with the least setup ahead of them."""
        if not self.has_setups:
            return self.duration
        opening = np.minimum(self.first, self.after)
        return self.duration + _least_setups(self.changeover, self.demand, opening, self.before)[0]

    def jobs_in(self, windows: Iterable[Sequence[int]]) -> list[list[int]]:
        """Turns the kinds of a whole schedule into jobs. Those of no kind follow, each in a window."""
        unplaced: dict[int, list[int]] = {NO_KIND: []}
        for job, kind in reversed(list(enumerate(self.of_job.tolist()))):
            unplaced.setdefault(kind, []).append(job)
        placed = [[unplaced[kind].pop() for kind in window] for window in windows]
        return placed + [[job] for job in unplaced[NO_KIND]]


def group_jobs(
    duration: Ints, weight: Ints, setups: SetupTimes | None, jobs: Ints
) -> tuple[Ints, Ints, Ints]:
    """A job of each kind, the kind of each of `jobs`, and how many each kind has."""
    traits = [duration, weight]
    if setups is not None:
        family = np.where(setups.setup_class == UNLISTED, setups.family, 0)
        traits += [setups.setup_class, family, setups.first, setups.after, setups.before]
    rows = np.column_stack(traits)[jobs]
    _, firsts, group, demand = np.unique(rows, True, True, True, axis=0)
    return jobs[firsts], group.reshape(-1), demand


def _smith_order(lengths: list[int], weights: list[int]) -> list[int]:
    """In whole numbers, as two ratios can differ by less than a float shows."""
    shift = 2 * max(lengths).bit_length()
    return sorted(range(len(lengths)), key=lambda k: (-((weights[k] << shift) // lengths[k]), -lengths[k]))


def _least_setups(changeover: Ints, demand: Ints, opening: Ints, closing: Ints) -> tuple[Ints, Ints]:
    usable = np.where(np.diag(demand == 1), np.iinfo(np.int64).max, changeover)
    return np.minimum(usable.min(axis=0), opening), np.minimum(usable.min(axis=1), closing)


def _heavier(duration: Ints) -> Ints:
    """Of two jobs that last as long, the heavier runs first, or swapping them would gain."""
    order = np.argsort(duration, kind="stable")
    ahead = np.full_like(duration, NO_KIND)
    ahead[order[1:]] = np.where(np.diff(duration[order]) == 0, order[:-1], NO_KIND)
    return ahead
