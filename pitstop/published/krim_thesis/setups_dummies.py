"""Section 4.4.2: a MILP in which the stops are jobs whose times are given."""

import numpy as np

from pitstop.highs import Model
from pitstop.incumbent import Incumbent
from pitstop.instance import Floats, Instance
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.published.krim_thesis import CHAPTER_4
from pitstop.published.krim_thesis.sequencing import ordering, shortest_gaps
from pitstop.published.milp import Formulation, Size, by_end, milp_method, minimise_or_refute
from pitstop.published.packing import grouped
from pitstop.published.shapes import OneMachine


def formulate(instance: Instance) -> Formulation:
    machine, model = OneMachine.of(instance), Model()
    jobs, windows = machine.job_count, machine.most_windows()
    # The jobs come first. The first stop ends at time 0, and the last one is behind every job.
    stop_ends, horizon = machine.period * np.arange(windows + 1), machine.period * windows
    count = jobs + len(stop_ends)
    row = np.minimum(np.arange(count), jobs)
    is_stop, length = row == jobs, np.append(machine.duration, machine.stop)[row]
    setup, gap = machine.setup_table()[np.ix_(row, row)], shortest_gaps(machine)[np.ix_(row, row)]

    end = np.append(
        model.variables(jobs, cost=machine.weight, lower=machine.duration, upper=horizon - machine.stop),
        model.variables(len(stop_ends), lower=stop_ends, upper=stop_ends),
    )
    ahead, position = ordering(model, count)
    known = np.triu(is_stop[:, None] & is_stop, 1)
    known[jobs, :jobs] = known[:jobs, -1] = True
    model.require("the stops are in order", (count, count), equal=1, where=known).add(ahead)

    pairs = ~np.eye(count, dtype=bool)
    slack = horizon + gap + length
    apart = model.require("one follows the other", pairs.shape, lower=gap + length - slack, where=pairs)
    apart.add(end[None]).add(end[:, None], -1).add(ahead, -slack)

    # The factor 2 - (difference of positions) is 1 for direct neighbours, and at most 0 otherwise.
    rest = setup - gap
    slack = slack + rest * (count + 1)
    direct = model.require(
        "neighbours take their setup", pairs.shape, lower=gap + length + 2 * rest - slack, where=rest > 0
    )
    direct.add(end[None]).add(end[:, None], -1).add(ahead, -slack).add(position[None], rest).add(
        position[:, None], -rest
    )

    def plan(solution: Floats) -> Plan:
        stops_ahead = np.rint(solution[ahead[jobs:, :jobs]]).sum(axis=0).astype(np.int64)
        return Plan.from_windows(instance, [grouped(by_end(solution, end[:jobs]), stops_ahead)])

    return Formulation(model, plan)


def task(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    minimise_or_refute(formulate(instance), instance, incumbent, settings)


def size(instance: Instance) -> Size:
    machine = OneMachine.of(instance)
    windows = machine.most_windows()
    return Size(10 * (machine.job_count + windows + 1) ** 2, windows * machine.period)


METHODS = (
    milp_method(
        CHAPTER_4,
        "milp-setups-dummies",
        "MILP that orders the jobs and the stops alike, pair by pair.",
        task,
        size,
    ),
)
