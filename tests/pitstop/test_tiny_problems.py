"""The whole engine against exhaustive search. Set TINY_PROBLEMS=2000 for more than a quick slice."""

import os
import random
from dataclasses import replace

import numpy as np

import pitstop
from pitstop.checker import judge
from pitstop.plan import Plan
from pitstop.timetable import END, JOB, KIND, MACHINE, START, Kind
from tests.support.compiling import compiled
from tests.support.exhaustive import best_by_job_set, optimum
from tests.support.tiny import tiny_problem, waiting_problem

COUNT = int(os.environ.get("TINY_PROBLEMS", 120))


def problems():
    """Seeds apart from those on which single methods are tested."""
    return ((waiting_problem if seed % 5 == 0 else tiny_problem)(seed) for seed in range(1000, 1000 + COUNT))


def accepted_problems():
    for problem in problems():
        try:
            yield problem, compiled(problem)
        except pitstop.InvalidRequestError:
            continue


def answer_to(problem):
    try:
        result = pitstop.solve(problem, {"time_limit": 60})
    except pitstop.InvalidRequestError:
        return "infeasible", None, None
    return result.outcome, result.rejection_cost, result.objective


def test_auto_proves_what_exhaustive_search_finds():
    for problem in problems():
        best = optimum(problem)
        wanted = (
            ("optimal", float(best.rejection_cost), float(best.objective))
            if best
            else ("infeasible", None, None)
        )
        assert answer_to(problem) == wanted, problem


def random_plan(instance, rng):
    orders = [station.pinned.tolist() for station in instance.machines]
    for job in rng.sample(range(instance.job_count), instance.job_count):
        able = np.flatnonzero(instance.duration[:, job]).tolist()
        if able and not (instance.rejection_cost[job] and rng.random() < 0.3):
            for machine in able if instance.is_flow else [rng.choice(able)]:
                if job not in orders[machine]:
                    orders[machine].insert(
                        rng.randint(len(instance.machines[machine].pinned), len(orders[machine])), job
                    )
    plan = Plan.from_orders(orders)
    marks = [rng.choice([0, rng.randrange(16)]) for _ in plan.steps]
    return replace(plan, steps=np.column_stack([plan.steps[:, :2], np.array(marks, np.int64)]))


def random_timetables(instance, rng):
    return filter(None, (random_plan(instance, rng).timetable(instance) for _ in range(12)))


def test_any_plan_gives_a_valid_schedule_or_none():
    rng, checked = random.Random(0), 0
    for problem, built in accepted_problems():
        for timetable in random_timetables(built.instance, rng):
            verdict = judge(built.problem, built.schedule(timetable))
            assert (verdict.violations, verdict.objective) == (
                [],
                built.objective(timetable.cost.objective),
            ), problem
            checked += 1
    assert checked > COUNT


def test_no_schedule_prepares_a_job_in_less_than_its_least_setup():
    rng = random.Random(1)
    for problem, built in accepted_problems():
        for timetable in random_timetables(built.instance, rng):
            rows = timetable.rows[timetable.rows[:, KIND] != Kind.STOP]
            for machine, job in {(m, j) for m, j in rows[:, [MACHINE, JOB]].tolist()}:
                first = rows[(rows[:, MACHINE] == machine) & (rows[:, JOB] == job)][0]
                taken = first[END] - first[START] if first[KIND] == Kind.SETUP else 0
                setups = built.instance.machines[machine].setups
                assert setups is None or setups.least_in[job] <= taken, problem


def test_no_schedule_ends_a_job_before_its_earliest_end():
    for number, (problem, built) in enumerate(accepted_problems()):
        job = number % len(problem["jobs"])
        jobs = [spec | {"weight": int(index == job)} for index, spec in enumerate(problem["jobs"])]
        ways = best_by_job_set(problem | {"objective": "weighted_completion", "jobs": jobs})
        ends = [way.objective for way in ways if jobs[job]["id"] not in way.schedule["rejected"]]
        assert all(built.length(built.instance.earliest_end[job]) <= float(end) for end in ends), problem
