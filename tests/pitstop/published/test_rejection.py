import random
from itertools import combinations

import pytest

from benchmarks.instances import draw
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.published.krim_thesis.greedy_rejection import TwoMachines
from pitstop.published.krim_thesis.rebuilding import has_spare_blocks, rebuilt
from pitstop.published.krim_thesis.tabu import Phase, TabuSearch
from pitstop.registry import parameters_for
from tests.pitstop.published.running import BY_NAME, cost
from tests.support.compiling import compiled
from tests.support.exhaustive import optimum
from tests.support.tiny import published_problem


def shop(jobs, horizon, uptimes=(6, 6)):
    """A job is its duration, weight and rejection cost."""
    rules = [{"policy": "flexible", "uptime": uptime, "duration": 1} for uptime in uptimes]
    return {
        "objective": "weighted_completion",
        "horizon": horizon,
        "machines": [{"id": f"M{i}", "maintenance": [rule]} for i, rule in enumerate(rules)],
        "jobs": [
            {"id": f"J{i}", "duration": p, "weight": w, "rejection_cost": u}
            for i, (p, w, u) in enumerate(jobs)
        ],
    }


def search_from(problem, orders=None, **parameters):
    settings = Settings(parameters=parameters_for(BY_NAME["multi-tabu"], parameters))
    search = TabuSearch(compiled(problem).instance, Incumbent.lasting(60), settings)
    search.move_to(orders or search.orders)
    return search


def test_the_greedy_rule_keeps_the_dearest_jobs_and_then_fills_up():
    """Smith's order fits two jobs, so the dearest two run; the last job fits behind one of them."""
    problem = shop([(5, 50, 1), (5, 45, 2), (4, 4, 9), (5, 4, 8), (2, 1, 3)], 6)
    assert cost("greedy-rejection", problem) == (3, 4 * 4 + 4 * 5 + 1 * 6)


@pytest.mark.parametrize(("finalists", "first"), [(1, 1), (2, 2), (3, 0)])
def test_of_the_first_to_end_it_takes_the_one_that_leaves_least_room(finalists, first):
    problem = shop([(6, 60, 1), (2, 4, 1), (4, 4, 1)], 20)
    assert search_from(problem, candidates=3, finalists=finalists).orders[0][0] == first


@pytest.mark.parametrize("name", ["multi-tabu", "consistent-tabu"])
def test_a_tabu_search_rejects_less_than_its_greedy_start(name):
    problems = [published_problem("D", seed, 5) for seed in range(10)]
    found, greedy = (
        [cost(name, p, {"rounds": 5}) for p in problems],
        [cost("greedy-rejection", p) for p in problems],
    )
    assert all(optimum(p)[:2] <= one <= other for p, one, other in zip(problems, found, greedy, strict=True))
    assert sum(rejection for rejection, _ in found) < sum(rejection for rejection, _ in greedy)


def test_one_step_of_job_swaps_takes_the_best_swap():
    for seed in range(6):
        search = search_from(published_problem("D", seed, 14), order_steps=1)
        search.move_to([order[::-1][:-1] for order in search.orders])
        jobs, split, costs = search.orders[0] + search.orders[1], len(search.orders[0]), [search.cost]
        for i, j in combinations(range(len(jobs)), 2):
            swapped = list(jobs)
            swapped[i], swapped[j] = jobs[j], jobs[i]
            if timetable := Plan.from_orders([swapped[:split], swapped[split:]]).timetable(search.instance):
                costs.append(timetable.cost)
        search.run(Phase.JOB_SWAP, "order_steps", 3)
        assert search.cost == min(costs)


def test_blocks_trade_places_whole():
    search = search_from(
        shop([(3, 1, 1), (3, 1, 1), (6, 2, 1), (2, 5, 1), (4, 5, 1)], 20), [[0, 1, 2, 3, 4], []]
    )
    search.run(Phase.BLOCK_SWAP, "block_steps", 1 / 5)
    assert search.orders == [[3, 4, 2, 0, 1], []]


def test_an_exchange_makes_room_for_more_jobs():
    search = search_from(shop([(6, 1, 5), (6, 1, 9), (3, 1, 4), (3, 1, 3)], 6), [[0], [1]], rejection_steps=1)
    search.run(Phase.EXCHANGE, "rejection_steps", 2)
    assert search.cost.rejection == 5


def test_a_forced_insertion_rejects_the_cheapest_jobs():
    problem = shop([(2, 1, 1), (2, 1, 5), (2, 1, 2), (6, 1, 20), (4, 1, 9)], 6)
    search = search_from(problem, [[0, 1, 2], [3]], rejection_steps=1)
    search.run(Phase.FORCED_INSERTION, "rejection_steps", 2)
    assert sorted(search.orders[0]) == [1, 4]


def test_the_tabu_rule_leads_out_of_a_local_optimum():
    problem = draw("rejection", 40, 0)
    assert cost("multi-tabu", problem, {"rounds": 1}) < cost(
        "multi-tabu", problem, {"rounds": 1, "least_tenure": 0, "most_tenure": 0}
    )


def test_rebuilding_packs_the_most_jobs_into_the_fewest_blocks():
    instance = compiled(shop([(p, p, 1) for p in (1, 1, 2, 3, 4, 4, 4, 5, 5)], 12, (6, 5))).instance
    machines = TwoMachines.of(instance)
    orders = rebuilt(machines, instance.weight, random.Random(0))
    assert [sorted(machines.length[order]) for order in orders] == [[2, 4, 5], [1, 1, 3, 5]]
    assert Plan.from_orders(orders).timetable(instance)
    assert not has_spare_blocks(machines, orders)
    assert has_spare_blocks(machines, [[4, 3, 5], [2, 6, 7]])
