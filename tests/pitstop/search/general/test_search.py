"""The general search on its own, with no exact method behind it."""

import random

import pytest

from benchmarks.instances import draw
from pitstop.checker import judge
from pitstop.errors import InvalidRequestError
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.search import general
from pitstop.search.general.rounds import Round, anneal
from pitstop.search.general.shaking import shaken
from tests.support.compiling import compiled
from tests.support.exhaustive import optimum
from tests.support.tiny import published_problem, tiny_problem
from tests.support.wire import shop


def searched(built, iterations, seed=0):
    incumbent = Incumbent.lasting(600)
    attempt = general.first_attempt(built.instance, incumbent, None)
    general.search(built.instance, incumbent, Settings(seed=seed, iteration_limit=iterations), attempt)
    return incumbent


def checked_cost(built, timetable):
    verdict = judge(built.problem, built.schedule(timetable))
    assert verdict.violations == []
    return verdict.rejection_cost, verdict.objective


@pytest.mark.parametrize("letter", "ABCDE")
def test_it_finds_the_optimum_of_the_published_problems(letter):
    for seed in range(4):
        problem = published_problem(letter, seed, jobs=5)
        built = compiled(problem)
        assert checked_cost(built, searched(built, 30).best) == optimum(problem)[:2], problem


def test_it_finds_the_optimum_of_tiny_mixed_problems():
    compared = 0
    for seed in range(100):
        problem = tiny_problem(seed)
        try:
            built = compiled(problem)
        except InvalidRequestError:
            continue
        # Where a stop resets the setup, a job may have to wait out several windows. No plan can say that,
        # so `auto` leaves those optima to the exact method, and its own tests cover them.
        if any(each.fixed and each.setups and each.setups.resets for each in built.instance.machines):
            continue
        best, wanted = searched(built, 40).best, optimum(problem)
        assert (best and checked_cost(built, best)) == (wanted and wanted[:2]), problem
        compared += bool(wanted)
    assert compared > 50


def busy_plant(kind, jobs):
    """With pins, skipped machines, optional jobs and deadlines on top of the plant's own features."""
    problem, rng = draw(kind, jobs, 0), random.Random(0)
    for job in problem["jobs"][2:]:
        if rng.random() < 0.2:
            job |= {"rejection_cost": rng.randint(1, 5), "deadline": job["due"] + 2000}
        if len(job["durations"]) > 1 and rng.random() < 0.3:
            del job["durations"][rng.choice(sorted(job["durations"]))]
    for machine, job in zip(problem["machines"], problem["jobs"][:2], strict=False):
        job["durations"][machine["id"]] = 50
        machine["pinned"] = [job["id"]]
    return problem


@pytest.mark.parametrize("kind", ["plant-parallel", "plant-flow"])
def test_large_plants_get_valid_schedules_that_improve(kind):
    built = compiled(busy_plant(kind, 200))
    first = general.first_attempt(built.instance, Incumbent.lasting(600), None)
    best = searched(built, 30).best
    checked_cost(built, best)
    assert (0, *best.cost) < first.grade


@pytest.mark.parametrize("kind", ["plant-parallel", "plant-flow"])
def test_a_sweep_alone_improves_a_long_plan(kind):
    built, incumbent = compiled(draw(kind, 200, 1)), Incumbent.lasting(600)
    first = general.first_attempt(built.instance, incumbent, None)
    swept, _ = anneal(
        built.instance, incumbent, first.plan, Round(moves=40_000, hot=0.05, cold=0.005, band=30)
    )
    assert swept.grade < first.grade
    assert checked_cost(built, swept.plan.timetable(built.instance))[1] == built.objective(
        swept.grade.objective
    )


@pytest.mark.parametrize("kind", ["plant-parallel", "plant-flow"])
def test_shaking_keeps_the_pins_and_every_run(kind):
    instance = compiled(busy_plant(kind, 30)).instance
    plan = general.first_attempt(instance, Incumbent.lasting(600), None).plan
    plans = [shaken(instance, plan, 0.5, random.Random(seed)).steps for seed in range(10)]
    for steps in plans:
        assert sorted(steps.tolist()) == sorted(plan.steps.tolist())
        assert [steps[steps[:, 0] == machine][0, 1] for machine in (0, 1)] == [0, 1]
    assert any(steps.tolist() != plan.steps.tolist() for steps in plans)


def test_it_works_its_way_out_of_missed_deadlines():
    jobs = {f"J{n}": {"duration": 5, "release": 95 - 5 * n, "deadline": 100 - 5 * n} for n in range(20)}
    built, incumbent = compiled(shop(jobs)), Incumbent.lasting(600)
    backwards, _ = anneal(built.instance, incumbent, Plan.from_orders([range(20)]), Round())
    assert backwards.grade.late and incumbent.best is None and incumbent.unplaced
    general.search(built.instance, incumbent, Settings(iteration_limit=100), backwards)
    assert checked_cost(built, incumbent.best) == (0, 1050)
