import pytest

from pitstop.proofs.quick import raise_quick_bounds
from tests.pitstop.proofs.judging import Case, reported, tiny_cases
from tests.support.compiling import compiled
from tests.support.tiny import published_problem


def machine(name="M", uptime=None, duration=0, policy="fixed", **rest):
    rules = [{"policy": policy, "uptime": uptime, "duration": duration}] if uptime else []
    return {"id": name, "maintenance": rules, **rest}


def bounds(objective, machines, jobs, **rest):
    jobs = [{"id": f"J{number}", **job} for number, job in enumerate(jobs)]
    made = compiled({"objective": objective, "machines": machines, "jobs": jobs, **rest})
    incumbent = reported(raise_quick_bounds, made.instance)
    return (
        made.rejection(incumbent.rejection_bound),
        made.objective(incumbent.lower_bound),
        incumbent.conflict,
    )


def test_holds_on_tiny_problems_and_often_meets_the_optimum():
    met = [case.judge(reported(raise_quick_bounds, case.instance)) for case in tiny_cases(range(200))]
    assert sum(met) > len(met) / 8


@pytest.mark.parametrize("letter", "ABCDE")
def test_holds_on_the_published_problems(letter):
    for seed in range(8):
        case = Case(published_problem(letter, seed, jobs=4))
        case.judge(reported(raise_quick_bounds, case.instance))


def test_smiths_order_is_met_exactly_however_large_the_numbers():
    jobs = [{"duration": 1000.001, "weight": 999.999}, {"duration": 2000, "weight": 1000}]
    assert bounds("weighted_completion", [machine()], jobs)[1] * 10**6 == 1000001 * 999999 + 3000001 * 10**6


@pytest.mark.parametrize(
    ("station", "makespan"),
    [
        (machine(uptime=10, duration=5), 25),
        (machine(uptime=10, duration=5, policy="flexible"), 25),
        (machine(downtime=[{"start": 5, "end": 12}]), 27),
        (machine(setups={"default": 2, "after_maintenance": {f"J{j}": 3 for j in range(4)}}), 28),
    ],
)
def test_makespan_counts_what_takes_the_machines_time(station, makespan):
    assert bounds("makespan", [station], [{"duration": 5}] * 4)[1] == makespan


def test_jobs_that_cannot_share_a_window_wait_for_their_own():
    jobs = [{"duration": 6}] * 5
    assert bounds("weighted_completion", [machine(uptime=10, duration=1)], jobs)[1] == 6 + 17 + 28 + 39 + 50
    assert bounds("makespan", [machine(uptime=10, duration=1)], jobs)[1] == 50


def test_a_flow_shop_adds_the_least_head_and_tail():
    jobs = [{"durations": {"A": 2, "B": 9, "C": 3}}] * 3
    assert bounds("makespan", [machine(name) for name in "ABC"], jobs, shop="flow")[1] == 2 + 27 + 3


def test_jobs_queue_behind_the_pinned_ones():
    jobs = [{"duration": 10, "weight": 0}, {"duration": 1, "weight": 5}]
    assert bounds("weighted_completion", [machine(pinned=["J0"])], jobs)[1] == 55


def test_overload_names_only_the_jobs_that_it_takes():
    crowd = [{"duration": length, "release": 20, "deadline": 31} for length in (6, 1, 6)]
    others = [{"duration": 5, "deadline": 31}, {"duration": 9}]
    assert bounds("makespan", [machine()], crowd + others)[2].jobs == (0, 2)


def test_overload_is_found_on_the_machines_that_jobs_are_bound_to():
    jobs = [{"durations": {"A": 6}}, {"duration": 1}, {"durations": {"A": 6}}]
    assert bounds("makespan", [machine(name) for name in "ABC"], jobs, horizon=11)[2].jobs == (0, 2)


def test_the_cheapest_work_is_shed_at_each_deadline():
    jobs = [
        {"duration": 5, "deadline": due, "rejection_cost": cost}
        for due, cost in [(5, 3), (5, 4), (10, 9), (10, 8)]
    ]
    assert bounds("makespan", [machine()], jobs)[0] == 7


def test_no_jobs():
    assert bounds("makespan", [machine()], []) == (0, 0, None)


@pytest.mark.parametrize("uptime", [10**7 + 19, 3 * 10**8 + 1, 10**9 + 7])
@pytest.mark.parametrize("left", [1, 3, 7])
def test_a_job_that_just_fills_a_very_short_span_is_not_made_to_wait(uptime, left):
    worn = machine(uptime=uptime, duration=uptime // 2)
    worn["maintenance"][0]["used"] = uptime - left
    jobs = [{"duration": left, "weight": 1000}, {"duration": uptime // 2}]
    optimum = 1000 * left + left + 2 * (uptime // 2)
    assert 0.999 * optimum < bounds("weighted_completion", [worn], jobs)[1] <= optimum


@pytest.mark.parametrize("policy", ["fixed", "flexible"])
def test_the_capacity_of_many_machines_that_hardly_ever_stop_does_not_overflow(policy):
    machines = [machine(f"M{number}", 8 * 10**8, 1, policy) for number in range(500)]
    jobs = [{"duration": days, "release_at": "2026-01-05T00:00:00.001Z"} for days in range(1, 6)]
    calendar = {"start": "2026-01-05T00:00:00Z", "time_unit": "day"}
    assert 5 < bounds("makespan", machines, jobs, calendar=calendar)[1] < 5.001
