"""Section 5.5: two tabu searches for rejection. Their phases run in C."""

import random
from collections.abc import Callable
from contextlib import suppress
from enum import IntEnum

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance
from pitstop.method import Parameter, Settings, Task
from pitstop.plan import Plan
from pitstop.published import _native
from pitstop.published.iterations import Iterations, SearchEndedError
from pitstop.published.krim_thesis import CHAPTER_5, greedy_rejection
from pitstop.published.krim_thesis.greedy_rejection import Orders, TwoMachines, greedy_orders
from pitstop.published.krim_thesis.rebuilding import has_spare_blocks, rebuilt
from pitstop.timetable import Cost

NO_JOB = -1


class Phase(IntEnum):
    """As in `native/tabu.h`."""

    EXCHANGE = 0  # SWAP1 and INSERT1
    FORCED_INSERTION = 1  # INSERT2
    BLOCK_SWAP = 2  # SWAP2
    JOB_SWAP = 3  # SWAP3
    SMITH_SWAP = 4  # SWAP4


class TabuSearch:
    """A current schedule, which starts as the greedy one, and the best cost so far."""

    def __init__(self, instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        self.instance, self.incumbent, self.parameters = instance, incumbent, settings.parameters
        self.shop, self.random = TwoMachines.of(instance), random.Random(settings.seed)
        self.rounds = range(int(self.parameters.get("rounds", NEVER)))
        self._iterations = Iterations(incumbent, settings)
        self._record = Cost(NEVER, NEVER)
        chance = np.array([self.random.random() for _ in range(instance.job_count)])
        self._by_value = np.lexsort((chance, -instance.weight / self.shop.length, -instance.rejection_cost))
        self.move_to(greedy_orders(instance, incumbent, settings))

    def move_to(self, orders: Orders) -> None:
        timetable = Plan.from_orders(orders).timetable(self.instance)
        assert timetable, "every move keeps the horizon"
        self.orders, self.cost = orders, timetable.cost
        if self.cost < self._record:
            self._record = self.cost
            self.incumbent.offer(timetable)

    def run(self, phase: Phase, length: str, per_job: float, tenure: str = "tenure") -> None:
        """Moves to the best schedule of one phase. Raises SearchEndedError when it is time to stop."""
        self._iterations.check()
        count = self.instance.job_count
        iterations = min(int(self.parameters.get(length, max(1, per_job * count))), self._iterations.left)
        least, most = sorted(int(self.parameters[f"{end}_{tenure}"]) for end in ("least", "most"))
        rows = np.array([order + [NO_JOB] * (count - len(order)) for order in self.orders], np.int64)
        rules = (least, most), self.parameters["share"], self._record, self.random.getrandbits(64)
        made = _native.tabu_search(
            self.instance, self.incumbent.control, rows, self._by_value, phase, iterations, *rules
        )
        self.move_to([row[row != NO_JOB].tolist() for row in rows])
        self._iterations.spend(made)


def multi_tabu(search: TabuSearch) -> None:
    """Algorithm 19."""
    for _ in search.rounds:
        search.run(Phase.EXCHANGE, "rejection_steps", 2)
        search.run(Phase.BLOCK_SWAP, "block_steps", 1 / 5, tenure="block_tenure")
        search.run(Phase.JOB_SWAP, "order_steps", 3)
        if has_spare_blocks(search.shop, search.orders) and not search.incumbent.should_stop():
            search.move_to(rebuilt(search.shop, search.instance.weight, search.random))


def consistent_tabu(search: TabuSearch) -> None:
    """Section 5.5.2."""
    for _ in search.rounds:
        rejection = NEVER
        while search.cost.rejection < rejection:
            rejection = search.cost.rejection
            search.run(Phase.FORCED_INSERTION, "rejection_steps", 2)
        search.run(Phase.SMITH_SWAP, "order_steps", 3)


def _task(policy: Callable[[TabuSearch], None]) -> Task:
    def run(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        with suppress(SearchEndedError):
            policy(TabuSearch(instance, incumbent, settings))

    return run


_SHARED = (
    Parameter("rounds", "Rounds of all phases (IterMax). Default: until the time is up.", None, least=1),
    Parameter(
        "rejection_steps", "Steps of the phase that lowers rejection cost. Default: 2 per job.", None, least=1
    ),
    Parameter("order_steps", "Steps of the phase that swaps jobs. Default: 3 per job.", None, least=1),
    Parameter("least_tenure", "The fewest steps for which a move stays tabu.", 5, most=1000),
    Parameter("most_tenure", "The most steps for which a move stays tabu.", 10, most=1000),
    Parameter(
        "share", "The share of each neighbourhood that is looked at (Pr).", 1, least=0.01, most=1, whole=False
    ),
    *greedy_rejection.PARAMETERS,
)

METHODS = (
    CHAPTER_5.method(
        "multi-tabu",
        "Tabu search in turn on the accepted jobs, the order of blocks and the order of jobs (MultTS).",
        _task(multi_tabu),
        *_SHARED,
        Parameter(
            "block_steps", "Steps of the phase that swaps blocks. Default: one per 5 jobs.", None, least=1
        ),
        Parameter(
            "least_block_tenure", "The fewest steps for which a swap of blocks stays tabu.", 3, most=1000
        ),
        Parameter("most_block_tenure", "The most steps for which a swap of blocks stays tabu.", 7, most=1000),
    ),
    CHAPTER_5.method(
        "consistent-tabu",
        "Tabu search that forces a rejected job in and rejects cheaper ones to make room (ConsTS).",
        _task(consistent_tabu),
        *_SHARED,
    ),
)
