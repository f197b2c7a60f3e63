import numpy as np
import pytest

from benchmarks.instances import draw
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.proofs.exact import attempt, find_conflict
from tests.pitstop.proofs.exact.cases import proved, requested, tiny_cases
from tests.support.compiling import compiled
from tests.support.exhaustive import optimum


def named(problem, incumbent):
    return {problem["jobs"][job]["id"] for job in incumbent.conflict.jobs}


def searched(problem):
    incumbent = Incumbent.lasting(60)
    find_conflict(compiled(problem).instance, incumbent, Settings())
    return incumbent


def can_run(problem, names):
    """Whether these jobs have a schedule when all others may be left out."""
    jobs = [job if job["id"] in names else job | {"rejection_cost": 1} for job in problem["jobs"]]
    return optimum(problem | {"jobs": [job | {"weight": 0} for job in jobs]}) is not None


def test_names_bread_and_cake_and_not_buns():
    problem, incumbent = requested("two-deadlines-infeasible"), Incumbent.lasting(60)
    attempt(compiled(problem).instance, incumbent)
    assert (named(problem, incumbent), incumbent.stop_reason) == ({"bread", "cake"}, "proved")


def test_the_conflict_of_a_tiny_problem_is_real_and_has_no_job_to_spare():
    infeasible = [problem for problem, _, best in tiny_cases() if best is None and len(problem["jobs"]) < 5]
    unpinned = [p for p in infeasible if not any("pinned" in machine for machine in p["machines"])]
    assert len(unpinned) > 10
    for problem in unpinned[:12]:
        names = named(problem, proved(problem)[1])
        assert not can_run(problem, names), problem
        assert all(can_run(problem, names - {name}) for name in names), problem


def test_the_relaxation_finds_no_conflict_in_a_tiny_problem_that_has_a_schedule():
    verdicts = [(searched(problem).conflict is not None, best is None) for problem, _, best in tiny_cases()]
    assert (True, False) not in verdicts
    assert (True, True) in verdicts


def test_a_pin_that_is_in_the_way_is_named():
    jobs = [
        {"id": "held", "duration": 5},
        {"id": "rush", "duration": 5, "deadline": 7},
        {"id": "idle", "duration": 1},
    ]
    problem = {"objective": "makespan", "machines": [{"id": "M", "pinned": ["held"]}], "jobs": jobs}
    assert named(problem, proved(problem)[1]) == named(problem, searched(problem)) == {"held", "rush"}


def test_jobs_that_need_another_as_a_bridge_are_not_blamed_alone():
    """Dark and light fit only with grey between them, and then the oven has no time for the fourth."""
    rows = [("dark", "grey"), ("grey", "light"), ("light", "extra")]
    setups = {
        "default": 50,
        "changeovers": [{"from_family": a, "to_family": b, "duration": 0} for a, b in rows],
    }
    jobs = [{"id": name, "duration": 2, "deadline": 7} for name in ("dark", "light", "extra")]
    problem = {
        "objective": "makespan",
        "machines": [{"id": "oven", "setups": setups}],
        "jobs": [*jobs, {"id": "grey", "duration": 2, "rejection_cost": 1}],
    }
    assert named(problem, proved(problem)[1]) == {"dark", "extra"}


@pytest.mark.parametrize("name", ["plant-parallel", "plant-flow"])
def test_finds_three_jobs_that_clash_among_hundreds(name):
    problem = draw(name, 300, "test")
    for job in problem["jobs"]:
        job["deadline"] = job["release"] + 40_000
    # Their work fits into the span, but "middle" leaves no stretch long enough for "long".
    spans = {"early": (100, 4010, 4130), "middle": (10, 4200, 4215), "long": (100, 4000, 4300)}
    problem["jobs"] += [
        {"id": job, "durations": {"M1": length}, "family": "F1", "release": release, "deadline": deadline}
        for job, (length, release, deadline) in spans.items()
    ]
    problem["machines"][0]["downtime"] = []
    incumbent = searched(problem)
    assert (named(problem, incumbent), incumbent.stop_reason) == (set(spans), "proved")


def test_an_attempt_narrows_a_conflict_that_another_method_found_at_any_size():
    problem, incumbent = requested("two-deadlines-infeasible"), Incumbent.lasting(60)
    problem["jobs"] += [{"id": f"roll {number}", "duration": 1} for number in range(100)]
    incumbent.prove_infeasible(np.arange(len(problem["jobs"])))
    attempt(compiled(problem).instance, incumbent)
    assert (named(problem, incumbent), incumbent.stop_reason) == ({"bread", "cake"}, "proved")
