"""What a relaxation is asked: the least cost of running jobs on one stage of the shop, up to a horizon."""

from dataclasses import dataclass
from hashlib import sha256
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pitstop.instance import NEVER, Floats, Instance, Ints, Objective
from pitstop.proofs.routes import Routes


@dataclass(frozen=True, eq=False)
class Stage:
    """All machines of a parallel shop, or one of a flow shop. Arrays are by job."""

    instance: Instance
    routes: Routes
    machines: dict[int, int]  # the first of each kind, and how many are like it
    visits: NDArray[np.bool_]
    size: Ints  # the least work with its setup; 0 without a visit
    tail: Ints

    @classmethod
    def all_of(cls, instance: Instance) -> list[Self]:
        """The busiest first."""
        routes = Routes.of(instance)
        used = np.flatnonzero(instance.duration.any(axis=1)).tolist()
        stages = []
        for machines in [[machine] for machine in used] if instance.is_flow else [used]:
            duration = instance.duration[machines]
            visits = duration.sum(axis=0) > 0
            size = (duration + routes.least_setup[machines]).min(axis=0, where=duration > 0, initial=NEVER)
            stages.append(
                cls(
                    instance,
                    routes,
                    _alike(instance, machines),
                    visits,
                    size * visits,
                    routes.tail[machines[0]],
                )
            )
        return sorted(stages, key=lambda stage: -int(stage.size.sum()))

    @property
    def machine_count(self) -> int:
        return sum(self.machines.values())


@dataclass(frozen=True, eq=False)
class Question:
    """Arrays are by job. One that ends here by the horizon and its `deadline` costs weight * max(end - due,
    lateness). Any other costs `forfeit`, or nothing if it is rejected, for which there is an `allowance`."""

    stage: Stage
    horizon: int
    deadline: Ints
    terms: Floats  # rows of weight, due and lateness
    forfeit: Floats
    allowance: int

    @classmethod
    def of_sum(cls, stage: Stage, horizon: int, cap: int) -> Self:
        """The least objective at a rejection cost of at most `cap`."""
        instance = stage.instance
        due = instance.due if instance.objective is Objective.WEIGHTED_TARDINESS else 0 * instance.due
        weight = instance.weight * (stage.routes.possible & (due < NEVER))
        lateness = np.maximum(stage.routes.soonest - due, 0)
        due = np.where(due < NEVER, due - stage.tail, 0)
        deadline = instance.deadline - stage.tail
        forfeit = weight * np.where(stage.visits, np.maximum(horizon + 1 - due, lateness), lateness).astype(
            float
        )
        forfeit[stage.visits & (deadline <= horizon)] = forfeit.sum()
        return cls(
            stage,
            horizon,
            deadline,
            np.array([weight, due, lateness], float),
            forfeit,
            cap - stage.routes.lost,
        )

    @classmethod
    def of_makespan(cls, stage: Stage, makespan: int, cap: int) -> Self:
        """The work that is left out. If there must be some, no schedule ends by the makespan."""
        deadline = np.minimum(stage.instance.deadline, makespan) - stage.tail
        horizon = max(1, int(deadline[stage.visits].max()))
        return cls(stage, horizon, deadline, _free(stage), stage.size.astype(float), cap - stage.routes.lost)

    @classmethod
    def of_rejection(cls, stage: Stage, horizon: int) -> Self:
        """The least rejection cost, beyond that of the jobs that cannot run."""
        cost, deadline = stage.instance.rejection_cost, stage.instance.deadline - stage.tail
        forfeit = np.where(cost > 0, cost, cost.sum()) * (stage.visits & (deadline <= horizon))
        return cls(stage, horizon, deadline, _free(stage), forfeit.astype(float), 0)

    def settle(self, pay: Floats) -> tuple[float, Floats]:
        """If running a job costs `pay`: the least total, and the share of each job that then runs."""
        value, share = np.minimum(pay, self.forfeit), (pay < self.forfeit).astype(float)
        cost = self.stage.instance.rejection_cost
        if self.allowance > 0:
            optional = np.flatnonzero((cost > 0) & (cost <= self.allowance) & (value > 0))
            optional = optional[np.argsort(-value[optional] / cost[optional])]
            kept = np.clip((np.cumsum(cost[optional]) - self.allowance) / cost[optional], 0, 1)
            value[optional] *= kept
            share[optional] *= kept
        return float(value.sum()), share


def _alike(instance: Instance, machines: list[int]) -> dict[int, int]:
    kinds: dict[object, list[int]] = {}
    for machine in machines:
        station = instance.machines[machine]
        arrays = [instance.duration[machine], station.closed, station.pinned]
        if setups := station.setups:
            arrays += [setups.setup_class, setups.table, setups.first, setups.after, setups.before]
        digest = tuple(sha256(np.ascontiguousarray(array).tobytes()).digest() for array in arrays)
        resets = bool(setups and setups.resets)
        kinds.setdefault((station.fixed, station.flexible, resets, digest), []).append(machine)
    return {same[0]: len(same) for same in kinds.values()}


def _free(stage: Stage) -> Floats:
    return np.zeros((3, stage.instance.job_count))
