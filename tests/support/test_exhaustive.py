import json
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support.exhaustive import least_objective, optimum

REQUESTS = Path(__file__).parent.parent / "requests"


@pytest.mark.parametrize(
    "name",
    [
        "all-pinned-905",
        "already-late-170",
        "counter-nearly-due-1500",
        "five-jobs-194",
        "flow-27",
        "flow-overtaking-32",
        "inspection-is-no-wash-210",
        "setups-12",
        "tenths-0.3",
        "wash-by-waiting-130",
    ],
)
def test_finds_the_known_optimum(name):
    problem = json.loads((REQUESTS / f"{name}.json").read_text())["problem"]
    assert optimum(problem).objective == Fraction(name.rpartition("-")[2])


def test_finds_no_schedule_where_there_is_none():
    assert optimum(json.loads((REQUESTS / "two-deadlines-infeasible.json").read_text())["problem"]) is None


def test_a_higher_cap_on_rejection_allows_a_lower_objective():
    jobs = [{"id": "A", "duration": 2}, {"id": "B", "duration": 3, "rejection_cost": 4}]
    problem = {"objective": "makespan", "machines": [{"id": "M"}], "jobs": jobs}
    assert [least_objective(problem, cap) for cap in (-1, 0, 3, 4)] == [None, 5, 5, 2]
