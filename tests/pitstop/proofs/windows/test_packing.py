import numpy as np
import pytest

from pitstop.incumbent import Incumbent
from pitstop.instance import Rule
from pitstop.proofs.windows import packing
from pitstop.proofs.windows.packing import packing_bound
from tests.pitstop.proofs.windows.problems import least_cost, window_problem
from tests.support.compiling import compiled


def test_jobs_that_cannot_share_a_window_are_counted():
    durations = np.array([6, 6, 7, 3])
    assert packing_bound(durations, Rule(10, 2, 0, 0), Incumbent.lasting(600)) == 2 * 12 + 6
    assert packing_bound(durations, Rule(10, 2, 5, 0), Incumbent.lasting(600)) == 3 * 12 - 5 + 6


def test_a_known_bound_is_kept_even_with_no_time():
    assert packing_bound(np.array([6, 6, 7, 3]), Rule(10, 2, 0, 0), Incumbent.lasting(0), 29) in (29, 30)


@pytest.mark.parametrize(("most_durations", "least_met"), [(250, 55), (2, 5)])
def test_it_is_never_above_the_optimum(most_durations, least_met, monkeypatch):
    monkeypatch.setattr(packing, "MOST_DURATIONS", most_durations)
    met = 0
    for seed in range(60):
        problem = window_problem(seed, objective="makespan", setups=False)
        case, best = compiled(problem), least_cost(problem)
        durations, rule = case.instance.duration[0], case.instance.machines[0].fixed[0]
        bound = case.objective(packing_bound(durations, rule, Incumbent.lasting(600)))
        assert bound <= best, seed
        met += bound == best
    assert met >= least_met
