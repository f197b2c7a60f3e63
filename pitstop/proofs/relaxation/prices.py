"""Puts a price on each machine's time, and lets every job choose for itself where and when to run.

The work done by any checkpoint is at most the capacity until then. Charging for that in place of enforcing it
gives prices that fall with time, and any such prices give a bound. No grid of ticks is needed.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import Instance, Ints
from pitstop.proofs.capacity import Capacity, Floats, merged, open_spans, working_spans
from pitstop.proofs.relaxation.ascent import Probe
from pitstop.proofs.relaxation.question import Question

MOST_CHECKPOINTS = 128
MOST_CHOICES = 4_000_000


@dataclass(frozen=True, eq=False)
class Tariff:
    """Prices by machine of the stage and period. A point holds them times `unit`, in one row."""

    question: Question
    checkpoints: Ints
    room: Floats  # by machine and period
    size: Floats  # by job and machine
    cost: Floats  # by job, machine and the period in which it ends
    unit: float

    @classmethod
    def of(cls, question: Question) -> Self:
        stage, instance = question.stage, question.stage.instance
        machines = list(stage.machines)
        count = min(MOST_CHECKPOINTS, max(1, MOST_CHOICES // (instance.job_count * len(machines))))
        checkpoints = merged(np.linspace(0, question.horizon, count + 1)[1:-1].astype(np.int64), np.array([question.horizon]))
        duration = instance.duration[machines].T
        ends = np.maximum(stage.routes.earliest_end[machines].T[:, :, None], np.append(0, checkpoints[:-1]) + 1)
        weight, due, lateness = question.terms[:, :, None, None]
        cost = weight * np.maximum(ends - due, lateness)
        cost[(ends > np.minimum(checkpoints, question.deadline[:, None, None])) | (duration == 0)[:, :, None]] = np.inf
        room = np.array([room_by_period(instance, machine, checkpoints) for machine in machines])
        size = (duration + stage.routes.least_setup[machines].T).astype(float)
        return cls(question, checkpoints, room, size, cost, float(stage.size[stage.visits].mean()))

    def start(self) -> Floats:
        """As if all the weight were waiting at first, and went down evenly."""
        weight = self.question.terms[0].sum() / len(self.room)
        return np.tile(np.linspace(weight, 0, self.room.shape[1]) * self.unit / 4, len(self.room))

    def prices(self, point: Floats) -> Floats:
        return point.reshape(self.room.shape) / self.unit

    def choices(self, point: Floats) -> tuple[Ints, Floats]:
        """Each job's best machine and period as one index, and what it pays there."""
        pay = self.size[:, :, None] * self.prices(point)
        pay += self.cost
        choice = pay.reshape(len(pay), -1).argmin(axis=1)
        return choice, pay.reshape(len(pay), -1)[np.arange(len(pay)), choice]

    def probe(self, point: Floats) -> Probe:
        choice, pay = self.choices(point)
        total, share = self.question.settle(pay)
        size = self.size[np.arange(len(pay)), choice // self.room.shape[1]]
        work = np.bincount(choice, share * size, self.room.size)
        rent = float((self.prices(point) * self.room).sum())
        return Probe(total - rent, total + rent, (work - self.room.ravel()) / self.unit)

    def project(self, point: Floats) -> Floats:
        return np.concatenate([falling(row) for row in point.reshape(self.room.shape)])


def room_by_period(instance: Instance, machine: int, checkpoints: Ints) -> Floats:
    station = instance.machines[machine]
    capacity = Capacity.of([working_spans(instance, station, open_spans(instance, station))])
    return np.diff(capacity.work_by(checkpoints), prepend=0).astype(float)


def falling(prices: Floats) -> Floats:
    """The nearest prices that never rise and are not negative, by pooling neighbours that are out of order."""
    means: list[float] = []
    counts: list[int] = []
    for mean in prices.tolist():
        count = 1
        while means and means[-1] < mean:
            earlier = counts.pop()
            mean, count = (means.pop() * earlier + mean * count) / (earlier + count), earlier + count
        means.append(mean)
        counts.append(count)
    return np.maximum(np.repeat(means, counts), 0)
