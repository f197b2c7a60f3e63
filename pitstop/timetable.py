"""A schedule in ticks: what every method hands to the incumbent."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np

from pitstop.instance import Instance, Ints, Objective

MACHINE, KIND, JOB, START, END = range(5)


class Kind(IntEnum):
    JOB = 0
    SETUP = 1
    STOP = 2  # flexible maintenance; its job is -1


class Cost(NamedTuple):
    """Compares as the contract does: rejection first."""

    rejection: int
    objective: int


@dataclass(frozen=True, eq=False)
class Timetable:
    """Rows of (machine, kind, job, start, end), by machine and then time.

    Fixed stops follow from the rules and are left out, as are setups of 0. A job with no row is rejected.
    """

    rows: Ints
    cost: Cost

    @classmethod
    def of(cls, instance: Instance, rows: Ints) -> Self:
        """Sorts the rows and prices them."""
        rows = rows[np.lexsort((rows[:, END], rows[:, START], rows[:, MACHINE]))]
        ends = _job_ends(rows, instance.job_count)
        if instance.objective is Objective.MAKESPAN:
            objective = int(ends.max(initial=0))
        elif instance.objective is Objective.WEIGHTED_COMPLETION:
            objective = int(instance.weight @ ends)
        else:
            objective = int(instance.weight @ np.where(ends > 0, np.maximum(ends - instance.due, 0), 0))
        return cls(rows, Cost(int(instance.rejection_cost[ends == 0].sum()), objective))

    def job_ends(self, job_count: int) -> Ints:
        """When each job ends; 0 for a rejected one."""
        return _job_ends(self.rows, job_count)


def _job_ends(rows: Ints, job_count: int) -> Ints:
    runs = rows[rows[:, KIND] == Kind.JOB]
    ends = np.zeros(job_count, np.int64)
    np.maximum.at(ends, runs[:, JOB], runs[:, END])
    return ends
