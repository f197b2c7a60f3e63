"""Puts a price on each machine's time, and lets every job choose for itself where and when to run.

The work done by any checkpoint is at most the capacity until then. Charging a toll on that work in place of
enforcing the limit gives a bound, whatever the tolls. No grid of ticks is needed.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import Floats, Instance, Ints
from pitstop.proofs.capacity import sorted_union, working_capacity
from pitstop.proofs.relaxation.ascent import Probe
from pitstop.proofs.relaxation.question import Question

MOST_CHECKPOINTS = 100
MOST_TOLLS = 300
MOST_CHOICES = 2_000_000


@dataclass(frozen=True, eq=False)
class Tariff:
    """A point holds a toll by machine and checkpoint, in one row."""

    question: Question
    checkpoints: Ints
    room: Floats  # by machine and period
    size: Floats  # by job and machine
    cost: Floats  # by job, machine and the period in which it ends
    pay: Floats  # scratch of the same shape

    @classmethod
    def of(cls, question: Question) -> Self:
        stage, instance = question.stage, question.stage.instance
        machines, checkpoints = list(stage.machines), _checkpoints(question)
        duration = instance.duration[machines].T
        ends = np.maximum(
            stage.routes.earliest_end[machines].T[..., None], np.append(0, checkpoints[:-1]) + 1
        )
        weight, due, lateness = question.terms[..., None, None]
        cost = np.ascontiguousarray(weight * np.maximum(ends - due, lateness))
        cost[ends > np.minimum(checkpoints, question.deadline[:, None, None])] = np.inf
        cost[duration == 0] = np.inf
        room = np.array(
            [copies * room_by_period(instance, m, checkpoints) for m, copies in stage.machines.items()]
        )
        size = (duration + stage.routes.least_setup[machines].T).astype(float)
        return cls(question, checkpoints, room, size, cost, np.empty_like(cost))

    def start(self) -> Floats:
        """At first time costs a share of all the weight, or else of what the jobs would forfeit."""
        question, stage = self.question, self.question.stage
        price = question.terms[0].sum() / stage.machine_count or question.forfeit.sum() / stage.size.sum()
        return np.full(self.room.size, price / 4 / len(self.checkpoints))

    def prices(self, point: Floats) -> Floats:
        return prices_of(point.reshape(self.room.shape))

    def choices(self, point: Floats) -> tuple[Ints, Floats]:
        """Each job's best machine and period as one index, and what it pays there."""
        np.multiply(self.size[..., None], self.prices(point), out=self.pay)
        pay = np.add(self.pay, self.cost, out=self.pay).reshape(len(self.pay), -1)
        choice = pay.argmin(axis=1)
        return choice, pay[np.arange(len(pay)), choice]

    def probe(self, point: Floats) -> Probe:
        choice, pay = self.choices(point)
        total, share = self.question.settle(pay)
        size = self.size[np.arange(len(pay)), choice // len(self.checkpoints)]
        work = np.bincount(choice, share * size, self.room.size).reshape(self.room.shape)
        rent = float((self.prices(point) * self.room).sum())
        slope = toll_slope(point.reshape(self.room.shape), work - self.room)
        return Probe(point, total - rent, total + rent, slope.ravel())


def prices_of(tolls: Floats) -> Floats:
    """Work in a period pays the tolls of all checkpoints from its end on. A toll's sign is ignored."""
    return np.cumsum(np.abs(tolls)[..., ::-1], axis=-1)[..., ::-1]


def toll_slope(tolls: Floats, excess: Floats) -> Floats:
    """From each period's work beyond its room."""
    return np.asarray(np.copysign(1, tolls) * np.cumsum(excess, axis=-1))


def room_by_period(instance: Instance, machine: int, checkpoints: Ints) -> Floats:
    capacity = working_capacity(instance, instance.machines[machine])
    return np.diff(capacity.work_by(checkpoints), prepend=0).astype(float)


def _checkpoints(question: Question) -> Ints:
    """Evenly spread; or among the deadlines, if it costs nothing to end later."""
    stage, job_count = question.stage, question.stage.instance.job_count
    tolls = min(MOST_TOLLS, MOST_CHOICES // job_count, job_count + 20)
    count = min(MOST_CHECKPOINTS, max(1, tolls // len(stage.machines)))
    if question.terms[0].any():
        times = np.linspace(0, question.horizon, count + 1)[1:-1].astype(np.int64)
    else:
        times = np.sort(question.deadline[stage.visits])[np.arange(1, count) * stage.visits.sum() // count]
    return sorted_union(times[(times > 0) & (times < question.horizon)], np.array([question.horizon]))
