"""Section 4.4.1: a MILP with setups that gives each job a window, and each pair of jobs an order."""

import numpy as np
from numpy.typing import ArrayLike

from pitstop.highs import Family, Model
from pitstop.incumbent import Incumbent
from pitstop.instance import Floats, Instance, Ints
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.published.krim_thesis import CHAPTER_4
from pitstop.published.krim_thesis.precedence import RELAX_ORDER
from pitstop.published.krim_thesis.sequencing import ordering, shortest_gaps
from pitstop.published.milp import Formulation, Size, by_end, milp_method, minimise_or_refute
from pitstop.published.packing import grouped
from pitstop.published.shapes import OneMachine


class _Batches:
    """Pairs are by earlier and later job. Between them lie `steps` positions and `stops` stops."""

    def __init__(self, machine: OneMachine, relax_order: bool) -> None:
        self.machine, self.model = machine, Model()
        self.count, self.windows = machine.job_count, machine.most_windows()
        self.horizon = self.windows * machine.period
        self.gap = shortest_gaps(machine)
        self.end = self.model.variables(self.count, cost=machine.weight, upper=self.horizon)
        self.within = self.model.binaries((self.count, self.windows))
        self.window = self.model.variables(self.count, upper=self.windows - 1)
        self.ahead, self.position = ordering(self.model, self.count, whole=not relax_order)

    def keep_in_windows(self) -> None:
        machine, model, numbers = self.machine, self.model, np.arange(self.windows)
        model.require("a job has one window", self.count, equal=1).add(self.within)
        model.require("its number", self.count, equal=0).add(self.within, numbers[None]).add(self.window, -1)
        earliest, latest = self.gap[-1, :-1] + machine.duration, machine.uptime - self.gap[:-1, -1]
        inside = model.require("a job lies in its window", self.count, lower=earliest, upper=latest)
        inside.add(self.end).add(self.window, -machine.period)

    def charge_changeovers(self) -> None:
        """(4.5). The factor 2 - steps is 1 for direct neighbours, and at most 0 otherwise."""
        machine, gap = self.machine, self.gap[:-1, :-1]
        changeover = machine.setup_table()[:-1, :-1]
        # A stop between neighbours lifts their changeover. That matters only where it is the longer one.
        lifted = np.maximum(changeover - (machine.before[:, None] + machine.stop + machine.after), 0)
        apart = self._if_ahead("one follows the other", machine.duration + gap, depth=self.horizon)
        direct = self._if_ahead(
            "neighbours take their changeover",
            machine.duration + 2 * changeover,
            depth=self.horizon,
            per_step=changeover,
            per_stop=lifted,
            where=changeover > gap,
        )
        for family in (apart, direct):
            family.add(self.end[None]).add(self.end[:, None], -1)

    def charge_edges(self) -> None:
        """What is left of the setups beside a stop.

        Where no window is empty, 1 - steps + stops is 1 only if a stop follows the earlier job and
        precedes the later one, and at most 0 otherwise.
        """
        machine, model, period = self.machine, self.model, self.machine.period
        opening, closing = machine.after + machine.duration, machine.before - machine.uptime
        rest = machine.after - self.gap[-1, :-1]
        first = model.require("the first job is set up", self.count, lower=opening, where=rest > 0)
        first.add(self.end).add(self.window, -period).add(self.position, rest)
        opens = self._if_ahead(
            "a job behind a stop is set up", opening, per_step=rest, per_stop=-rest, where=rest > 0
        )
        opens.add(self.end[None]).add(self.window[None], -period)

        rest = machine.before - self.gap[:-1, -1]
        last = model.require(
            "the last job is cleared", self.count, lower=closing - rest * (self.count - 1), where=rest > 0
        )
        last.add(self.end, -1).add(self.window, period).add(self.position, -rest)
        rest = rest[:, None]
        closes = self._if_ahead(
            "a job ahead of a stop is cleared",
            closing[:, None],
            depth=period,
            per_step=rest,
            per_stop=-rest,
            where=rest > 0,
        )
        closes.add(self.end[:, None], -1).add(self.window[:, None], period)

    def _if_ahead(
        self,
        name: str,
        least: Ints,
        *,
        depth: int = 0,
        per_step: Ints | int = 0,
        per_stop: Ints | int = 0,
        where: ArrayLike = True,
    ) -> Family:
        """Terms + per_step * steps + per_stop * stops >= least, for pairs in that order.

        The caller adds the terms, which are never below -depth.
        """
        shape = (self.count, self.count)
        slack = least + depth + per_step * self.count + np.abs(per_stop) * self.windows
        pairs = np.logical_and(where, ~np.eye(self.count, dtype=bool))
        family = self.model.require(name, shape, lower=least - slack, where=pairs).add(self.ahead, -slack)
        family.add(self.position[None], per_step).add(self.position[:, None], -per_step)
        return family.add(self.window[None], per_stop).add(self.window[:, None], -per_stop)


def formulate(instance: Instance, relax_order: bool) -> Formulation:
    batches = _Batches(OneMachine.of(instance), relax_order)
    batches.keep_in_windows()
    batches.charge_changeovers()
    batches.charge_edges()

    def plan(solution: Floats) -> Plan:
        window_of = solution[batches.within].argmax(axis=1)
        return Plan.from_windows(instance, [grouped(by_end(solution, batches.end), window_of)])

    return Formulation(batches.model, plan)


def task(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    relax_order = bool(settings.parameters["relax_order"])
    minimise_or_refute(formulate(instance, relax_order), instance, incumbent, settings)


def size(instance: Instance) -> Size:
    machine = OneMachine.of(instance)
    return Size(20 * machine.job_count**2, machine.most_windows() * machine.period)


METHODS = (
    milp_method(
        CHAPTER_4,
        "milp-setups-batches",
        "MILP with setups, a window for each job and an order for each pair.",
        task,
        size,
        RELAX_ORDER,
    ),
)
