"""Rounds of annealing, each longer than the last, so that there is a good answer at any moment."""

import random

import numpy as np

from pitstop.incumbent import Incumbent, now_ns
from pitstop.instance import Instance, Ints
from pitstop.method import MOVES_PER_ITERATION, Settings
from pitstop.plan import Plan
from pitstop.search.general.rounds import NO_PREDECESSORS, Attempt, Round, anneal

FIRST_MOVES_PER_JOB = 100
MOST_MOVES_PER_JOB = 200_000
GROWTH = 2
NEIGHBOURS = 8
MOST_JOBS_FOR_NEIGHBOURS = 2500
HOT, COLD, SPREAD = 0.5, 0.005, 4


def search(instance: Instance, incumbent: Incumbent, settings: Settings, attempt: Attempt) -> None:
    """Improves on `attempt`, or on the incumbent's schedule whenever that is better, until told to stop."""
    chance = random.Random(settings.seed)
    predecessors = _predecessors(instance)
    moves = FIRST_MOVES_PER_JOB * instance.job_count
    moves_left = settings.iteration_limit and settings.iteration_limit * MOVES_PER_ITERATION
    ns_per_move = 0.0
    while not incumbent.should_stop():
        start = _better_start(instance, incumbent, attempt)
        goals = (
            [True, False]
            if attempt.grade.rejection > incumbent.rejection_bound or _must_shed(instance, attempt)
            else [False]
        )
        for number, seeks_rejection in enumerate(goals):
            began, share = now_ns(), len(goals) - number
            end_ns = 0 if moves_left else began + (incumbent.deadline_ns - began) // share
            # Too little would be left for a longer round, so this one takes it all.
            room = (
                moves_left // share
                if moves_left
                else (end_ns - began) / ns_per_move
                if ns_per_move
                else np.inf
            )
            length = max(1, int(room)) if room < (1 + GROWTH) * moves else moves
            hot = _heat(length / instance.job_count) * SPREAD ** chance.uniform(-1, 0.5)
            round_ = Round(chance.getrandbits(63), length, end_ns, hot, min(COLD, hot / 4), seeks_rejection)
            attempt, done = anneal(instance, incumbent, start, round_, predecessors)
            start, ns_per_move = attempt.plan, (now_ns() - began) / done
            if moves_left and (moves_left := moves_left - done) <= 0:
                incumbent.stop("iteration_limit")
                return
        moves = min(GROWTH * moves, MOST_MOVES_PER_JOB * instance.job_count)


def _must_shed(instance: Instance, attempt: Attempt) -> bool:
    return attempt.grade.late > 0 and bool(instance.rejection_cost.any())


def _heat(moves_per_job: float) -> float:
    """A short round cannot rebuild what a high temperature would melt."""
    return HOT * min(1.0, float((moves_per_job / 5000) ** 0.5))


def _better_start(instance: Instance, incumbent: Incumbent, own: Attempt) -> Plan:
    best = incumbent.best
    if best is None or (0, *best.cost) >= own.grade:
        return own.plan
    return Plan.from_timetable(instance, best)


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
