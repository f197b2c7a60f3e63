import math
import subprocess
import sys

import numpy as np
import pytest

from pitstop.highs import ABSENT, Model, bound_in_ticks, chosen, new_solver, solve_milp
from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER


def cover():
    """The cheapest items that weigh 10 together are the last two, at 9."""
    model = Model()
    taken = model.binaries(4, cost=[8, 6, 5, 4])
    model.require("enough", lower=10).add(taken, [7, 4, 6, 4])
    return model, taken


def test_importing_does_not_load_highs():
    code = "import sys, pitstop.highs; sys.exit('highspy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_solutions_and_bounds_are_passed_out():
    model, taken = cover()
    solutions, bounds = [], []
    outcome = solve_milp(model, Incumbent.lasting(60), on_solution=solutions.append, on_bound=bounds.append)
    assert outcome.solved
    assert chosen(solutions[-1], taken).tolist() == [False, False, True, True]
    assert bounds == sorted(bounds)
    assert bound_in_ticks(bounds[-1]) == bound_in_ticks(outcome.bound) == 9


@pytest.mark.parametrize("cutoff", [3.5, 8.5])
def test_with_nothing_below_the_cutoff_the_bound_is_the_cutoff(cutoff):
    model, taken = cover()
    outcome = solve_milp(model, Incumbent.lasting(60), cutoff=cutoff, start=(taken, [1, 1, 0, 0]))
    assert outcome == (True, None, cutoff)


def test_an_infeasible_model_has_an_infinite_bound():
    model, taken = cover()
    model.require("one item", upper=1).add(taken)
    assert solve_milp(model, Incumbent.lasting(60)) == (True, None, math.inf)


def test_terms_broadcast_add_up_and_skip_what_is_absent():
    model = Model(offset=100)
    amount = model.variables((2, 2), cost=[[1, 3], [1, 3]], where=[[True, True], [False, True]])
    assert amount[1, 0] == ABSENT
    model.require("rows", 2, equal=[4, 6]).add(amount).add(amount)
    model.require("columns", 2, upper=1, where=[True, False]).add_at(np.array([[0, 1]]), amount)
    outcome = solve_milp(model, Incumbent.lasting(60))
    assert outcome.solution.tolist() == [1, 1, 3]
    assert outcome.bound == 113


def test_a_run_without_time_proves_nothing_false():
    outcome = solve_milp(cover()[0], Incumbent.lasting(0), options={"presolve": "off"})
    assert not outcome.solved
    assert outcome.bound <= 9


def test_an_error_in_a_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        solve_milp(cover()[0], Incumbent.lasting(60), on_solution=lambda _: 1 / 0)


def test_an_unknown_option_is_refused():
    with pytest.raises(ValueError, match="no_such_option"):
        new_solver(options={"no_such_option": 1})


@pytest.mark.parametrize(
    ("bound", "ticks"),
    [
        (9.0001, 9),
        (8.9999, 9),
        (8.1, 9),
        (1e12, 10**12 - 10**4),
        (-math.inf, 0),
        (math.nan, 0),
        (math.inf, NEVER),
    ],
)
def test_bounds_round_up_behind_a_margin(bound, ticks):
    assert bound_in_ticks(bound) == ticks
