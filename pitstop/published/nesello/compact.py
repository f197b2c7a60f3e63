"""Section 2: the compact formulation CF of Pacheco et al. 2013, in which a window is a tour from a stop."""

import numpy as np

from pitstop.highs import Model, chosen
from pitstop.instance import Floats, Instance, Ints
from pitstop.plan import Plan
from pitstop.published.milp import Formulation, Size
from pitstop.published.nesello.windows import full_windows, plan_of_links
from pitstop.published.shapes import OneMachine


def formulate(instance: Instance, windows: int | None) -> Formulation:
    machine, model = OneMachine.of(instance), Model()
    count, period, setup = machine.job_count, machine.period, machine.setup_table()
    length = np.append(machine.duration, machine.stop)
    is_job, distinct = np.arange(count + 1) < count, ~np.eye(count + 1, dtype=bool)
    full = full_windows(model, machine, windows)
    # By job and next job, with a stop as the last of each: in the last window, and in the others.
    late = model.binaries(setup.shape, cost=(setup + length) * is_job, where=distinct)
    early = model.binaries(setup.shape, where=distinct)
    is_late = model.variables(count, upper=1)

    for side, (late_links, early_links) in {"out": (late, early), "in": (late.T, early.T)}.items():
        model.require(f"one last window, {side}", equal=1).add(late_links[-1])
        model.require(f"the other windows, {side}", equal=0).add(early_links[-1]).add(full, -1)
        model.require(f"a late job is linked, {side}", count, equal=0).add(late_links[:-1]).add(is_late, -1)
        model.require(f"an early job is linked, {side}", count, equal=1).add(early_links[:-1]).add(is_late)
    model.require("the early windows hold their work", upper=period).add(early, length[:, None] + setup).add(
        full, -period
    )
    model.require("the last window holds its work", upper=period).add(late, length[:, None] + setup)
    _time_jobs(model, machine, np.stack([late, early], axis=-1))

    def plan(solution: Floats) -> Plan:
        earlier, later = np.nonzero(chosen(solution, late) | chosen(solution, early))
        last_job = int(chosen(solution, late[:, -1]).argmax())
        return plan_of_links(instance, earlier, later, last_job)

    return Formulation(model, plan)


def _time_jobs(model: Model, machine: OneMachine, links: Ints) -> None:
    """(8) and (9). An end counts from the start of its window."""
    count, period = machine.job_count, machine.period
    end = model.variables(count, upper=period)
    step, between = (machine.setup_table()[:-1, :-1] + machine.duration)[..., None], links[:-1, :-1]
    timed = model.require(
        "a job ends one step after the last", (count, count), upper=period, where=~np.eye(count, dtype=bool)
    )
    timed.add(end[:, None]).add(end[None], -1).add(between, period + step)
    timed.add(between.swapaxes(0, 1), period - step.swapaxes(0, 1))
    opening, closing = machine.after + machine.duration, machine.before + machine.stop
    model.require("the first is set up", count, lower=0).add(end).add(links[-1, :-1], -opening[:, None])
    model.require("the last is cleared", count, upper=period).add(end).add(links[:-1, -1], closing[:, None])


def size(instance: Instance) -> Size:
    return Size(12 * (instance.job_count + 1) ** 2, instance.job_count * OneMachine.of(instance).period)
