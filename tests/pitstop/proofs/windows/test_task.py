import math
from functools import cache

import numpy as np
import pytest

from benchmarks.instances import draw
from pitstop.errors import InvalidRequestError
from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Objective
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.proofs.windows import closing, completion, fits, makespan, partition, pricing, prove, task
from pitstop.proofs.windows.master import Master
from pitstop.proofs.windows.shop import Shop
from pitstop.proofs.windows.slots import window_number
from pitstop.proofs.windows.sweep import Swept
from pitstop.timetable import END, JOB, KIND, Kind
from tests.pitstop.proofs.windows.problems import least_cost, window_problem
from tests.support.compiling import compiled
from tests.support.exhaustive import optimum
from tests.support.tiny import published_problem, tiny_problem


def proved(instance, start=None):
    incumbent = Incumbent.lasting(600)
    incumbent.offer(start and start.timetable(instance))
    prove(instance, incumbent, Settings())
    return incumbent


def fitting(problems):
    for problem in problems:
        try:
            case = compiled(problem)
        except InvalidRequestError:
            continue
        if fits(case.instance):
            yield problem, case


@cache
def cases(seeds, jobs=None):
    """Window problems that have a schedule, with their optimum."""
    drawn = [(case, least_cost(p)) for p, case in fitting(window_problem(seed, jobs) for seed in seeds)]
    feasible = [(case, best) for case, best in drawn if best is not None]
    assert len(feasible) > 0.8 * len(seeds)
    return feasible


def test_the_recursion_that_judges_here_agrees_with_exhaustive_search():
    for seed in range(40):
        problem = window_problem(seed, 4, decimals=False)
        best = optimum(problem)
        assert least_cost(problem) == (best and best.objective), seed


@pytest.mark.parametrize("letter", "ABC")
def test_published_problems_are_proved(letter):
    for seed in range(5):
        problem = published_problem(letter, seed, jobs=5)
        case = compiled(problem)
        incumbent = proved(case.instance)
        assert incumbent.stop_reason == "proved"
        assert case.objective(incumbent.lower_bound) == optimum(problem).objective


@pytest.mark.parametrize("start", ["none", "poor"])
def test_the_optimum_is_found_and_proved(start):
    for case, best in cases(range(40) if start == "none" else range(40, 80)):
        plan = Plan.from_orders([range(case.instance.job_count)]) if start == "poor" else None
        incumbent = proved(case.instance, plan)
        assert case.objective(incumbent.best.cost.objective) == case.objective(incumbent.lower_bound) == best


@pytest.mark.parametrize(
    "limits",
    [
        [],
        [(pricing, "FEWEST_CELLS", 3), (pricing, "MOST_CELLS", 3)],
        [(pricing, "FIRST_STEPS", 2), (closing, "FIRST_WIDTH", 1)],
        [(makespan, "COVER_COLUMNS", 2), (makespan, "COVER_STEPS", 1)],
        [(completion, "MOST_MASTER_ROWS", 0), (completion, "CLIMBS", [5, 5])],
    ],
    ids=["as set", "coarse grid", "searches cut short", "dives", "no master"],
)
def test_the_bound_alone_rises_to_the_optimum_and_no_further(limits, monkeypatch):
    """With no schedule on offer, nothing stops the proof early or hides a false bound."""
    monkeypatch.setattr(Shop, "offer", lambda *_: None)
    for limit in limits:
        monkeypatch.setattr(*limit)
    for case, best in cases(range(200, 240), jobs=7):
        assert case.objective(proved(case.instance).lower_bound) == best


@pytest.mark.parametrize("most_columns", [partition.MOST_COLUMNS, 6], ids=["whole pool", "pool cut short"])
def test_the_milp_alone_rises_to_the_optimum_and_no_further(most_columns, monkeypatch):
    """Its schedules are noted but not offered, so that they cannot hide a false bound."""
    found, reached = [], 0
    monkeypatch.setattr(Shop, "offer", lambda _, instance, __, windows: found.append(windows))
    monkeypatch.setattr(partition, "MOST_COLUMNS", most_columns)
    monkeypatch.setattr(completion, "MOST_MASTER_ROWS", 0)
    monkeypatch.setattr(completion, "CLIMBS", [3])

    def close_by_milp(closer):
        everything = np.full(len(closer.need.slots), 2.0 * closer.shop.most_cost)
        pool = closer.pricer.list_windows(closer.need, closer.quote, everything, 10**5, np.zeros(1, int))
        closer._partition(pool._replace(reaches=np.minimum(everything, 10 * pool.excess.max() + 1)), 60)

    monkeypatch.setattr(closing.Closer, "close", close_by_milp)
    sums = [
        each
        for each in cases(range(300, 350), jobs=5)
        if each[0].instance.objective is not Objective.MAKESPAN
    ]
    for case, best in sums:
        found.clear()
        bound = proved(case.instance).lower_bound
        assert case.objective(bound) <= best
        if most_columns > 6:
            # The margin for HiGHS's tolerances is a share of the cutoff, which is huge here.
            assert case.objective(bound) >= 0.99 * best
            reached += case.objective(bound) == best
            shop = task._shop_of(case.instance)
            plan = Plan.from_windows(case.instance, [shop.kinds.jobs_in(found[-1])])
            assert case.objective(plan.timetable(case.instance).cost.objective) == best
    assert len(sums) > 10 and (most_columns == 6 or reached > 5)


@pytest.mark.parametrize("trouble", ["stalls", "has no memory"])
def test_the_milp_takes_over_from_a_sweep_that(trouble, monkeypatch):
    jobs = [
        {"duration": size, "weight": size} for size in (23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73)
    ]
    instance = compiled(one_rule("weighted_completion", jobs, 131)).instance
    start = Plan.from_timetable(instance, proved(instance).best)
    monkeypatch.setattr(closing, "sweep", lambda *_: Swept(0, NEVER, []))
    monkeypatch.setattr(closing, "widest", lambda _: math.inf if trouble == "stalls" else 0)
    assert proved(instance, start).stop_reason == "proved"

    monkeypatch.setattr(closing, "widest", lambda _: 0)
    monkeypatch.setattr(closing, "partition", lambda *_, **__: None)
    assert proved(instance, start).stop_reason is None


def test_the_master_takes_the_windows_that_search_finds_meanwhile(monkeypatch):
    instance, incumbent = compiled(draw("krim-cl1d1", 30, 1)).instance, Incumbent.lasting(600)
    shop, masters = task._shop_of(instance), []
    poor = Plan.from_orders([range(30)]).timetable(instance)
    solve = Master.solve

    def solve_while_search_offers(master, *box):
        masters.append(master)
        if len(masters) == 1:
            incumbent.offer(poor)
        return solve(master, *box)

    monkeypatch.setattr(Master, "solve", solve_while_search_offers)
    prove(instance, incumbent, Settings())
    columns = masters[0].columns
    held = {(columns.slot[column], *columns.window(column)) for column in range(len(columns))}
    jobs, ends = poor.rows[poor.rows[:, KIND] == Kind.JOB][:, [JOB, END]].T
    numbers = window_number(shop.rule, ends)
    assert {(n, *sorted(shop.kinds.of_job[jobs[numbers == n]])) for n in set(numbers)} <= held


def test_whatever_fits_among_mixed_problems_has_a_valid_bound():
    drawn = list(fitting(tiny_problem(seed, machines=1, shop="parallel") for seed in range(1500)))
    assert len(drawn) >= 5
    for problem, case in drawn:
        if best := optimum(problem):
            assert case.objective(proved(case.instance).lower_bound) <= best.objective, problem


@pytest.mark.parametrize("name", ["krim-cl2d1", "zhou-p15t50d10", "pacheco-s2a3", "decimal-krim"])
def test_forty_jobs_are_proved(name):
    assert proved(compiled(draw(name, 40, 7)).instance).stop_reason == "proved"


def one_rule(objective, jobs, uptime, **machine):
    rule = {"policy": "fixed", "uptime": uptime, "duration": 1}
    return {
        "objective": objective,
        "machines": [{"id": "M", "maintenance": [rule]} | machine],
        "jobs": [{"id": f"J{i}"} | job for i, job in enumerate(jobs)],
    }


def test_identical_jobs_may_lie_on_both_sides_of_a_stop():
    jobs = [{"duration": 2, "weight": weight} for weight in (3, 3, 2, 2, 1, 1)]
    incumbent = proved(compiled(one_rule("weighted_completion", jobs, 7)).instance)
    assert incumbent.lower_bound == incumbent.best.cost.objective == 3 * 2 + 3 * 4 + 2 * 6 + 2 * 10 + 12 + 14


def test_a_job_of_no_weight_may_bridge_a_long_changeover():
    setups = {
        "families": ["a", "b", "bridge"],
        "matrix": [[0, 9, 0], [9, 0, 9], [9, 0, 0]],
        "after_maintenance": {"a": 0, "b": 5, "bridge": 5},
    }
    jobs = [
        {"duration": 1, "family": family, "weight": int(family != "bridge")} for family in setups["families"]
    ]
    incumbent = proved(compiled(one_rule("weighted_completion", jobs, 20, setups=setups)).instance)
    assert incumbent.lower_bound == incumbent.best.cost.objective == 1 + 3


@pytest.mark.parametrize("objective", ["weighted_completion", "makespan"])
def test_it_ends_on_a_problem_with_no_schedule(objective):
    """Each long job fits only behind the short one."""
    setups = {"families": ["a", "b"], "matrix": [[0, 0], [0, 0]], "after_maintenance": {"a": 0, "b": 9}}
    jobs = [{"duration": 1, "family": "a"}, {"duration": 6, "family": "b"}, {"duration": 6, "family": "b"}]
    incumbent = proved(compiled(one_rule(objective, jobs, 10, setups=setups)).instance)
    assert incumbent.best is None
    assert not incumbent.should_stop()


@pytest.mark.parametrize(
    ("job", "machine"),
    [
        ({"release": 3}, {}),
        ({"deadline": 30}, {}),
        ({"rejection_cost": 1}, {}),
        ({}, {"pinned": ["J1"]}),
        ({}, {"downtime": [{"start": 1, "end": 2}]}),
        ({}, {"setups": {"default": 1}}),
        ({}, {"maintenance": []}),
        ({}, {"maintenance": [{"policy": "flexible", "uptime": 5, "duration": 1}]}),
    ],
)
def test_it_does_not_fit_where_windows_depend_on_each_other(job, machine):
    jobs = [{"duration": 2}, {"duration": 4}]
    assert fits(compiled(one_rule("makespan", jobs, 5)).instance)
    assert not fits(compiled(one_rule("makespan", [jobs[0] | job, jobs[1]], 5, **machine)).instance)


@pytest.mark.parametrize("objective", ["weighted_completion", "makespan"])
def test_a_stop_at_any_report_leaves_a_valid_bound(objective):
    problem = window_problem(3, 9, objective=objective, setups=True)
    case, best = compiled(problem), least_cost(problem)
    for reports in range(8):
        incumbent, countdown = Incumbent.lasting(600), iter(range(reports))

        def stop_in_time(incumbent=incumbent, countdown=countdown):
            incumbent.control[0] |= next(countdown, None) is None

        incumbent.listeners.append(stop_in_time)
        prove(case.instance, incumbent, Settings())
        assert 0 < case.objective(incumbent.lower_bound) <= best
