"""Puts a prize on each job, and lets every machine choose for itself what to run and when.

A schedule runs each job once, so the prizes paid out and charged back cancel. The machines' cheapest paths
plus the charges are therefore a bound, whatever the prizes.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pitstop.instance import Floats, Ints
from pitstop.proofs.relaxation.ascent import Probe
from pitstop.proofs.relaxation.network import Network
from pitstop.proofs.relaxation.prices import Tariff, prices_of, toll_slope
from pitstop.proofs.relaxation.question import Question
from pitstop.proofs.relaxation.sizing import Blueprint

# A toll counts for so many typical jobs, which puts it on the scale of the prizes.
JOBS_PER_TOLL = 5


@dataclass(frozen=True, eq=False)
class Paths:
    """A point holds the prizes, and then each network's tolls times `unit`."""

    question: Question
    networks: dict[int, Network]  # by machine
    placed: NDArray[np.bool_]  # by job; the others cost what they would if they ran alone
    unit: float
    scratch: Floats
    control: Ints

    @classmethod
    def of(cls, question: Question, blueprints: list[Blueprint], control: Ints) -> Self:
        networks = {
            blueprint.machine: Network.of(question, blueprint)
            for blueprint in blueprints
            if blueprint.batches
        }
        placed = question.stage.visits.copy()
        for blueprint in blueprints:
            placed[blueprint.left_out] = False
        unit = JOBS_PER_TOLL * float(question.stage.size[question.stage.visits].mean())
        scratch = np.zeros(max((network.scratch_size for network in networks.values()), default=0))
        return cls(question, networks, placed, unit, scratch, control)

    def start(self, tariff: Tariff, point: Floats) -> Floats:
        """What jobs pay under the tariff, and its prices at the end of each period."""
        if not self.question.terms[0].any() and tariff.probe(point).bound <= 0:
            # Its prices have sunk to nothing, where every slope is lost.
            return np.concatenate(
                [self._by_size(), *(np.zeros(len(each.room)) for each in self.networks.values())]
            )
        parts = [np.minimum(tariff.choices(point)[1], self.question.forfeit)]
        for machine, prices in zip(self.question.stage.machines, tariff.prices(point), strict=True):
            if network := self.networks.get(machine):
                ending = np.interp(network.checkpoints, tariff.checkpoints, prices)
                parts.append(-np.diff(ending, append=0) * self.unit)
        return np.concatenate(parts)

    def _by_size(self) -> Floats:
        size, forfeit = self.question.stage.size, self.question.forfeit
        rate = (forfeit / np.maximum(size, 1)).min(where=forfeit > 0, initial=forfeit.max())
        return np.asarray(np.minimum(0.99 * rate * size, forfeit))

    def probe(self, point: Floats) -> Probe:
        weight, _, lateness = self.question.terms
        prize = np.where(self.placed, point[: len(weight)], weight * lateness)
        value, demand = self.question.settle(prize)
        magnitude, slopes, at = float(np.abs(prize).sum()), [], len(prize)
        for machine, network in self.networks.items():
            tolls = point[at : (at := at + len(network.room))] / self.unit
            price, copies = prices_of(tolls), self.question.stage.machines[machine]
            cost, runs, work = network.cheapest_path(prize, price, self.scratch, self.control)
            rent = float((price * network.room).sum())
            value += copies * (cost - rent)
            magnitude += copies * (rent + float((runs * np.abs(prize)).sum()))
            demand -= copies * runs
            slopes.append(copies * toll_slope(tolls, work - network.room) / self.unit)
        return Probe(point, value, magnitude, np.concatenate([demand * self.placed, *slopes]))
