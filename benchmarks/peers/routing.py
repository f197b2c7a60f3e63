"""PyVRP for makespan with setups: a window is a route, and one vehicle is the last window.

That vehicle pays for its length and does not return. Each of the others pays for a whole cycle.
"""

import math
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import chain

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime, MultipleCriteria

from benchmarks.peers.finds import Budget, Finds, held_at_moments
from benchmarks.peers.schedules import from_fixed_windows
from benchmarks.peers.shop import Machine, Shop, Window
from benchmarks.peers.starts import first_fit

# A small cost on the other routes' lengths leads the search towards emptying one.
MAKESPAN_WEIGHT = 10

Solution = tuple[float, int, list[Window]]  # seconds, makespan and windows


def solve(shop: Shop, budget: Budget) -> Finds:
    """PyVRP has one thread, so each core searches with a seed of its own."""
    with ProcessPoolExecutor(budget.cores) as pool:
        solutions = sorted(chain.from_iterable(pool.map(partial(_search, shop, budget), range(budget.cores))))
    best, improvements = math.inf, []
    for seconds, makespan, windows in solutions:
        if makespan < best:
            best = makespan
            improvements.append((seconds, windows))
    return held_at_moments(improvements, partial(from_fixed_windows, shop))


def _search(shop: Shop, budget: Budget, seed: int) -> list[Solution]:
    data, recorder = _data(shop), _Recorder(shop.machines[0])

    def is_optimal(best_cost: float) -> bool:
        return any(budget.is_met_by(makespan) for _, makespan, _ in recorder.solutions[-1:])

    params = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=recorder))
    stop = MultipleCriteria([MaxRuntime(budget.seconds), is_optimal])
    pyvrp.solve(data, stop, seed, collect_stats=False, params=params)
    return recorder.solutions


def _data(shop: Shop) -> pyvrp.ProblemData:
    """The depot is the last location, as maintenance is the last row of the setups."""
    (machine,) = shop.machines
    travel = np.array(machine.setups) + np.array([*machine.durations, 0])
    np.fill_diagonal(travel, 0)
    one_way = travel.copy()
    one_way[:, -1] = 0
    full_windows = pyvrp.VehicleType(
        len(first_fit(shop)) + 1,
        fixed_cost=MAKESPAN_WEIGHT * machine.cycle,
        shift_duration=machine.uptime,
        unit_distance_cost=1,
    )
    last_window = pyvrp.VehicleType(
        1, shift_duration=machine.uptime, unit_distance_cost=MAKESPAN_WEIGHT, profile=1
    )
    return pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in travel],
        [pyvrp.Client(job) for job in shop.jobs],
        [pyvrp.Depot(len(shop.jobs))],
        [full_windows, last_window],
        [travel, one_way],
        [travel, travel],
    )


class _Recorder(pyvrp.IteratedLocalSearchCallbacks):
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._began = time.monotonic()
        self.solutions: list[Solution] = []

    def on_start(self, ils: pyvrp.IteratedLocalSearch) -> None:
        self.on_best(ils.initial_solution)

    def on_best(self, best: pyvrp.Solution) -> None:
        if not best.is_feasible():
            return
        windows = [[visit.idx for visit in route if visit.is_client()] for route in best.routes()]
        windows.sort(key=lambda window: -self._machine.ends(window)[-1])
        makespan = (len(windows) - 1) * self._machine.cycle + self._machine.ends(windows[-1])[-1]
        self.solutions.append((time.monotonic() - self._began, makespan, windows))
