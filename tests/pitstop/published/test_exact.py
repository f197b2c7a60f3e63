"""Each model alone, with no other bound to help it, against exhaustive search."""

from functools import cache
from itertools import permutations

import pytest

from benchmarks.instances import draw
from pitstop.highs import Model
from pitstop.plan import Plan
from pitstop.published import milp
from tests.pitstop.published.running import BY_NAME, EXACT, awkward, one_machine, run
from tests.support.compiling import compiled
from tests.support.exhaustive import optimum
from tests.support.tiny import published_problem

pytestmark = pytest.mark.usefixtures("in_process")

MODELS = [(letter, name) for letter, names in EXACT.items() for name in names]


@cache
def solved(make, letter, seed):
    problem = make(letter, seed, 4)
    return problem, optimum(problem)


def assert_matches(name, problem, best):
    incumbent, built = run(name, problem)
    assert incumbent.stop_reason == "proved"
    assert not incumbent.warnings
    if best is None:
        assert incumbent.conflict
    else:
        rejection, objective = incumbent.best.cost
        assert (built.rejection(rejection), built.objective(objective)) == best[:2]


@pytest.mark.parametrize(("letter", "name"), MODELS)
def test_a_model_proves_the_optimum(letter, name):
    for seed in range(5):
        assert_matches(name, *solved(published_problem, letter, seed))


@pytest.mark.parametrize(("letter", "name"), [model for model in MODELS if model[0] in "BC"])
def test_no_model_needs_a_triangle_inequality(letter, name):
    cases = [solved(awkward, letter, seed) for seed in range(12)]
    assert {best is None for _, best in cases} == {False, True}
    for problem, best in cases:
        assert_matches(name, problem, best)


@pytest.mark.parametrize(("letter", "name"), MODELS)
def test_one_job_is_enough(letter, name):
    problem = published_problem(letter, 0, 1)
    assert_matches(name, problem, optimum(problem))


@pytest.mark.parametrize("name", [*EXACT["A"], *EXACT["B"], *EXACT["C"]])
def test_decimals_give_no_false_bound(name):
    """Without setups, some order of the jobs, each as early as it can run, is best."""
    problem = draw("decimal-krim", 4, 0) | {
        "objective": "makespan" if name in EXACT["C"] else "weighted_completion"
    }
    problem["machines"][0]["maintenance"][0]["uptime"] = 130.001
    incumbent, built = run(name, problem)
    best = min(Plan.from_orders([order]).timetable(built.instance).cost for order in permutations(range(4)))
    assert incumbent.best.cost == best
    assert 0.999 * best.objective <= incumbent.lower_bound <= best.objective


def test_a_job_that_fits_one_machine_or_neither():
    problem = published_problem("D", 1, 4)
    problem["machines"][1]["maintenance"][0]["uptime"] = 4
    for job, duration in zip(problem["jobs"], [3, 6, 500, 2], strict=True):
        job["duration"] = duration
    assert_matches("milp-lexicographic", problem, optimum(problem))


@pytest.mark.parametrize(("letter", "name"), [("A", "milp-precedence"), ("B", "milp-setups-batches")])
def test_relaxing_the_order_gives_a_weaker_bound(letter, name):
    problem, best = solved(published_problem, letter, 3)
    incumbent, built = run(name, problem, {"relax_order": 1})
    assert 0 < built.objective(incumbent.lower_bound) < best.objective


@pytest.mark.parametrize(("letter", "name"), MODELS)
def test_the_stated_size_is_near_the_real_one(monkeypatch, letter, name):
    def measure(model: Model, *_, **__):
        raise InterruptedError(
            sum(len(rows) for family in model.families.values() for rows, _, _ in family.terms)
        )

    problem = published_problem(letter, 0, 30)
    monkeypatch.setattr(milp, "solve_milp", measure)
    with pytest.raises(InterruptedError) as built:
        run(name, problem)
    real, instance = built.value.args[0], compiled(problem).instance
    monkeypatch.setattr(milp, "MOST_COEFFICIENTS", real * 4 // 5)
    assert "coefficients" in BY_NAME[name].too_large(instance)
    monkeypatch.setattr(milp, "MOST_COEFFICIENTS", real * 4)
    assert BY_NAME[name].too_large(instance) is None


@pytest.mark.parametrize("name", ["milp-compact", "iterative-compact"])
def test_times_of_very_different_sizes_give_a_whole_schedule_and_no_false_bound(name):
    problem = one_machine([1000002, 6, 4, 5000002, 7], [1] * 5, 12000002, 2000002) | {"objective": "makespan"}
    ids = [job["id"] for job in problem["jobs"]]
    problem["machines"][0]["setups"] = {
        "families": ids,
        "matrix": [
            [0, 2, 1000001, 1, 2000000],
            [1000001, 0, 1, 2, 1000000],
            [0, 2, 0, 0, 1],
            [3, 2000000, 2, 0, 0],
            [1, 1, 1000002, 3, 0],
        ],
        "after_maintenance": dict(zip(ids, [1000000, 2, 1, 1, 1], strict=True)),
        "before_maintenance": dict(zip(ids, [3, 2, 2, 2, 2], strict=True)),
    }
    incumbent, _ = run(name, problem)
    assert incumbent.lower_bound <= 6000024 <= incumbent.best.cost.objective
