import threading
from fractions import Fraction

import pytest

from benchmarks.instances import draw
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.proofs.exact import attempt, fits, prove
from tests.pitstop.proofs.exact.cases import REQUESTS, checked_cost, proved, requested, tiny_cases
from tests.support.compiling import compiled
from tests.support.exhaustive import optimum
from tests.support.tiny import published_problem

SOLVABLE = sorted(path.stem for path in REQUESTS.glob("*.json") if path.stem[-1].isdigit())


def fixed(uptime, duration):
    return {"policy": "fixed", "uptime": uptime, "duration": duration}


def one_machine(objective, jobs, **machine):
    return {"objective": objective, "machines": [{"id": "M", **machine}], "jobs": jobs}


def objective_of(problem):
    built, incumbent = proved(problem)
    return checked_cost(built, incumbent.best)[1]


@pytest.mark.parametrize("name", SOLVABLE)
def test_an_attempt_proves_each_worked_example(name):
    built, incumbent = compiled(requested(name)), Incumbent.lasting(60)
    attempt(built.instance, incumbent)
    assert incumbent.stop_reason == "proved"
    assert checked_cost(built, incumbent.best) == (0, Fraction(name.rpartition("-")[2]))


def test_agrees_with_exhaustive_search_on_tiny_problems():
    for problem, _, best in tiny_cases():
        built, incumbent = proved(problem)
        assert (incumbent.best and incumbent.best.cost) == best, problem
        if best:
            checked_cost(built, incumbent.best)


@pytest.mark.parametrize("letter", "ABCDE")
def test_agrees_with_exhaustive_search_on_the_published_problems(letter):
    for seed in range(3):
        problem = published_problem(letter, seed, jobs=5 if letter == "E" else 6)
        built, incumbent = proved(problem)
        assert checked_cost(built, incumbent.best) == optimum(problem)[:2]


@pytest.mark.parametrize(("name", "size"), [("plant-parallel", 16), ("plant-flow", 8), ("textile-b1", 15)])
def test_proves_problems_beyond_exhaustive_search(name, size):
    built, incumbent = proved(draw(name, size, "test"))
    assert checked_cost(built, incumbent.best)[1] == built.objective(incumbent.lower_bound)


WASH = {"default": 1, "after_maintenance": {"lead": 0, "urgent": 6}}


def test_a_job_waits_several_windows_to_spare_its_follower_a_long_setup():
    jobs = [{"id": "lead", "duration": 1, "weight": 0}, {"id": "urgent", "duration": 2, "release": 33}]
    # The fourth window opens at 33: lead, the changeover and urgent take 4, where urgent alone takes 8.
    assert (
        objective_of(one_machine("weighted_completion", jobs, maintenance=[fixed(10, 1)], setups=WASH)) == 37
    )


def test_a_job_waits_in_a_flow_shop_for_a_follower_that_is_still_upstream():
    jobs = [
        {"id": "lead", "durations": {"M": 1}, "weight": 0},
        {"id": "urgent", "durations": {"cutter": 440, "M": 2}},
    ]
    problem = one_machine("weighted_completion", jobs, maintenance=[fixed(10, 1)], setups=WASH)
    problem |= {"shop": "flow", "machines": [{"id": "cutter"}, *problem["machines"]]}
    assert objective_of(problem) == 444


def test_a_job_that_could_never_be_cleared_runs_ahead_of_one_that_can():
    setups = {"default": 0, "before_maintenance": {"sticky": 9}}
    jobs = [{"id": "sticky", "duration": 5, "weight": 1}, {"id": "rinse", "duration": 4, "weight": 10}]
    problem = one_machine("weighted_completion", jobs, maintenance=[fixed(10, 1)], setups=setups)
    assert objective_of(problem) == 5 + 10 * 9


def test_flexible_stops_go_on_both_sides_of_a_changeover():
    rule = {"policy": "flexible", "uptime": 5, "duration": 1}
    jobs = [{"id": "A", "duration": 5}, {"id": "B", "duration": 5}]
    assert objective_of(one_machine("makespan", jobs, maintenance=[rule], setups={"default": 3})) == 15


def test_fixed_rules_that_almost_never_repeat_are_no_obstacle():
    rules = [fixed(10.007, 1), fixed(13.001, 1), fixed(17.003, 0.002)]
    jobs = [{"id": "A", "duration": 9}, {"id": "B", "duration": 2}]
    problem = one_machine(
        "makespan", jobs, maintenance=rules, setups={"default": 0, "after_maintenance": {"A": 1}}
    )
    # A fills the first window. The next runs from 11.007 to 13.001, which B just misses.
    assert objective_of(problem) == Fraction("16.001")


def test_an_attempt_that_runs_out_of_work_is_repeatable():
    instance = compiled(draw("plant-flow", 14, "test")).instance
    first, second = Incumbent.lasting(60), Incumbent.lasting(60)
    attempt(instance, first)
    attempt(instance, second)
    assert first.stop_reason is None
    assert 0 < first.lower_bound == second.lower_bound
    assert (first.best.rows == second.best.rows).all()


def test_a_stop_ends_the_proof_and_claims_nothing():
    instance, incumbent = compiled(draw("plant-flow", 40, "test")).instance, Incumbent.lasting(600)
    threading.Timer(0.1, incumbent.stop, ["stopped"]).start()
    prove(instance, incumbent, Settings())
    assert incumbent.stop_reason == "stopped"


def test_a_large_problem_is_left_alone():
    instance, incumbent = compiled(draw("plant-parallel", 100, "test")).instance, Incumbent.lasting(60)
    attempt(instance, incumbent)
    assert not fits(instance)
    assert incumbent.best is None
