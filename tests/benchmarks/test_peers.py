"""The parts of the peers that need no solver."""

import pytest

from benchmarks.compare.running import checked_cost
from benchmarks.instances import draw, machine, problem, with_setups
from benchmarks.peers import schedules, starts
from benchmarks.peers.finds import held_at_moments
from benchmarks.peers.shop import read_shop


def test_windows_with_setups_cost_what_they_do_by_hand():
    setups = [[0, 1, 2, 3], [1, 0, 2, 9], [2, 9, 0, 9], [3, 9, 9, 0]]
    jobs = [{"duration": 3, "weight": 1}, {"duration": 4, "weight": 10}, {"duration": 5, "weight": 100}]
    drawn = problem("weighted_completion", [with_setups(machine("M1", 12, 2), setups)], jobs)
    shop = read_shop(drawn)
    assert checked_cost(drawn, schedules.from_fixed_windows(shop, [[0, 1], [2]])) == (0, 4 + 100 + 2200)
    with pytest.raises(ValueError, match="checker refuses"):
        checked_cost(drawn, schedules.from_fixed_windows(shop, [[1, 0], [2]]))


def test_a_packing_runs_in_smiths_order_and_pays_for_the_rest():
    jobs = [{"duration": 4, "weight": weight, "rejection_cost": 7} for weight in (1, 2, 9, 1)]
    drawn = problem("weighted_completion", [machine("M1", 8, 3, "flexible")], jobs, horizon=15)
    schedule = schedules.from_flexible_windows(read_shop(drawn), [[[0, 1], [], [2]]])
    assert checked_cost(drawn, schedule) == (7, 9 * 4 + 2 * 11 + 1 * 15)


@pytest.mark.parametrize(
    "name", ["krim-cl2d0", "zhou-p20t30d3", "textile-b1", "pacheco-s2a3", "nesello-s3a2"]
)
def test_first_fit_is_valid_and_its_ends_give_its_windows_back(name):
    drawn = draw(name, 30, 0)
    shop = read_shop(drawn)
    windows = starts.first_fit(shop)
    ends = schedules.ends_in_fixed_windows(shop.machines[0], windows)
    objective = max(ends) if shop.is_makespan else sum(shop.weights[job] * ends[job] for job in shop.jobs)
    assert checked_cost(drawn, schedules.from_fixed_windows(shop, windows)) == (0, objective)
    assert schedules.windows_by_end(shop.machines[0], ends) == windows


def test_johnsons_order_waits_for_arrivals_and_stops():
    jobs = [{"durations": {"M1": first, "M2": second}} for first, second in ((6, 2), (3, 8))]
    drawn = problem("makespan", [machine("M1", 10, 1), machine("M2", 10, 1)], jobs, shop="flow")
    shop = read_shop(drawn)
    assert starts.johnson(shop) == [[3, 0], [19, 11]]
    assert checked_cost(drawn, schedules.from_flow_starts(shop, starts.johnson(shop))) == (0, 21)


def test_dearest_first_is_valid_and_rejects_few_jobs():
    drawn = draw("rejection", 60, 0)
    shop = read_shop(drawn)
    schedule = schedules.from_flexible_windows(shop, starts.dearest_first(shop))
    assert 0 < checked_cost(drawn, schedule).rejection < sum(shop.rejection_costs) / 5


def test_thinning_keeps_what_was_held_at_the_moments_of_the_table():
    seconds = [0.9, 1, 1.01, 1.02, 9, 9.9, 10.1, 59]
    kept = held_at_moments([(at, at) for at in seconds], lambda solution: solution)
    assert kept == [(at, at) for at in (1, 1.02, 9.9, 10.1, 59)]
