"""Single sweeps, in both orders and at any width, against exhaustive search."""

import numpy as np
import pytest

from benchmarks.instances import draw
from pitstop.incumbent import Incumbent
from pitstop.proofs.exact import _native
from pitstop.proofs.exact.sweeps import NO_SCHEDULE
from tests.pitstop.proofs.exact.cases import proved, tiny_cases
from tests.support.compiling import compiled

WIDE = 20_000


def sweep(instance, cutoff, width, in_turn, pricing=None):
    """Whether it found a schedule, and its floor."""
    required = sum(1 << int(job) for job in np.flatnonzero(instance.rejection_cost == 0))
    control = Incumbent.lasting(60).control
    pricing = pricing or (np.zeros(instance.job_count), 0, 0)
    rows, floor, *_ = _native.sweep(instance, control, required, cutoff, width, in_turn, 2**62, pricing)
    return rows is not None, floor


@pytest.mark.parametrize("in_turn", [False, True])
def test_no_bound_cuts_off_the_optimum_even_by_a_tick(in_turn):
    for problem, built, best in tiny_cases():
        if best:
            found, floor = sweep(built.instance, (best.rejection, best.objective + 1), WIDE, in_turn)
            assert found and floor <= best, problem


@pytest.mark.parametrize(("horizon", "rounds"), [(4, 10), (40, 0), (40, 10), (5000, 3)])
def test_no_prices_cut_off_the_optimum(horizon, rounds):
    """Good prices or random ones, and a horizon that is too short, ample, or long enough to coarsen."""
    rng = np.random.default_rng(0)
    for problem, built, best in tiny_cases():
        if best and not built.instance.is_flow:
            prices = rng.uniform(0, 0 if rounds else best.objective, built.instance.job_count)
            cutoff = best.rejection, best.objective + 1
            found, floor = sweep(built.instance, cutoff, 512, False, (prices, horizon, rounds))
            assert found and floor <= best, problem


def test_prices_bring_the_bound_near_the_optimum():
    built, incumbent = proved(draw("plant-parallel", 12, "test"))
    best, pricing = incumbent.best.cost, (np.zeros(12), 1000, 10)
    plain, priced = (
        sweep(built.instance, (0, 2 * best.objective), 2, False, p)[1][1] for p in (None, pricing)
    )
    assert plain < priced
    assert 0.85 * best.objective < priced <= best.objective


@pytest.mark.parametrize("width", [2, 3, 7])
def test_a_narrow_sweep_gives_a_valid_floor(width):
    floors = [(sweep(built.instance, NO_SCHEDULE, width, False)[1], best) for _, built, best in tiny_cases()]
    assert all(floor <= (best or NO_SCHEDULE) for floor, best in floors)
    assert any(best and floor < best for floor, best in floors)


@pytest.mark.parametrize("seed", range(4))
def test_both_orders_agree_on_flow_shops_too_large_for_exhaustive_search(seed):
    instance = compiled(draw("plant-flow", 4, seed)).instance
    _, near = sweep(instance, NO_SCHEDULE, WIDE, False)
    assert sweep(instance, (0, near[1] + 1), WIDE, True) == (True, near)


def test_more_jobs_than_a_set_holds_are_refused():
    with pytest.raises(ValueError, match="at most 64 jobs"):
        sweep(compiled(draw("krim-cl1d1", 65, 0)).instance, NO_SCHEDULE, 2, False)
