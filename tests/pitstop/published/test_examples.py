"""The papers' worked examples, through the library's front door."""

import pytest

import pitstop
from tests.pitstop.published.running import EXACT, NESELLO, cost, example, one_machine


@pytest.mark.parametrize(
    ("name", "method", "objective"),
    [
        ("twelve-jobs-9712", "wspt-first-fit", 9831),
        ("twelve-jobs-9712", "wspt-best-fit", 9831),
        ("twelve-jobs-9712", "wspt-next-fit", 10691),
        ("twelve-jobs-9712", "wspt-full-batch", 11131),
        ("twelve-jobs-9712", "wspt-full-batch-lis", 9712),
        ("twelve-jobs-9712", "gvns", 9712),
        ("twelve-jobs-10021", "wspt-first-fit", 10736),
        ("twelve-jobs-10021", "wspt-best-fit", 10736),
        ("twelve-jobs-10021", "wspt-next-fit", 10736),
        ("flow-27", "flow-vns", 27),
    ],
)
def test_a_heuristic_gives_the_published_value(name, method, objective):
    result = pitstop.solve(example(name), {"method": method, "time_limit": 60})
    assert (result.objective, result.method) == (objective, method)
    assert result.stop_reason in ("finished", "proved")


@pytest.mark.parametrize(
    ("name", "method", "optimum"),
    [
        ("five-jobs-194", "milp-position", 194),
        ("setups-12", "iterative-arc-time-p", 12),
        ("flow-overtaking-32", "milp-flow", 32),
    ],
)
def test_a_model_proves_the_optimum_in_its_child(name, method, optimum):
    result = pitstop.solve(example(name), {"method": method, "time_limit": 60})
    assert (result.outcome, result.objective, result.warnings) == ("optimal", optimum, [])


@pytest.mark.parametrize(
    ("name", "methods", "optimum"),
    [
        ("five-jobs-194", EXACT["A"] + EXACT["B"], 194),
        ("setups-12", NESELLO, 12),
        ("flow-27", ["milp-flow"], 27),
    ],
)
def test_every_model_solves_its_example(in_process, name, methods, optimum):
    assert [cost(method, example(name)) for method in methods] == [(0, optimum)] * len(methods)


def test_one_order_for_both_machines_is_not_called_optimal():
    result = pitstop.solve(
        example("flow-overtaking-32"), {"method": "flow-vns", "parameters": {"rounds": 20}}
    )
    assert (result.outcome, result.objective) == ("feasible", 38)


@pytest.mark.parametrize("method", ["spt", "lpt", "johnson"])
def test_the_second_machine_may_fall_windows_behind(method):
    problem = example("flow-27") | {"jobs": [{"id": name, "durations": {"M1": 1, "M2": 9}} for name in "abc"]}
    assert cost(method, problem) == (0, 31)


def test_the_five_bounds_of_zhou():
    bounds = pitstop.published_bounds(example("five-jobs-194"))
    names = ["krim-lb1", "krim-lb3", "krim-lb4", "zhou-lb5", "zhou-newlb"]
    assert [bounds[name] for name in names] == [123, 158, 114, 154, 165]


def test_new_lb_delays_the_lightest_jobs():
    """Taking the last of Smith's order instead gives 314, above the optimum of 245."""
    assert pitstop.published_bounds(one_machine([3, 13, 6], [1, 8, 10], 20, 10))["zhou-newlb"] == 244


def test_equal_jobs_meet_the_bound_from_equal_durations():
    """Zhou's counterexample to the printed LB2: 15 pw + 7 Tw."""
    assert pitstop.published_bounds(one_machine([2] * 8, [3] * 8, 6, 1))["krim-lb2"] == 15 * 6 + 7 * 21
