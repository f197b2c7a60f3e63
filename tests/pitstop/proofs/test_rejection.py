from benchmarks.instances import draw
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.proofs import rejection
from tests.pitstop.proofs.judging import Case, reported, tiny_cases
from tests.support.compiling import compiled
from tests.support.tiny import published_problem


def test_holds_for_every_job_set_of_tiny_problems():
    cases = [case for case in tiny_cases(range(200)) if rejection.fits(case.instance)]
    assert len(cases) > 25
    for case in cases:
        case.judge(reported(rejection.prove, case.instance, Settings()))


def test_holds_on_the_published_problem():
    for seed in range(10):
        case = Case(published_problem("D", seed, jobs=5))
        case.judge(reported(rejection.prove, case.instance, Settings()))


def test_covers_the_better_of_two_sets_that_tie_on_cost():
    jobs = [
        {"id": f"J{weight}", "duration": 5, "weight": weight, "rejection_cost": 4} for weight in (9, 2, 7)
    ]
    case = Case({"objective": "weighted_completion", "horizon": 12, "machines": [{"id": "M"}], "jobs": jobs})
    incumbent = reported(rejection.prove, case.instance, Settings())
    assert case.judge(incumbent)
    assert case.bound(incumbent, 4) == 7 * 5 + 2 * 10


def test_the_cheapest_set_costs_what_the_bound_says():
    instance = compiled(draw("rejection", 200, 5)).instance
    accepted = rejection.cheapest_job_set(instance, Incumbent.lasting(600))
    bound = reported(rejection.prove, instance, Settings()).rejection_bound
    assert instance.rejection_cost[~accepted].sum() == bound > 0
