"""Section 5.4: the greedy heuristic GrH, for two machines and jobs that may be rejected."""

import random
from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Ints, Rule
from pitstop.method import Parameter, Settings
from pitstop.plan import Plan
from pitstop.published.krim_thesis import CHAPTER_5
from pitstop.published.shapes import smith_order

Orders = list[list[int]]

PARAMETERS = (
    Parameter(
        "candidates", "How many jobs a greedy step looks at (q1). Default: a fifth of all.", None, least=1
    ),
    Parameter(
        "finalists", "How many of those, the first to end, it picks from (q2). Default: half.", None, least=1
    ),
)


@dataclass(frozen=True, eq=False)
class TwoMachines:
    rules: tuple[Rule, ...]
    horizon: int
    duration: Ints  # by machine and job; NEVER where it does not fit

    @classmethod
    def of(cls, instance: Instance) -> Self:
        rules = tuple(station.flexible for station in instance.machines if station.flexible)
        horizon = int(instance.deadline.min(initial=instance.reach))
        room = np.array([[min(rule.uptime, horizon)] for rule in rules])
        fits = (instance.duration > 0) & (instance.duration <= room)
        return cls(rules, horizon, np.where(fits, instance.duration, NEVER))

    @property
    def length(self) -> Ints:
        """By job, on whichever machine it fits."""
        length: Ints = self.duration.min(axis=0)
        return length

    def runnable(self, jobs: Ints) -> Ints:
        return jobs[self.length[jobs] < NEVER]


class _Draft:
    """Both machines' jobs so far."""

    def __init__(self, shop: TwoMachines) -> None:
        self.shop = shop
        self.orders: Orders = [[], []]
        self.uptime, self.stop = np.array([rule[:2] for rule in shop.rules]).T[:, :, None]
        self.time, self.room = np.zeros_like(self.uptime), self.uptime.copy()

    def tried(self, jobs: Ints) -> tuple[Ints, Ints]:
        """By machine and job, if it ran next: its end, or NEVER, and the room left to the next stop."""
        duration = self.shop.duration[:, jobs]
        needs_stop = duration > self.room
        end = self.time + needs_stop * self.stop + duration
        return np.where(end > self.shop.horizon, NEVER, end), np.where(
            needs_stop, self.uptime, self.room
        ) - duration

    def add(self, machine: int, job: int, end: int, room: int) -> None:
        self.orders[machine].append(job)
        self.time[machine], self.room[machine] = end, room

    def add_without_a_stop(self, job: int) -> None:
        duration = self.shop.duration[:, [job]]
        end = np.where(duration <= self.room, self.time + duration, NEVER)[:, 0]
        machine = int(end.argmin())
        if end[machine] <= self.shop.horizon:
            self.add(machine, job, end[machine], self.room[machine, 0] - duration[machine, 0])


def _construct(
    shop: TwoMachines, jobs: Ints, candidates: int, finalists: int, incumbent: Incumbent
) -> _Draft:
    """Algorithm 18, on jobs in Smith's order."""
    draft, waiting = _Draft(shop), jobs
    while len(waiting) and not incumbent.should_stop():
        ends, rooms = draft.tried(waiting[:candidates])
        machines, places = ends.argmin(axis=0), np.arange(ends.shape[1])
        end, room = ends[machines, places], rooms[machines, places]
        soonest = np.argsort(end, kind="stable")[: min(finalists, np.count_nonzero(end < NEVER))]
        if not len(soonest):
            break
        place = soonest[room[soonest].argmin()]
        draft.add(machines[place], int(waiting[place]), end[place], room[place])
        waiting = np.delete(waiting, place)
    return draft


def greedy_orders(instance: Instance, incumbent: Incumbent, settings: Settings) -> Orders:
    """Algorithm 17. If told to stop, it rejects the jobs that it has not come to."""
    shop, count = TwoMachines.of(instance), instance.job_count
    candidates = int(settings.parameters.get("candidates", max(1, count // 5)))
    finalists = int(settings.parameters.get("finalists", max(1, candidates // 2)))
    shuffled = shop.runnable(np.array(random.Random(settings.seed).sample(range(count), count), np.int64))
    by_ratio = shuffled[smith_order(shop.length[shuffled], instance.weight[shuffled])]
    by_cost = shuffled[np.argsort(-instance.rejection_cost[shuffled], kind="stable")]

    draft, wanted = _construct(shop, by_ratio, candidates, finalists, incumbent), len(by_cost)
    while (accepted := sum(map(len, draft.orders))) < wanted:
        wanted = accepted
        smaller = _construct(
            shop, by_ratio[np.isin(by_ratio, by_cost[:wanted])], candidates, finalists, incumbent
        )
        if incumbent.should_stop():
            return draft.orders
        draft = smaller
    for job in by_cost[wanted:].tolist():
        if incumbent.should_stop():
            break
        draft.add_without_a_stop(job)
    return draft.orders


def run(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    incumbent.offer(Plan.from_orders(greedy_orders(instance, incumbent, settings)).timetable(instance))


METHODS = (
    CHAPTER_5.method(
        "greedy-rejection",
        "Keeps the jobs that are dearest to reject, and adds them one by one (GrH).",
        run,
        *PARAMETERS,
    ),
)
