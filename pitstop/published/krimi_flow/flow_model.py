"""Section 3: a MILP with a window for each job and an order for each pair, on each machine separately."""

import numpy as np

from pitstop.highs import Model
from pitstop.incumbent import Incumbent
from pitstop.instance import Floats, Instance, Ints
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.published import _native
from pitstop.published.krimi_flow import PAPER
from pitstop.published.krimi_flow.flow_search import johnson
from pitstop.published.milp import Formulation, Size, by_end, keep_apart, milp_method, minimise
from pitstop.published.orders import plan_of
from pitstop.published.shapes import OneMachine


def _windows(instance: Instance) -> int:
    """Enough for Johnson's order, and so for a best schedule."""
    return -(-_native.order_cost(instance, johnson(instance)) // OneMachine.of(instance).period)


def formulate(instance: Instance) -> Formulation:
    model, count, windows = Model(), instance.job_count, _windows(instance)
    makespan = model.variables(cost=1)
    ends = [
        _schedule_machine(model, OneMachine.of(instance, number), windows, f" on {number}")
        for number in range(2)
    ]
    model.require("the makespan is the last end", count, lower=0).add(makespan).add(ends[1], -1)
    model.require("a job moves on when it is done", count, lower=instance.duration[1]).add(ends[1]).add(
        ends[0], -1
    )

    def plan(solution: Floats) -> Plan:
        return Plan.from_orders(by_end(solution, end).tolist() for end in ends)

    return Formulation(model, plan)


def _schedule_machine(model: Model, machine: OneMachine, windows: int, name: str) -> Ints:
    count, horizon = machine.job_count, windows * machine.period
    opening = machine.period * np.arange(windows)
    end, within = model.variables(count, upper=horizon), model.binaries((count, windows))
    keep_apart(model, end, machine.duration, horizon, name=name)
    model.require(f"a job has one window{name}", count, equal=1).add(within)
    model.require(f"a window holds its jobs{name}", windows, upper=machine.uptime).add(
        within.T, machine.duration
    )
    starts = model.require(f"a job starts in its window{name}", within.shape, lower=machine.duration[:, None])
    starts.add(end[:, None]).add(within, -opening)
    ends = model.require(f"and ends in it{name}", within.shape, upper=horizon)
    ends.add(end[:, None]).add(within, horizon - opening - machine.uptime)
    return end


def task(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    minimise(formulate(instance), instance, incumbent, settings)


def size(instance: Instance) -> Size:
    count, windows = instance.job_count, _windows(instance)
    return Size(6 * count**2 + 12 * count * windows, windows * OneMachine.of(instance).period)


METHODS = (
    milp_method(
        PAPER,
        "milp-flow",
        "MILP with windows and pairwise orders on each machine; the two orders may differ.",
        task,
        size,
        fallback=lambda instance: plan_of(instance, johnson(instance)),
    ),
)
