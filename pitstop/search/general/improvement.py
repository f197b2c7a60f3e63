"""Rounds of annealing, each longer than the last, so that there is a good answer at any moment."""

import math
import random

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Ints, Objective
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.search.general.budget import Budget
from pitstop.search.general.herd import Breeder
from pitstop.search.general.rounds import NO_PREDECESSORS, Attempt, Grade, Round, anneal, draw_thrift
from pitstop.search.general.shaking import shaken

FIRST_MOVES_PER_JOB = 50
MOST_MOVES_PER_JOB = 50_000
GROWTH = 3
NEIGHBOURS = 8
MOST_JOBS_FOR_NEIGHBOURS = 2500
# Temperatures, in typical costs of a move. Rounds start anywhere from HOT / SPREAD to HOT.
HOT, COLD, SPREAD = 0.6, 0.005, 16
MOVES_PER_JOB_TO_REBUILD = 5000
MOVES_PER_JOB_BEFORE_BREEDING = 10_000
SHAKEN_SHARE = 0.8
SHORTEST_SHAKEN = 16
BAND_BASE, BAND_PER_LINE = 20, 10
LEAST_BANDS = 3


def search(instance: Instance, incumbent: Incumbent, settings: Settings, attempt: Attempt) -> None:
    """Improves on `attempt`, or on the incumbent's schedule whenever that is better, until told to stop."""
    chance = random.Random(settings.seed)
    predecessors = _predecessors(instance)
    budget = Budget(incumbent, settings.iteration_limit)
    moves, most = FIRST_MOVES_PER_JOB * instance.job_count, MOST_MOVES_PER_JOB * instance.job_count
    breeder = Breeder(instance, incumbent, budget, predecessors, chance)
    while not budget.is_spent():
        current, length = _better_of(instance, incumbent, attempt), moves
        if moves == most and chance.random() < SHAKEN_SHARE:
            length = int(most / SHORTEST_SHAKEN ** chance.random())
            current = current._replace(plan=shaken(instance, current.plan, 0.1 ** chance.random(), chance))
        for round_ in budget.fitted(_cycle(instance, incumbent, current.grade, length)):
            current, done = anneal(
                instance, incumbent, current.plan, _tuned(instance, round_, chance), predecessors
            )
            budget.book(done)
        attempt = min(current, attempt, key=lambda each: each.grade)
        if moves >= MOVES_PER_JOB_BEFORE_BREEDING * instance.job_count:
            breeder.try_herd(attempt.plan)
        moves = min(GROWTH * moves, most)


def _tuned(instance: Instance, round_: Round, chance: random.Random) -> Round:
    """No one temperature suits all problems, so each round draws its own."""
    hot = _heat(round_.moves, instance.job_count) / SPREAD ** chance.random()
    thrift = draw_thrift(chance) if any(station.setups for station in instance.machines) else 0
    return round_._replace(
        seed=chance.getrandbits(63), hot=hot, cold=min(COLD * 4 ** chance.random(), hot / 4), thrift=thrift
    )


def _cycle(instance: Instance, incumbent: Incumbent, grade: Grade, moves: int) -> list[Round]:
    """Rounds that take about equally long."""
    band = _band(instance)
    whole = Round(moves=max(1, moves * band // instance.job_count) if band else moves)
    can_shed = grade.late > 0 and bool(instance.rejection_cost.any())
    rounds = (
        [whole._replace(seeks_rejection=True)]
        if can_shed or grade.rejection > incumbent.rejection_bound
        else []
    )
    return rounds + ([Round(moves=moves, band=band)] if band else []) + [whole]


def _band(instance: Instance) -> int:
    """How many jobs a sweep anneals at once; 0 where sweeps would not pay."""
    lines = 1 if instance.is_flow else instance.machine_count
    band = BAND_BASE + BAND_PER_LINE * lines
    # Summed ends cannot keep parallel machines level.
    needs_balance = instance.objective is Objective.MAKESPAN and lines > 1
    is_rigid = not (
        instance.is_flow
        or instance.release.any()
        or any(each.fixed or each.flexible or len(each.closed) for each in instance.machines)
    )
    return 0 if needs_balance or is_rigid or instance.job_count < LEAST_BANDS * band else band


def _heat(moves: int, jobs: int) -> float:
    """A short round cannot rebuild what a high temperature would melt. Few jobs need more heat."""
    needed = jobs * min(MOVES_PER_JOB_TO_REBUILD, 50 * jobs)
    return HOT * (1 + 10 / jobs) * math.sqrt(min(1, moves / needed))


def _better_of(instance: Instance, incumbent: Incumbent, own: Attempt) -> Attempt:
    best = incumbent.best
    if best is None or (0, *best.cost) >= own.grade:
        return own
    return Attempt(Plan.from_timetable(instance, best), Grade(0, *best.cost))


def _predecessors(instance: Instance) -> Ints:
    """By job, those with the shortest changeovers into it. Only of use where most jobs differ in family."""
    setups = next((station.setups for station in instance.machines if station.setups), None)
    jobs = instance.job_count
    if (
        instance.is_flow
        or not setups
        or not NEIGHBOURS < jobs <= min(2 * len(setups.table), MOST_JOBS_FOR_NEIGHBOURS)
    ):
        return NO_PREDECESSORS
    # Ties go to the jobs next in number, so that not every list starts with the same ones.
    others = (np.arange(jobs)[:, None] + np.arange(1, jobs)) % jobs
    nearest = np.argsort(setups.between(others, np.arange(jobs)[:, None]), axis=1, kind="stable")[
        :, :NEIGHBOURS
    ]
    return np.take_along_axis(others, nearest, axis=1)
