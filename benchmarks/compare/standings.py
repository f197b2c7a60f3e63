"""What the runs on one instance found, and how far each lies above the best of them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pydantic import BaseModel

from benchmarks.compare.cases import Case


class Cost(NamedTuple):
    """Compares as schedules do: by rejection cost, then by objective."""

    rejection: int
    objective: int


class Run(BaseModel):
    solver: str
    limit: float
    seconds: float
    finds: list[tuple[float, Cost]]
    bound: Cost | None = None
    proven_gap: float | None = None
    refusal: str | None = None
    conditions: str = ""  # a digest of the instance, the code and the hardware

    def cost(self, by: float = math.inf) -> Cost | None:
        """The best by that second. At its limit, a run counts with all that it returned."""
        return min((cost for seconds, cost in self.finds if seconds <= by or by >= self.limit), default=None)


@dataclass(frozen=True)
class Standing:
    case: Case
    quick: Run  # `auto` with a short limit
    long: Run  # and with a long one
    peers: list[Run]
    papers: list[Run]

    def __post_init__(self) -> None:
        for run in self.runs:
            if run.bound and (cost := run.cost()) and _disproves(self.best, run.bound, cost):
                raise ValueError(f"On {self.case}, {self.best} disproves {run.solver}'s bound {run.bound}.")

    @property
    def runs(self) -> list[Run]:
        return [self.quick, self.long, *self.peers, *self.papers]

    @property
    def best(self) -> Cost:
        return min(cost for run in self.runs for _, cost in run.finds)

    def gap(self, cost: Cost) -> float:
        return percent_above(cost, self.best)


def best_of(runs: list[Run], by: float = math.inf) -> tuple[Cost, str] | None:
    """With the solver that found it."""
    return min(((cost, run.solver) for run in runs if (cost := run.cost(by))), default=None)


def percent_above(cost: Cost, base: Cost) -> float:
    """In rejection cost if that differs, else in the objective. As a share of `cost`, like a proven gap."""
    level = 0 if cost.rejection != base.rejection else 1
    return 100 * (cost[level] - base[level]) / cost[level] if cost != base else 0.0


def _disproves(found: Cost, bound: Cost, own: Cost) -> bool:
    """A run's bound on the objective holds for schedules that reject no more than its own."""
    in_reach = found.rejection <= own.rejection
    return found.rejection < bound.rejection or (in_reach and found.objective < bound.objective)
