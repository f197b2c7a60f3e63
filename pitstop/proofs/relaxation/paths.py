"""Puts a prize on each job, and lets every machine choose for itself what to run and when.

A schedule runs each job once, so prizes paid out and charged back cancel. The machines' cheapest paths plus
the charges are therefore a bound, whatever the prizes.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import Ints
from pitstop.proofs.capacity import Floats
from pitstop.proofs.relaxation.ascent import Probe
from pitstop.proofs.relaxation.network import Network
from pitstop.proofs.relaxation.prices import Tariff, falling
from pitstop.proofs.relaxation.question import Question
from pitstop.proofs.relaxation.sizing import Lane
import os

@dataclass(frozen=True, eq=False)
class Paths:
    """A point holds the prizes, and then each network's prices times `unit`."""

    question: Question
    lanes: list[Lane]
    networks: list[Network]
    ceiling: Floats  # by job: the highest prize that is of use
    unit: float
    scratch: Floats
    control: Ints

    @classmethod
    def of(cls, question: Question, lanes: list[Lane], control: Ints) -> Self:
        networks = [Network.of(question, lane.machine, lane.batches, lane.grain, lane.detail) for lane in lanes]
        ceiling = question.forfeit.copy()
        for lane in lanes:
            ceiling[lane.left_out] = 0
        unit = float(question.stage.size[question.stage.visits].mean()) * float(os.environ.get("UN", 1))
        scratch = np.zeros(max(network.scratch_size for network in networks))
        return cls(question, lanes, networks, ceiling, unit, scratch, control)

    def start(self, tariff: Tariff, point: Floats) -> Floats:
        """What jobs pay under the tariff, and its prices at the end of each period."""
        parts = [tariff.choices(point)[1]]
        for lane, network in zip(self.lanes, self.networks, strict=True):
            prices = tariff.prices(point)[self.question.stage.machines.index(lane.machine)]
            parts.append(np.interp(network.checkpoints, tariff.checkpoints, prices) * self.unit * float(os.environ.get("IP", 1)))
        return np.concatenate(parts)

    def probe(self, point: Floats) -> Probe:
        prize, *prices = self._parts(point)
        value, demand = self.question.settle(prize)
        demand[prize >= self.ceiling] = 0
        magnitude, slopes = float(prize.sum()), [demand]
        for lane, network, scaled in zip(self.lanes, self.networks, prices, strict=True):
            price = scaled / self.unit
            cost, runs, work = network.cheapest_path(prize, price, self.scratch, self.control)
            rent = float((price * network.room).sum())
            value += lane.copies * (cost - rent)
            magnitude += lane.copies * (rent + float((runs * prize).sum()))
            demand -= lane.copies * runs
            slopes.append(lane.copies * (work - network.room) / self.unit)
        return Probe(value, magnitude, np.concatenate(slopes))

    def project(self, point: Floats) -> Floats:
        prize, *prices = self._parts(point)
        return np.concatenate([np.clip(prize, 0, self.ceiling), *map(falling, prices)])

    def _parts(self, point: Floats) -> list[Floats]:
        parts, at = [point[: len(self.ceiling)]], len(self.ceiling)
        for network in self.networks:
            parts.append(point[at : (at := at + len(network.room))])
        return parts
