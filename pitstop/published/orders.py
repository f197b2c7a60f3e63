"""What the papers' local searches share: one order of all jobs, and the moves on it."""

import random
from collections.abc import Callable, Iterable
from contextlib import suppress
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Ints
from pitstop.method import Settings, Task
from pitstop.plan import Plan
from pitstop.published import _native
from pitstop.published.iterations import Iterations, SearchEndedError


class Move(IntEnum):
    """C searches the first four (`native/orders.h`). The others only shake."""

    SWAP = 0
    DISTANT_SWAP = 1  # of jobs that are not neighbours
    INSERTION = 2
    REVERSAL = 3  # 2-opt
    ADJACENT_SWAP = 4
    THREE_OPT = 5


class Order(NamedTuple):
    jobs: Ints
    cost: int  # NEVER if the jobs cannot run in this order


def plan_of(instance: Instance, jobs: Ints) -> Plan:
    """The same order on every machine."""
    return Plan.from_orders([jobs.tolist()] * instance.machine_count)


class OrderSearch:
    """Prices orders and moves between them. Each order that beats those before it goes to the incumbent."""

    def __init__(self, instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        self.instance, self.incumbent = instance, incumbent
        self.parameters = {name: int(value) for name, value in settings.parameters.items()}
        self.random = random.Random(settings.seed)
        self._iterations = Iterations(incumbent, settings)
        self._best_cost = NEVER

    def priced(self, jobs: Ints | list[int]) -> Order:
        jobs = np.array(jobs, np.int64)
        return self._noted(Order(jobs, _native.order_cost(self.instance, jobs)))

    def best_neighbour(self, order: Order, move: Move, *, even_if_worse: bool = False) -> Order:
        """The order itself if no neighbour will do. Raises SearchEndedError when it is time to stop."""
        self._iterations.check()
        jobs, ceiling = order.jobs.copy(), NEVER if even_if_worse else order.cost
        cost = _native.move_to_best_neighbour(self.instance, self.incumbent.control, jobs, move, ceiling)
        found = self._noted(Order(jobs, cost)) if cost < ceiling else order
        self._iterations.spend(1)
        return found

    def descend(self, order: Order, move: Move) -> Order:
        """Best improvement, down to a local optimum."""
        while (neighbour := self.best_neighbour(order, move)).cost < order.cost:
            order = neighbour
        return order

    def shaken(self, order: Order, move: Move) -> Order:
        return self.priced(random_neighbour(order.jobs.tolist(), move, self.random))

    def _noted(self, order: Order) -> Order:
        if order.cost < self._best_cost:
            self._best_cost = order.cost
            self.incumbent.offer(plan_of(self.instance, order.jobs).timetable(self.instance))
        return order


def cheapest(orders: Iterable[Order]) -> Order:
    """The first of those that cost least."""
    return min(orders, key=lambda order: order.cost)


def searching(search: Callable[[OrderSearch], object]) -> Task:
    def run(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        with suppress(SearchEndedError):
            search(OrderSearch(instance, incumbent, settings))

    return run


def random_neighbour(jobs: list[int], move: Move, chance: random.Random) -> list[int]:
    """The jobs as they are if they are too few for the move."""
    count, apart = len(jobs), int(move is Move.DISTANT_SWAP)
    if count < 2 + apart:
        return jobs
    if move is Move.THREE_OPT:
        return _reconnected(jobs, chance)
    jobs = jobs.copy()
    one, other = chance.sample(range(count - apart), 2)
    first, last = min(one, other), max(one, other) + apart
    if move is Move.ADJACENT_SWAP:
        first = chance.randrange(count - 1)
        last = first + 1
    if move is Move.INSERTION:
        jobs.insert(other, jobs.pop(one))
    elif move is Move.REVERSAL:
        jobs[first : last + 1] = reversed(jobs[first : last + 1])
    else:
        jobs[first], jobs[last] = jobs[last], jobs[first]
    return jobs


def _reconnected(jobs: list[int], chance: random.Random) -> list[int]:
    """Cuts at three places, and joins the two inner parts in one of the seven other ways."""
    start, middle, end = sorted(chance.sample(range(len(jobs) + 1), 3))
    way = chance.randrange(1, 8)
    one, other = jobs[start:middle][:: -1 if way & 1 else 1], jobs[middle:end][:: -1 if way & 2 else 1]
    return jobs[:start] + (other + one if way & 4 else one + other) + jobs[end:]
