import pytest

from benchmarks.instances import draw
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.proofs import relaxation
from pitstop.proofs.quick import raise_quick_bounds
from pitstop.proofs.relaxation import sizing
from tests.pitstop.proofs.judging import Case, reported, tiny_cases
from tests.support.compiling import compiled


def share_met(seeds):
    cases = [case for case in tiny_cases(seeds) if relaxation.fits(case.instance)]
    return sum(case.judge(reported(relaxation.prove, case.instance, Settings())) for case in cases) / len(
        cases
    )


def test_holds_on_tiny_problems_and_mostly_meets_the_optimum():
    assert share_met(range(30)) > 0.5


def test_holds_with_batches_in_smiths_order(monkeypatch):
    monkeypatch.setattr(sizing, "DETAILS", sizing.DETAILS[-2:])
    assert share_met(range(30, 60)) > 0.4


def test_holds_without_families(monkeypatch):
    monkeypatch.setattr(sizing, "DETAILS", [sizing.BARE])
    assert share_met(range(60, 75)) > 0.2


def test_holds_on_a_coarse_grid(monkeypatch):
    monkeypatch.setattr(sizing, "MOST_COLUMNS_PER_JOB", 1)
    assert share_met(range(75, 105)) > 0.2


@pytest.mark.parametrize("objective", ["weighted_completion", "makespan", "weighted_tardiness"])
def test_a_path_cannot_dodge_its_changeovers_by_repeating_a_job(objective):
    jobs = [{"id": f"J{j}", "duration": 2, "family": "ab"[j % 2], "due": 0} for j in range(4)]
    case = Case({"objective": objective, "machines": [{"id": "M", "setups": {"default": 9}}], "jobs": jobs})
    relaxed = case.bound(reported(relaxation.prove, case.instance, Settings()), 0)
    assert case.bound(reported(raise_quick_bounds, case.instance), 0) < relaxed <= case.optima[0].objective


def test_rejection_counts_the_room_that_stops_leave_unused():
    machine = {"id": "M", "maintenance": [{"policy": "fixed", "uptime": 10, "duration": 1}]}
    jobs = [{"id": f"J{j}", "duration": 6, "rejection_cost": 2 + j} for j in range(4)]
    case = Case({"objective": "makespan", "horizon": 21, "machines": [machine], "jobs": jobs})
    assert case.judge(reported(relaxation.prove, case.instance, Settings()))


def test_decimals_cost_little_of_the_bound():
    whole = draw("plant-parallel", 12, 7)
    longer = [
        job | {"durations": {m: time + 0.001 for m, time in job["durations"].items()}}
        for job in whole["jobs"]
    ]
    bounds = []
    for problem in (whole, whole | {"jobs": longer}):
        made = compiled(problem)
        bounds.append(made.objective(reported(relaxation.prove, made.instance, Settings()).lower_bound))
    assert bounds[1] > 0.85 * bounds[0] > 0


def test_returns_once_stopped():
    incumbent = Incumbent.lasting(600)
    incumbent.listeners.append(lambda: incumbent.control.put(0, 1))
    relaxation.prove(compiled(draw("plant-parallel", 60, 7)).instance, incumbent, Settings())
    assert len(incumbent.trace) == 1
