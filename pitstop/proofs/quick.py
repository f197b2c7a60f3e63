"""Bounds for any instance in near-linear time, which every method starts from."""

import numpy as np
from numpy.typing import NDArray

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Ints, Objective
from pitstop.proofs import fluid
from pitstop.proofs.bottleneck import Bottleneck, bottlenecks
from pitstop.proofs.routes import Routes
from pitstop.proofs.waste import Packing


def raise_quick_bounds(instance: Instance, incumbent: Incumbent) -> None:
    """Bounds the rejection cost and the objective, or proves by plain overload that there is no schedule."""
    if not instance.job_count:
        return
    routes = Routes.of(instance)
    necks = list(bottlenecks(instance, routes))
    conflict = _conflict(instance, necks)
    if conflict is not None:
        incumbent.prove_infeasible(conflict)
        return
    lost = routes.lost
    optional = instance.rejection_cost[routes.possible & (instance.rejection_cost > 0)]
    if len(optional):
        shed = max(fluid.rejection_bound(instance, neck) for neck in necks)
        incumbent.raise_rejection_bound(lost + (shed and max(shed, int(optional.min()))))
        if not shed:
            every_job = _objective(instance, routes, necks, routes.possible)
            incumbent.raise_bound(every_job, lost + int(optional.min()) - 1)
    incumbent.raise_rejection_bound(lost)
    incumbent.raise_bound(_objective(instance, routes, necks, instance.rejection_cost == 0))


def _objective(
    instance: Instance, routes: Routes, necks: list[Bottleneck], running: NDArray[np.bool_]
) -> int:
    """For schedules that run at least these jobs: the worst bottleneck, and other jobs at their soonest."""
    weight = np.where(running, instance.weight, 0)
    crowded = [neck for neck in (neck.only(weight > 0) for neck in necks) if len(neck.jobs)]
    if not instance.is_flow:
        crowded = [
            neck for neck in crowded if neck.load >= crowded[0].load or neck.machines == crowded[0].machines
        ]
    if instance.objective is Objective.MAKESPAN:
        return max([int((weight * routes.soonest).max()), *(_makespan(instance, neck) for neck in crowded)])
    due = instance.due if instance.objective is Objective.WEIGHTED_TARDINESS else np.zeros_like(weight)
    alone = weight * np.maximum(routes.soonest - due, 0)
    extras = (_weighted_sum(instance, neck, due[neck.jobs]) - int(alone[neck.jobs].sum()) for neck in crowded)
    return int(alone.sum()) + max([0, *extras])


def _conflict(instance: Instance, necks: list[Bottleneck]) -> Ints | None:
    mandatory = instance.rejection_cost == 0
    hurried = (neck.only(mandatory & (instance.deadline < NEVER)) for neck in necks)
    found = (fluid.overload(instance, neck) for neck in hurried if len(neck.jobs))
    return min((jobs for jobs in found if jobs is not None), key=len, default=None)


def _makespan(instance: Instance, neck: Bottleneck) -> int:
    packing = _packing(instance, neck)
    return max(fluid.makespan_bound(neck), packing.makespan_bound() + int(neck.tail.min()) if packing else 0)


def _weighted_sum(instance: Instance, neck: Bottleneck, due: Ints) -> int:
    """Tardiness is at least the end less the due time, for each job that has one."""
    weight = np.where(due < instance.reach, instance.weight[neck.jobs], 0)
    ends = fluid.completion_bound(neck, weight)
    if packing := _packing(instance, neck):
        ends = max(ends, packing.completion_bound(weight) + int(weight @ neck.tail))
    if instance.objective is Objective.WEIGHTED_COMPLETION:
        return ends
    return max(ends - int(weight @ due), fluid.tardiness_bound(neck, weight, due))


def _packing(instance: Instance, neck: Bottleneck) -> Packing | None:
    """Packing ignores arrivals, so it would only repeat itself on a bottleneck that has them."""
    return None if neck.ready.any() else Packing.of(instance, neck)
