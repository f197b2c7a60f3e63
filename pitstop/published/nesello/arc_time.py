"""Section 3: three formulations in which a schedule is a flow through jobs and times."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pitstop.highs import Family, Model, chosen
from pitstop.instance import Floats, Instance, Ints
from pitstop.plan import Plan
from pitstop.published.milp import MOST_COEFFICIENTS, Formulation, Size
from pitstop.published.nesello.network import Network, count_arcs
from pitstop.published.nesello.windows import full_windows, plan_of_links
from pitstop.published.shapes import OneMachine

COEFFICIENTS_PER_ARC = 3


class _Flow(NamedTuple):
    """Copies of the network. Variables are by copy, and then by opening node or arc."""

    opens: Ints
    moves: Ints
    kept: Family  # by copy and node: what enters, less what leaves


def _flow(model: Model, machine: OneMachine, network: Network, copies: int) -> _Flow:
    opens, moves = model.binaries((copies, len(network.opening))), model.binaries((copies, len(network.tail)))
    once = model.require("each job runs once", machine.job_count, equal=1)
    once.add_at(network.job[network.opening], opens).add_at(network.job[network.head], moves)
    kept, copy = (
        model.require("flow is kept", (copies, len(network.job)), equal=0),
        np.arange(copies)[:, None],
    )
    kept.add_at((copy, network.opening), opens).add_at((copy, network.head), moves).add_at(
        (copy, network.tail), moves, -1
    )
    return _Flow(opens, moves, kept)


def _leaving(model: Model, flow: _Flow, nodes: Ints, cost: ArrayLike = 0, where: ArrayLike = True) -> Ints:
    """Arcs out of some nodes, by copy and node."""
    copies = len(flow.opens)
    arcs = model.binaries((copies, len(nodes)), cost=cost, where=where)
    flow.kept.add_at((np.arange(copies)[:, None], nodes), arcs, -1)
    return arcs


def _formulation(
    instance: Instance, model: Model, network: Network, flow: _Flow, finishes: Ints
) -> Formulation:
    """`finishes` is by closing node: the arcs that end the last window."""

    def plan(solution: Floats) -> Plan:
        stop, used = instance.job_count, chosen(solution, flow.moves).any(axis=0)
        following = np.full(stop, stop)
        following[network.job[network.tail[used]]] = network.job[network.head[used]]
        firsts = network.job[network.opening[chosen(solution, flow.opens).any(axis=0)]]
        earlier = np.append(np.arange(stop), np.full(len(firsts), stop))
        last_job = int(network.job[network.closing[chosen(solution, finishes).argmax()]])
        return plan_of_links(instance, earlier, np.append(following, firsts), last_job)

    # On these networks presolve takes several times as long as the search.
    return Formulation(model, plan, {"presolve": "off"})


def whole_horizon(instance: Instance, windows: int) -> Formulation:
    """ATF: one path through all of time, which idles up to each stop and passes through it."""
    machine, model = OneMachine.of(instance), Model()
    network = Network.of(machine)
    flow, closing = _flow(model, machine, network, windows), network.closing
    is_last = (np.arange(windows) == windows - 1)[:, None]
    finishes = _leaving(model, flow, closing, (windows - 1) * machine.period + network.end[closing], is_last)[
        -1
    ]
    # A job idles from one of its nodes to the next, and is cleared from the last that leaves room for that.
    has_later = np.diff(network.job[closing], append=-1) == 0
    idles = _leaving(model, flow, closing[has_later])
    flow.kept.add_at((np.arange(windows)[:, None], closing[has_later] + 1), idles)
    clears = _leaving(model, flow, closing[~has_later], where=~is_last)[:-1]
    model.require("the path starts", equal=1).add(flow.opens[0])
    model.require("each stop is made", windows - 1, equal=1).add(clears)
    model.require("and the path goes on", windows - 1, equal=0).add(flow.opens[1:]).add(clears, -1)
    model.require("the path ends", equal=1).add(finishes)
    return _formulation(instance, model, network, flow, finishes)


def window_by_window(instance: Instance, windows: int) -> Formulation:
    """ATF-M: a path through each window's own network."""
    machine = OneMachine.of(instance)
    model, network = Model(offset=(windows - 1) * machine.period), Network.of(machine)
    flow, is_last = _flow(model, machine, network, windows), (np.arange(windows) == windows - 1)[:, None]
    closes = _leaving(model, flow, network.closing, is_last * network.end[network.closing])
    model.require("each window opens", windows, equal=1).add(flow.opens)
    model.require("each window closes", windows, equal=1).add(closes)
    return _formulation(instance, model, network, flow, closes[-1])


def one_window(instance: Instance, windows: int | None) -> Formulation:
    """ATF-P: a path for every window through one network. Only the last one's end has a cost."""
    machine, model = OneMachine.of(instance), Model()
    network, full = Network.of(machine), full_windows(model, machine, windows)
    flow = _flow(model, machine, network, 1)
    closes = _leaving(model, flow, network.closing)
    finishes = _leaving(model, flow, network.closing, network.end[network.closing])[0]
    model.require("each window opens", equal=1).add(flow.opens).add(full, -1)
    model.require("the full windows close", equal=0).add(closes).add(full, -1)
    model.require("the last window closes", equal=1).add(finishes)
    return _formulation(instance, model, network, flow, finishes)


def size(instance: Instance, copies: int = 1) -> Size:
    machine, per_arc = OneMachine.of(instance), COEFFICIENTS_PER_ARC * copies
    return Size(
        per_arc * count_arcs(machine, MOST_COEFFICIENTS // per_arc), instance.job_count * machine.period
    )
