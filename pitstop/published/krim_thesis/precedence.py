"""Section 3.6.1: a MILP that gives each job a window, and each pair of jobs an order."""

import numpy as np

from pitstop.highs import Model
from pitstop.incumbent import Incumbent
from pitstop.instance import Floats, Instance
from pitstop.method import Parameter, Settings
from pitstop.plan import Plan
from pitstop.published.krim_thesis import CHAPTER_3
from pitstop.published.milp import Formulation, Size, by_end, keep_apart, milp_method, minimise
from pitstop.published.packing import grouped
from pitstop.published.shapes import OneMachine

RELAX_ORDER = Parameter(
    "relax_order", "1 lets the order variables be fractions, for the bound LB_RP.", 0, most=1
)


def formulate(instance: Instance, relax_order: bool) -> Formulation:
    machine, model = OneMachine.of(instance), Model()
    count, windows, duration = machine.job_count, machine.most_windows(), machine.duration
    horizon = windows * machine.period
    end = model.variables(count, cost=machine.weight, upper=horizon)
    within = model.binaries((count, windows))

    model.require("a window holds its jobs", windows, upper=machine.uptime).add(within.T, duration)
    model.require("a job has one window", count, equal=1).add(within)
    opened = model.require("a job waits for its window", (count, windows), lower=duration[:, None])
    opened.add(end[:, None]).add(within, -machine.period * np.arange(windows))
    keep_apart(model, end, duration, horizon, whole=not relax_order)

    def plan(solution: Floats) -> Plan:
        # Nothing keeps an end inside its window, but packing each window from its start delays no job.
        return Plan.from_windows(instance, [grouped(by_end(solution, end), solution[within].argmax(axis=1))])

    return Formulation(model, plan)


def task(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    minimise(formulate(instance, bool(settings.parameters["relax_order"])), instance, incumbent, settings)


def size(instance: Instance) -> Size:
    machine = OneMachine.of(instance)
    count, windows = machine.job_count, machine.most_windows()
    return Size(3 * count**2 + 4 * count * windows, windows * machine.period)


METHODS = (
    milp_method(
        CHAPTER_3,
        "milp-precedence",
        "MILP with a window for each job and an order for each pair.",
        task,
        size,
        RELAX_ORDER,
    ),
)
