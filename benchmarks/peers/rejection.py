"""CP-SAT for two machines with flexible stops and rejection: choose the jobs and pack them into windows.

The model holds only the first objective, the rejection cost. Its packing then runs in the best order.
"""

from dataclasses import replace

from ortools.sat.python.cp_model import IntVar, LinearExpr

from benchmarks.peers.cp_sat import Model
from benchmarks.peers.finds import Budget, Finds
from benchmarks.peers.schedules import from_flexible_windows
from benchmarks.peers.shop import Json, Machine, Shop, Window
from benchmarks.peers.starts import dearest_first


def solve(shop: Shop, budget: Budget) -> Finds:
    model, hint = Model(), dearest_first(shop)
    holds = [
        row
        for machine, windows in zip(shop.machines, hint, strict=True)
        for row in _add_windows(model, shop, machine, windows)
    ]
    places = list(zip(*holds, strict=True))
    for choices in places:
        model.add_at_most_one(choices)
    model.minimize(LinearExpr.weighted_sum([1 - sum(choices) for choices in places], shop.rejection_costs))

    def write(found: list[int]) -> Json:
        chosen = iter(found)
        plan = [[[job for job in shop.jobs if next(chosen)] for _ in windows] for windows in hint]
        return from_flexible_windows(shop, plan)

    # The optimum is of the second objective, which this model does not see.
    return model.run(replace(budget, optimum=None), [choice for row in holds for choice in row], write)


def _add_windows(model: Model, shop: Shop, machine: Machine, hint: list[Window]) -> list[list[IntVar]]:
    """For each window and job, whether the window holds the job."""
    opened = [model.choice(bool(window)) for window in hint]
    holds = [[model.choice(job in window) for job in shop.jobs] for window in hint]
    loads = [LinearExpr.weighted_sum(row, machine.durations) for row in holds]
    for load, is_open in zip(loads, opened, strict=True):
        model.add(load <= machine.uptime * is_open)
    model.add(sum(loads) + machine.stop * (sum(opened) - 1) <= shop.horizon)
    return holds
