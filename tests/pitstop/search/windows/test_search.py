import random
import threading
from itertools import pairwise

import numpy as np
import pytest

from benchmarks.instances import draw, machine, problem
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.proofs.rejection import cheapest_job_set
from pitstop.search import windows
from tests.pitstop.search.windows.shops import Run
from tests.support.compiling import compiled

SHAPES = ["krim-cl1d1", "decimal-textile", "nesello-s2a3", "rejection", "flow-c1t1"]


def plain(**changes):
    jobs = [{"duration": 3}, {"duration": 4, **changes.get("job", {})}]
    machines = [machine("M1", 10, 1) | changes.get("machine", {}), machine("M2", 10, 1)]
    return problem(changes.get("objective", "makespan"), machines, jobs, **changes.get("shop", {}))


@pytest.mark.parametrize(
    ("changes", "fits"),
    [
        ({}, True),
        ({"shop": {"horizon": 20}, "job": {"rejection_cost": 1}}, True),
        ({"machine": {"setups": {"default": 2, "after_maintenance": {"J1": 1}}}}, True),
        ({"machine": {"setups": {"default": 2}, "maintenance": []}}, True),
        ({"shop": {"shop": "flow"}}, True),
        ({"machine": {"setups": {"default": 2}}}, False),
        ({"machine": {"downtime": [{"start": 1, "end": 2}]}}, False),
        ({"machine": {"pinned": ["J1"]}}, False),
        (
            {
                "machine": {
                    "maintenance": machine("", 10, 1)["maintenance"] + machine("", 15, 1)["maintenance"]
                }
            },
            False,
        ),
        ({"job": {"release": 1}}, False),
        ({"job": {"deadline": 9}}, False),
        ({"objective": "weighted_tardiness", "job": {"due": 1}}, False),
        ({"shop": {"shop": "flow"}, "objective": "weighted_completion"}, False),
        ({"shop": {"shop": "flow"}, "machine": machine("M1", 10, 1, "flexible")}, False),
    ],
)
def test_fits_only_independent_windows(changes, fits):
    assert windows.fits(compiled(plain(**changes)).instance) is fits


@pytest.mark.parametrize("shape", SHAPES)
def test_an_iteration_limit_makes_it_repeatable(shape):
    first, second = Run(draw(shape, 60, 1)), Run(draw(shape, 60, 1))
    assert first.search(20, seed=5) == second.search(20, seed=5)
    assert np.array_equal(first.incumbent.best.rows, second.incumbent.best.rows)
    assert first.incumbent.stop_reason == "iteration_limit"


@pytest.mark.parametrize("shape", SHAPES)
def test_it_ends_when_stopped(shape):
    run, offered = Run(draw(shape, 100, 1)), threading.Event()
    run.incumbent.listeners.append(offered.set)
    thread = threading.Thread(target=windows.search, args=(run.instance, run.incumbent, Settings()))
    thread.start()
    assert offered.wait(60)
    run.incumbent.stop("stopped")
    thread.join(60)
    assert not thread.is_alive()
    assert run.incumbent.stop_reason == "stopped"


def test_it_carries_on_from_the_best_schedule():
    shop = draw("krim-cl2d1", 400, 1)
    cold, warm = Run(shop), Run(shop)
    head_start = Run(shop)
    head_start.search(120)
    warm.incumbent.offer(head_start.incumbent.best)
    warm.search(25)
    cold.search(25)
    own = [
        timetable.cost for timetable in warm.incumbent.recent if timetable is not head_start.incumbent.best
    ]
    assert min(own) < cold.incumbent.best.cost


def test_rounds_offer_their_ends_though_they_are_no_records():
    run = Run(draw("textile-b1", 20, 1))
    run.search(100)
    costs = [timetable.cost for timetable in run.incumbent.recent]
    assert any(later >= earlier for earlier, later in pairwise(costs[1:]))


@pytest.mark.parametrize("jobs", [200, 1500])
def test_it_packs_the_set_that_the_knapsack_accepts(jobs):
    run = Run(draw("rejection", jobs, 7))
    accepted = cheapest_job_set(run.instance, run.incumbent)
    run.search(jobs // 5)
    assert run.incumbent.best.cost.rejection == run.instance.rejection_cost[~accepted].sum()


def test_it_sheds_jobs_where_that_set_cannot_be_packed():
    """Five jobs of 6 would fill the time, but a window of 10 holds only one, with a job of 4."""
    jobs = [{"duration": 6, "rejection_cost": 9}] * 5 + [{"duration": 4, "rejection_cost": 1}] * 4
    assert Run(problem("makespan", [machine("M1", 10, 1)], jobs, horizon=32)).search(30) == (19, 32)


@pytest.mark.parametrize("policy", ["fixed", "flexible"])
def test_it_finds_a_perfect_packing(policy):
    """Of windows that were each cut in three, in ticks of a thousandth."""
    rng, jobs = random.Random(3), []
    for _ in range(8):
        first, second = rng.randint(130_000, 180_000), rng.randint(130_000, 180_000)
        jobs += [{"duration": ticks / 1000} for ticks in (first, second, 480_000 - first - second)]
    assert Run(problem("makespan", [machine("M1", 480, 20, policy)], jobs)).search(200) == (0, 8 * 500 - 20)


@pytest.mark.parametrize("machines", [2, 3])
def test_a_long_flow_shop_ends_near_its_busiest_machine(machines):
    rng, names = random.Random(1), [f"M{i}" for i in range(machines)]
    jobs = [{"durations": {name: rng.randint(1, 20) for name in names}} for _ in range(600)]
    run = Run(problem("makespan", [machine(name, 20, 1) for name in names], jobs, shop="flow"))
    in_order = Plan.from_orders([range(600)] * machines).timetable(run.instance).cost.objective
    busiest = run.instance.duration.sum(axis=1).max() * 21 / 20
    assert run.search(40)[1] < 1.06 * busiest < in_order
