"""The C neighbourhoods against every neighbour timed by the general rules."""

import random
from itertools import combinations, permutations, product

import numpy as np
import pytest

from pitstop import InvalidRequestError
from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER
from pitstop.method import Settings
from pitstop.published import _native
from pitstop.published.krim_thesis.multistart import from_lehmer_code
from pitstop.published.orders import Move, OrderSearch, plan_of, random_neighbour
from tests.pitstop.published.running import awkward
from tests.support.compiling import compiled
from tests.support.tiny import published_problem


def neighbours(jobs, move):
    for i, j in combinations(range(len(jobs)), 2):
        ahead, (first, *middle, last), behind = jobs[:i], jobs[i : j + 1], jobs[j + 1 :]
        swapped = [[last, *middle, first]]
        parts = {
            Move.SWAP: swapped,
            Move.DISTANT_SWAP: swapped if middle else [],
            Move.ADJACENT_SWAP: [] if middle else swapped,
            Move.INSERTION: [[*middle, last, first], [last, first, *middle]],
            Move.REVERSAL: [[last, *middle[::-1], first]],
        }
        yield from (ahead + part + behind for part in parts[move])


def timed(instance, jobs):
    timetable = plan_of(instance, np.array(jobs)).timetable(instance)
    return timetable.cost.objective if timetable else NEVER


@pytest.mark.parametrize("move", list(Move)[:4])
@pytest.mark.parametrize(("make", "letter"), [*product([published_problem], "ABE"), (awkward, "B")])
def test_the_best_neighbour_is_found_and_priced(make, letter, move):
    for seed in range(5):
        try:
            instance = compiled(make(letter, seed, 10)).instance
        except InvalidRequestError:
            continue
        search = OrderSearch(instance, Incumbent.lasting(60), Settings())
        order = search.priced(random.Random(seed).sample(range(10), 10))
        assert order.cost == timed(instance, order.jobs)
        best = min(timed(instance, jobs) for jobs in neighbours(order.jobs.tolist(), move))
        assert search.best_neighbour(order, move).cost == min(best, order.cost)
        forced = search.best_neighbour(order, move, even_if_worse=True)
        assert forced.cost == timed(instance, forced.jobs) == (best if best < NEVER else order.cost)


@pytest.mark.parametrize("move", [move for move in Move if move is not Move.THREE_OPT])
def test_a_shake_can_reach_every_neighbour_and_nothing_else(move):
    jobs, chance = list(range(5)), random.Random(0)
    reached = {tuple(random_neighbour(jobs, move, chance)) for _ in range(300)}
    assert reached == set(map(tuple, neighbours(jobs, move)))


def test_three_opt_reconnects_three_jobs_in_every_way():
    chance = random.Random(0)
    reached = {tuple(random_neighbour([0, 1, 2], Move.THREE_OPT, chance)) for _ in range(200)}
    assert reached == set(permutations(range(3)))


def test_lehmer_codes_list_the_orders():
    codes = product(range(4), range(3), range(2), range(1))
    assert [tuple(from_lehmer_code(list(code))) for code in codes] == list(permutations(range(4)))


@pytest.mark.parametrize("jobs", [[0, 1], [0, 1, 3], [0, 1, -1]])
def test_an_order_of_the_wrong_jobs_is_refused(jobs):
    with pytest.raises(ValueError, match="wrong length"):
        _native.order_cost(compiled(published_problem("A", 0, 3)).instance, np.array(jobs))
