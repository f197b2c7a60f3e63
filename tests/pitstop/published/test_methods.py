"""What every published method owes its caller."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

import pitstop
from benchmarks.instances import draw
from pitstop.published import METHODS
from tests.pitstop.published.running import BY_NAME, cost, example, one_machine, run
from tests.support.compiling import compiled
from tests.support.exhaustive import optimum
from tests.support.tiny import published_problem

HEURISTICS = [name for name in BY_NAME if not name.startswith(("milp", "iterative"))]
SEARCHES = {
    "wls": "krim-cl1d1",
    "gvns": "krim-cl1d1",
    "wspt-full-batch-lis": "krim-cl1d1",
    "multistart-descent": "textile-b1",
    "multistart-gvns": "textile-b1",
    "multi-tabu": "rejection",
    "consistent-tabu": "rejection",
    "flow-vns": "flow-c1t1",
}


def fitting(problem):
    instance = compiled(problem).instance
    return [method.name for method in METHODS if method.fits(instance)]


def test_the_problems_have_their_methods():
    assert len(BY_NAME) == len(METHODS) == 35
    assert [len(fitting(published_problem(letter, 0))) for letter in "ABCDE"] == [20, 4, 6, 4, 5]


def test_every_method_is_in_the_manual():
    manual = (Path(__file__).parents[3] / "docs" / "methods.md").read_text()
    names = [*BY_NAME, *(parameter.name for method in METHODS for parameter in method.parameters)]
    assert [name for name in names if f"`{name}`" not in manual] == []


def test_a_child_need_not_load_the_schema():
    code = "import sys, pitstop.published; sys.exit('pydantic' in sys.modules or 'highspy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("letter", "ABCDE")
@pytest.mark.parametrize(
    "change",
    [
        lambda machine, job: machine["maintenance"][0].update(used=1),
        lambda machine, job: machine["maintenance"].append({"policy": "fixed", "uptime": 99, "duration": 1}),
        lambda machine, job: machine.update(maintenance=[]),
        lambda machine, job: machine.update(downtime=[{"start": 1, "end": 2}]),
        lambda machine, job: machine.update(pinned=["J2"]) or job.pop("rejection_cost", None),
        lambda machine, job: machine.update(setups={"default": 1}),
        lambda machine, job: machine.update(
            setups={"default": 2, "after_maintenance": {"J1": 1}}, initial_family="J2"
        ),
        lambda machine, job: job.update(release=1),
        lambda machine, job: job.update(deadline=9 if "rejection_cost" in job else 99),
        lambda machine, job: job.pop("rejection_cost", None) or job.update(rejection_cost=1),
    ],
)
def test_no_method_takes_what_its_paper_does_not_model(letter, change):
    problem = published_problem(letter, 2)
    change(problem["machines"][0], problem["jobs"][1])
    assert fitting(problem) == []


def test_a_flow_shop_must_stop_together():
    problem = example("flow-27")
    problem["machines"][1]["maintenance"][0]["duration"] = 2
    assert fitting(problem) == []


@pytest.mark.parametrize("jobs", [1, 2, 4])
@pytest.mark.parametrize("letter", "ABDE")
def test_every_heuristic_gives_a_valid_schedule(letter, jobs):
    problem = published_problem(letter, 3, jobs)
    best = optimum(problem)[:2]
    assert (
        min(cost(name, problem, iteration_limit=50) for name in fitting(problem) if name in HEURISTICS)
        >= best
    )


@pytest.mark.parametrize("name", HEURISTICS)
def test_a_heuristic_with_no_time_still_gives_a_schedule(name):
    problem = next(each for letter in "ADE" if name in fitting(each := published_problem(letter, 0)))
    assert run(name, problem, seconds=0)[0].best


@pytest.mark.parametrize(("name", "kind"), SEARCHES.items())
def test_a_search_ends_at_the_iteration_limit(name, kind):
    problem = draw(kind, 40, 0)
    (short, _), (longer, _) = (run(name, problem, iteration_limit=limit) for limit in (1, 400))
    assert short.stop_reason == "iteration_limit"
    assert longer.best.cost < short.best.cost


@pytest.mark.parametrize(
    "name", ["gvns", "multistart-descent", "multistart-gvns", "multi-tabu", "consistent-tabu", "flow-vns"]
)
def test_the_seed_decides_the_schedule(name):
    problem = draw(SEARCHES[name], 50, 0)
    rows = [
        run(name, problem, iteration_limit=300, seed=seed)[0].best.rows.tobytes() for seed in (0, 0, 1, 2)
    ]
    assert rows[0] == rows[1]
    assert len(set(rows)) > 1


@pytest.mark.parametrize(
    ("name", "kind"), [("gvns", "krim-cl1d1"), ("multi-tabu", "rejection"), ("milp-position", "krim-cl1d1")]
)
def test_a_stop_keeps_a_schedule(name, kind):
    stop = threading.Event()
    threading.Timer(0.1, stop.set).start()
    result = pitstop.solve(draw(kind, 400, 0), {"method": name, "time_limit": 600}, stop=stop)
    assert (result.outcome, result.stop_reason) == ("feasible", "stopped")


def test_a_model_without_a_schedule_says_where_its_answer_came_from(in_process):
    incumbent, _ = run("milp-flow", draw("flow-c1t1", 30, 0), seconds=0)
    assert incumbent.best
    assert list(incumbent.warnings) == ["fallback_schedule"]


def test_a_model_ends_at_the_iteration_limit(in_process):
    incumbent, _ = run("milp-position", draw("zhou-p15t30d3", 6, 0), iteration_limit=1)
    assert incumbent.stop_reason == "iteration_limit"


def test_a_parameter_changes_the_search():
    problem = draw("krim-cl1d1", 30, 0)
    assert cost("gvns", problem, {"shakes": 0, "start_steps": 0}) == cost("wspt-full-batch", problem)
    assert cost("gvns", problem) < cost("gvns", problem, {"shakes": 0})


@pytest.mark.parametrize(
    ("name", "problem", "size"),
    [
        ("milp-position", draw("krim-cl1d1", 2000, 0), "24,050,000 coefficients"),
        ("milp-precedence", one_machine([10**6, 0.001], [1, 1], 10**6, 1), "2,000,002,000 of the smallest"),
        ("iterative-arc-time-p", draw("decimal-krim", 60, 0) | {"objective": "makespan"}, "coefficients"),
    ],
)
def test_a_model_too_large_is_refused_with_its_size(name, problem, size):
    with pytest.raises(pitstop.InvalidRequestError, match=size) as refusal:
        pitstop.solve(problem, {"method": name})
    assert refusal.value.code == "model_too_large"
