"""The compiled problem: whole ticks and index arrays, with no ids, decimals or time zones.

Every array is C-contiguous int64 and read-only. `native/instance.h` is the same thing as C sees it.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

# Stands for "no limit". Later than any real time, and a few of them still add up within int64.
NEVER = 2**60
# The setup class of the families that a machine's changeovers do not name.
UNLISTED = 0


class Objective(IntEnum):
    WEIGHTED_COMPLETION = 0
    MAKESPAN = 1
    WEIGHTED_TARDINESS = 2


class Rule(NamedTuple):
    """A maintenance rule. If fixed, stop k starts at `uptime - used + k * period`."""

    uptime: int
    duration: int
    used: int
    number: int  # its index in the caller's list

    @property
    def period(self) -> int:
        return self.uptime + self.duration


@dataclass(frozen=True, eq=False)
class SetupTimes:
    """One machine's setups. Arrays are by job unless they say otherwise."""

    resets: bool  # a stop replaces the changeover by `before` and `after`
    family: Ints
    setup_class: Ints  # the job's row and column in `table`
    table: Ints  # by class and class; does not hold for two jobs of one unlisted family, which take 0
    first: Ints  # as the machine's first job, when no stop has reset the setup
    after: Ints  # behind a stop; zeros unless `resets`
    before: Ints  # ahead of a stop; zeros unless `resets`
    least_in: Ints  # no valid schedule prepares the job in less
    least_out: Ints  # on a machine that resets, no less must fit behind the job in its window

    def between(self, earlier: Ints | int, later: Ints | int) -> Ints:
        """Changeovers between jobs, broadcast as NumPy does."""
        row, column = self.setup_class[earlier], self.setup_class[later]
        alike = (row == UNLISTED) & (self.family[earlier] == self.family[later])
        return np.where(alike, 0, self.table[row, column])

    def matrix(self) -> Ints:
        """Changeovers by job and job. Quadratic in jobs, so mind the size."""
        jobs = np.arange(len(self.family))
        return self.between(jobs[:, None], jobs[None, :])


@dataclass(frozen=True, eq=False)
class Station:
    """One compiled machine."""

    fixed: tuple[Rule, ...]
    flexible: Rule | None
    closed: Ints  # rows of (start, end): downtime and closed hours, sorted, apart, not before 0
    setups: SetupTimes | None  # None where every setup takes 0
    pinned: Ints
    longest_gap: int  # nothing longer fits in one piece before `Instance.reach`
    longest_shift: int  # nor does anything longer ever; NEVER without shifts


@dataclass(frozen=True, eq=False)
class Instance:
    """A problem in ticks. Arrays are by job unless they say otherwise.

    Closed hours are known, and objectives safe from overflow, only up to `reach`, so a schedule must end by
    then. That is our limit and not the caller's: a proof must also cover schedules that end later.
    """

    objective: Objective
    is_flow: bool  # false with a single machine
    machines: tuple[Station, ...]
    # By machine and job; 0 where the job cannot run on, or does not visit, the machine. A pinned job of a
    # parallel shop has its own machine alone, and an optional job that provably cannot run has none.
    duration: Ints
    weight: Ints  # all 1 for makespan
    release: Ints  # at least 0
    due: Ints  # may be negative; NEVER if none, or if the objective is not tardiness
    deadline: Ints  # the horizon included; NEVER if none
    rejection_cost: Ints  # 0 for a job that must run, as a pinned one must
    resumable: Ints  # 0 or 1
    earliest_end: Ints  # no valid schedule ends the job sooner; NEVER if it cannot run
    reach: int

    @property
    def job_count(self) -> int:
        return len(self.weight)

    @property
    def machine_count(self) -> int:
        return len(self.machines)
