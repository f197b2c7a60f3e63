import random

import pytest

import pitstop
from tests.pitstop.published.running import example, one_machine
from tests.support.exhaustive import optimum
from tests.support.tiny import published_problem


def drawn(seed):
    """With weights of 0, halves of a unit, and jobs of half a window or all of it."""
    rng = random.Random(seed)
    count, uptime, unit = rng.randint(1, 5), rng.randint(2, 10), rng.choice([1, 1, 0.5, 3])
    durations = [rng.randint(rng.choice([1, uptime // 2]), uptime) * unit for _ in range(count)]
    weights = [rng.choice([0, 0.25, 1, 2, 4, 20]) for _ in range(count)]
    return one_machine(durations, weights, uptime * unit, rng.choice([0, 1, 10]) * unit)


def test_no_bound_is_above_the_optimum_and_each_can_meet_it():
    met = set()
    for problem in [
        *map(drawn, range(80)),
        *(published_problem("E", seed, 1 + seed % 4) for seed in range(20)),
    ]:
        best, bounds = optimum(problem).objective, pitstop.published_bounds(problem)
        assert max(bounds.values()) <= best, problem
        met |= {name for name, bound in bounds.items() if bound == best > 0}
    assert len(met) == 10


def test_with_one_stop_the_third_bound_is_the_optimum():
    for seed in range(20):
        rng = random.Random(seed)
        problem = one_machine(
            [rng.randint(1, 4) for _ in range(4)], [rng.randint(0, 9) for _ in range(4)], 12, 3
        )
        assert pitstop.published_bounds(problem)["krim-lb3"] == optimum(problem).objective


def test_the_splits_by_hand():
    """Pieces of 1 end at 1 to 4, then at 7 and 8. Ticks of 2 must not show."""
    bounds = pitstop.published_bounds(one_machine([2, 4, 4], [6, 2, 2], 4, 2))
    assert bounds["split-1"] == (6 * 1 + 2 * 2 + 2 * 3) + 10
    assert bounds["split-2"] == (3 * (1 + 2) + (3 + 4) + (7 + 8)) + 5
    assert bounds["split-3"] == (1 + 2 + 3 + 4 + 7 + 8) + (1 + 5 + 5)


def test_the_flow_bound_by_hand():
    assert pitstop.published_bounds(example("flow-27")) == {"flow-lb": 20 + 2 + 1}


def test_a_table_too_large_leaves_the_third_bound_out():
    bounds = pitstop.published_bounds(one_machine([20_000.001, 30_000], [1, 1], 40_000, 1))
    assert "krim-lb3" not in bounds
    assert bounds["krim-lb1"] == 70_000.002


def test_no_jobs_have_no_bounds():
    assert pitstop.published_bounds(one_machine([], [], 5, 1)) == {}


def test_another_problem_is_refused():
    with pytest.raises(pitstop.InvalidRequestError, match="flow shop"):
        pitstop.published_bounds(example("setups-12"))
