"""The rules that fill windows, against slow and plain versions of them."""

from itertools import combinations, product

import numpy as np
import pytest

from pitstop.published import packing
from pitstop.published.shapes import OneMachine
from pitstop.timetable import JOB, START
from tests.pitstop.published.running import cost, one_machine, run
from tests.support.compiling import compiled
from tests.support.tiny import published_problem


def windows_of(name, problem):
    incumbent, built = run(name, problem)
    machine, rows = OneMachine.of(built.instance), incumbent.best.rows
    numbers = rows[:, START] // machine.period
    return machine, [rows[numbers == number, JOB].tolist() for number in range(numbers.max() + 1)]


def total(machine, windows):
    rank = np.argsort(machine.smith_order())
    windows = [sorted(window, key=rank.__getitem__) for window in windows]
    return sum(
        machine.weight[window] @ (number * machine.period + np.cumsum(machine.duration[window]))
        for number, window in enumerate(windows)
    )


@pytest.mark.parametrize(
    ("pack", "choose"),
    [
        (packing.first_fit, lambda rooms, fitting: fitting[:1]),
        (packing.best_fit, lambda rooms, fitting: sorted(fitting, key=rooms.__getitem__)[:1]),
        (packing.next_fit, lambda rooms, fitting: [i for i in fitting if i == len(rooms) - 1]),
    ],
)
def test_a_packing_follows_its_rule(pack, choose):
    for seed in range(10):
        machine = OneMachine.of(compiled(published_problem("A", seed, 30 + seed)).instance)
        windows, rooms = [], []
        for job, duration in enumerate(machine.duration):
            chosen = choose(rooms, [i for i, room in enumerate(rooms) if room >= duration])
            if not chosen:
                chosen, windows, rooms = [len(rooms)], [*windows, []], [*rooms, machine.uptime]
            windows[chosen[0]].append(job)
            rooms[chosen[0]] -= duration
        assert pack(machine, np.arange(machine.job_count)) == windows


def test_each_sorting_by_hand():
    """The windows are (2, 3) (4), (4, 2) (3) and (3, 2) (4); the heavier one runs first."""
    problem = one_machine([2, 3, 4], [1, 9, 8], 6, 1)
    assert cost("increasing-next-fit", problem)[1] == 9 * 3 + 1 * 5 + 8 * 11
    assert cost("decreasing-first-fit", problem)[1] == 8 * 4 + 1 * 6 + 9 * 10
    assert cost("wspt-next-fit", problem)[1] == 9 * 3 + 8 * 11 + 1 * 13


def test_minimum_bin_slack_takes_the_first_fullest_subset():
    for seed in range(15):
        machine, windows = windows_of("minimum-bin-slack", published_problem("A", seed, 9))
        left, expected = np.argsort(-machine.duration, kind="stable").tolist(), []
        while left:
            subsets = sorted(
                places for size in range(len(left)) for places in combinations(range(len(left)), size + 1)
            )
            loads = [sum(machine.duration[left[place]] for place in places) for places in subsets]
            places = subsets[loads.index(max(load for load in loads if load <= machine.uptime))]
            expected.append(sorted(left[place] for place in places))
            left = [job for job in left if job not in expected[-1]]
        assert sorted(map(sorted, windows)) == sorted(expected)


def test_minimum_bin_slack_ends_where_no_window_can_be_filled():
    incumbent, _ = run("minimum-bin-slack", one_machine(range(2, 82, 2), [1] * 40, 501, 1))
    assert not incumbent.should_stop()


def test_the_local_improvement_leaves_none_of_its_moves():
    for seed in range(8):
        machine, windows = windows_of("wspt-full-batch-lis", published_problem("A", seed, 16))
        duration, weight, value = machine.duration, machine.weight, total(machine, windows)
        for (k, early), (m, late) in combinations(enumerate(windows), 2):
            assert weight[early].sum() >= weight[late].sum()
            assert duration[early].sum() + duration[late].min() > machine.uptime
            for one, other in product(early, late):
                swapped = list(windows)
                swapped[k], swapped[m] = [*set(early) - {one}, other], [*set(late) - {other}, one]
                fits = max(duration[window].sum() for window in swapped) <= machine.uptime
                if fits and duration[one] * weight[one] < duration[other] * weight[other]:
                    assert total(machine, swapped) >= value
