"""Plans as the general search sees them, valid or not, and one round of annealing."""

import random
from typing import NamedTuple

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Ints
from pitstop.plan import Plan
from pitstop.search.general import _native

NO_PREDECESSORS: Ints = np.zeros(0, np.int64)
MOST_THRIFT = 3.5


class Grade(NamedTuple):
    late: int
    rejection: int
    objective: int


class Attempt(NamedTuple):
    plan: Plan
    grade: Grade


class Round(NamedTuple):
    """See `native/anneal.h`. A round of no moves only grades the plan."""

    seed: int = 0
    moves: int = 0
    end_ns: int = 0
    hot: float = 1
    cold: float = 1
    thrift: float = 0
    seeks_rejection: bool = False
    band: int = 0


def draw_thrift(chance: random.Random) -> float:
    return MOST_THRIFT * chance.random() ** 2


def anneal(
    instance: Instance, incumbent: Incumbent, start: Plan, round_: Round, predecessors: Ints = NO_PREDECESSORS
) -> tuple[Attempt, int]:
    """Reports to the incumbent as it goes. Returns the best attempt and the moves tried."""

    def offer(steps: bytes) -> None:
        incumbent.offer(Plan.from_bytes(steps).timetable(instance))

    at_fault = np.zeros(instance.job_count, np.int64)
    steps, figures, moves = _native.anneal(
        instance, incumbent.control, start.steps, predecessors, round_, offer, at_fault
    )
    grade, best = Grade(*figures), incumbent.best
    if grade.late:
        incumbent.note_unplaced(np.flatnonzero(at_fault))
    elif best is None or (grade.rejection, grade.objective) < best.cost:
        offer(steps)
    return Attempt(Plan.from_bytes(steps), grade), moves
