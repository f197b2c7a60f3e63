"""Section 2: a MILP that gives each job a position, and says behind which positions the machine stops."""

import numpy as np

from pitstop.highs import Model
from pitstop.incumbent import Incumbent
from pitstop.instance import Floats, Instance, Ints
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.published.milp import Formulation, Size, milp_method, minimise
from pitstop.published.orders import plan_of
from pitstop.published.shapes import OneMachine
from pitstop.published.zhou import PAPER


def formulate(instance: Instance) -> Formulation:
    machine, model = OneMachine.of(instance), Model()
    count, duration = machine.job_count, machine.duration
    at = model.binaries((count, count))  # by job and position
    length = model.variables(count)
    model.require("a job has one position", count, equal=1).add(at)
    model.require("a position has one job", count, equal=1).add(at.T)
    model.require("a position lasts as its job does", count, equal=0).add(at.T, duration).add(length, -1)

    stops, idle = _fill_windows(model, machine, length)
    latest = machine.period * np.minimum(np.arange(count) + 1, machine.most_windows())
    start = model.variables(count, upper=np.where(np.arange(count) == 0, 0, latest))
    finish = model.variables(count, upper=latest)
    waits = model.require("a position waits for the one before", count - 1, lower=0)
    waits.add(start[1:]).add(finish[:-1], -1).add(idle, -1).add(stops, -machine.stop)
    model.require("a position takes its time", count, lower=0).add(finish).add(start, -1).add(length, -1)

    end = model.variables(count, cost=machine.weight, lower=duration)
    linked = model.require("a job ends with its position", at.shape, lower=-latest)
    linked.add(end[:, None]).add(finish[None], -1).add(at, -latest)

    def plan(solution: Floats) -> Plan:
        return plan_of(instance, np.argsort(solution[at].argmax(axis=1)))

    return Formulation(model, plan)


def _fill_windows(model: Model, machine: OneMachine, length: Ints) -> tuple[Ints, Ints]:
    """Whether the machine stops behind each position but the last, and the idle time ahead of that stop."""
    count, uptime = machine.job_count - 1, machine.uptime
    stops, idle = model.binaries(count), model.variables(count)
    load = model.variables(count + 1, upper=uptime)
    model.require("the first window starts empty", equal=0).add(load[0]).add(length[0], -1)
    grows = model.require("without a stop the load grows", count, lower=0)
    grows.add(load[1:]).add(load[:-1], -1).add(length[1:], -1).add(stops, uptime)
    # Not in the paper. Without it a load can be overstated, which hides the idle time ahead of a stop.
    exact = model.require("by no more than the job", count, upper=0)
    exact.add(load[1:]).add(load[:-1], -1).add(length[1:], -1)
    model.require("a load holds its last job", count, lower=0).add(load[1:]).add(length[1:], -1)
    anew = model.require("behind a stop it holds no more", count, upper=uptime)
    anew.add(load[1:]).add(length[1:], -1).add(stops, uptime)
    model.require("only a stop brings idle time", count, upper=0).add(idle).add(stops, -uptime)
    model.require("idle time fills the window", count, lower=0).add(idle).add(load[:-1]).add(stops, -uptime)
    return stops, idle


def task(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    minimise(formulate(instance), instance, incumbent, settings)


def size(instance: Instance) -> Size:
    machine = OneMachine.of(instance)
    return Size(6 * machine.job_count**2 + 25 * machine.job_count, machine.most_windows() * machine.period)


METHODS = (milp_method(PAPER, "milp-position", "MILP with a position for each job.", task, size),)
