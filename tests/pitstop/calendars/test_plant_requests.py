"""Each stored request is named for its optimum."""

import json
from pathlib import Path

import pytest

import pitstop
from pitstop.errors import InvalidRequestError

REQUESTS = Path(__file__).parents[2] / "requests"
SOLVABLE = sorted(path.stem for path in REQUESTS.glob("*.json") if not path.stem.endswith("infeasible"))


def problem_of(name):
    return json.loads((REQUESTS / f"{name}.json").read_bytes())["problem"]


def solved(problem):
    return pitstop.solve(problem, {"time_limit": 60, "threads": 1})


@pytest.mark.parametrize("name", SOLVABLE)
def test_a_request_gives_its_optimum_with_a_proof(name):
    result = solved(problem_of(name))
    assert (result.outcome, result.objective) == ("optimal", float(name.rpartition("-")[2]))
    assert pitstop.check(problem_of(name), result.schedule).valid


def test_the_explanation_names_only_the_jobs_at_fault():
    result = solved(problem_of("two-deadlines-infeasible"))
    assert result.outcome == "infeasible"
    assert [job for job in ("bread", "cake", "buns") if job in result.explanation] == ["bread", "cake"]


def test_a_job_longer_than_any_shift_is_told_to_be_resumable():
    problem = problem_of("longer-than-a-shift-5900")
    long = next(job for job in problem["jobs"] if job.pop("resumable", False))
    with pytest.raises(InvalidRequestError, match=f"{long['id']}.*resumable"):
        solved(problem)
