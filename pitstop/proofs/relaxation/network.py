"""A machine's graph on its grid, in the form that C walks."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import Floats, Ints
from pitstop.proofs import _native
from pitstop.proofs.capacity import sorted_union
from pitstop.proofs.relaxation.graph import Graph
from pitstop.proofs.relaxation.grid import Grid
from pitstop.proofs.relaxation.prices import room_by_period
from pitstop.proofs.relaxation.question import Question
from pitstop.proofs.relaxation.sizing import LANES, Blueprint
from pitstop.spans import first_stops

MOST_CHECKPOINTS = 24


@dataclass(frozen=True, eq=False)
class Network:
    """Work has a price in each period, for what the grid cannot see: flexible stops, and the ticks that it
    rounds away. Together they limit the work done by each checkpoint."""

    state_count: int
    cleared: int
    grain: int
    activities: Ints
    arcs: Ints
    barrier: Ints
    figures: tuple[Floats, Floats, Floats]
    checkpoints: Ints
    period: Ints  # by column
    room: Floats  # by period

    @classmethod
    def of(cls, question: Question, blueprint: Blueprint) -> Self:
        instance, machine, grain, detail = (
            question.stage.instance,
            blueprint.machine,
            blueprint.grain,
            blueprint.detail,
        )
        station = instance.machines[machine]
        grid = Grid.of(
            station,
            question.horizon,
            grain,
            bool(detail.families and station.setups and station.setups.resets),
        )
        graph = Graph(question, machine, grid, detail)
        graph.build(blueprint.batches)
        arcs = np.array(graph.arcs, np.int64)
        opened, checkpoints = np.pad(grid.opened(), (0, LANES)), _checkpoints(question, machine, grid)
        time = grid.capacity.time_for(np.maximum(opened, 1)).astype(float)
        return cls(
            graph.state_count,
            graph.cleared,
            grain,
            np.array(list(graph.activities), np.int64),
            arcs[np.argsort(arcs[:, 0], kind="stable")],
            np.pad(grid.barrier(), (0, LANES)),
            (time, np.pad(grid.rooms(), ((0, 0), (0, LANES))), question.terms),
            checkpoints,
            np.searchsorted(grid.capacity.work_by(checkpoints[:-1]), opened + grain - 1),
            room_by_period(instance, machine, checkpoints),
        )

    @property
    def scratch_size(self) -> int:
        return (len(self.barrier) + LANES) * (1 + self.state_count) + len(self.activities) * LANES

    def cheapest_path(
        self, prize: Floats, price: Floats, scratch: Floats, control: Ints
    ) -> tuple[float, Floats, Floats]:
        """Its cost, how often it runs each job, and its work in each period."""
        runs, work = np.zeros(len(prize)), np.zeros(len(self.period))
        cost = _native.cheapest_path(
            self, self.figures, (prize, price[self.period], runs, work), scratch, control
        )
        return cost, runs, np.bincount(self.period, work, len(price)).astype(float)


def _checkpoints(question: Question, machine: int, grid: Grid) -> Ints:
    """Capacity is tightest where a machine that never idles would end a flexible stop."""
    rule, times = question.stage.instance.machines[machine].flexible, np.zeros(0, np.int64)
    if rule and rule.duration:
        count = min(question.horizon // rule.period + 1, 2 * question.stage.instance.job_count)
        times = grid.capacity.time_for(first_stops(rule, count)[:: count // MOST_CHECKPOINTS + 1, 1])
    if grid.grain > 1 and question.terms[0].any() and len(times) < MOST_CHECKPOINTS / 2:
        times = np.append(
            times, np.linspace(0, question.horizon, MOST_CHECKPOINTS // 2)[1:-1].astype(np.int64)
        )
    return sorted_union(times[times < question.horizon], np.array([question.horizon]))
