"""CP-SAT for one machine with setups: a circuit whose arcs stay in a window or cross a stop."""

from itertools import pairwise, permutations
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar

from benchmarks.peers.cp_sat import Model
from benchmarks.peers.finds import Budget, Finds
from benchmarks.peers.schedules import ends_in_fixed_windows, from_fixed_windows, windows_by_end
from benchmarks.peers.shop import STOP, Machine, Shop, Window
from benchmarks.peers.starts import first_fit


class Place(NamedTuple):
    window: IntVar
    end_in_window: IntVar
    end: IntVar


def solve(shop: Shop, budget: Budget) -> Finds:
    (machine,) = shop.machines
    model, windows = Model(), first_fit(shop)
    first_ends, latest = ends_in_fixed_windows(machine, windows), (len(windows) + 1) * machine.cycle
    places = []
    for duration, first_end in zip(machine.durations, first_ends, strict=True):
        number = (first_end - 1) // machine.cycle
        place = Place(
            model.number(0, len(windows), number),
            model.number(duration, machine.uptime, first_end - number * machine.cycle),
            model.number(0, latest, first_end),
        )
        model.add(place.end == place.window * machine.cycle + place.end_in_window)
        places.append(place)
    _add_circuit(model, machine, places, windows)
    ends = [place.end for place in places]
    model.one_at_a_time(machine, [ends[job] - machine.durations[job] for job in shop.jobs])
    model.minimize_ends(shop, ends, latest, max(first_ends))
    return model.run(budget, ends, lambda found: from_fixed_windows(shop, windows_by_end(machine, found)))


def _add_circuit(model: Model, machine: Machine, places: list[Place], hint: list[Window]) -> None:
    neighbours = {pair for window in hint for pair in pairwise(window)}
    across_stops = {(earlier[-1], later[0]) for earlier, later in pairwise(hint)}
    opening = [machine.ends([job])[0] for job in range(len(places))]
    clears = [p.end_in_window + machine.setup(job, STOP) <= machine.uptime for job, p in enumerate(places)]
    arcs = []

    def arc(before: int, after: int, is_hinted: bool) -> IntVar:
        used = model.choice(is_hinted)
        arcs.append((before - STOP, after - STOP, used))
        return used

    for job, place in enumerate(places):
        model.add(place.end == opening[job]).only_enforce_if(arc(STOP, job, job == hint[0][0]))
        model.add(clears[job]).only_enforce_if(arc(job, STOP, job == hint[-1][-1]))
    for (before, earlier), (job, place) in permutations(enumerate(places), 2):
        stays = arc(before, job, (before, job) in neighbours)
        work = machine.setup(before, job) + machine.durations[job]
        model.add(place.end == earlier.end + work).only_enforce_if(stays)
        model.add(place.window == earlier.window).only_enforce_if(stays)
        crosses = arc(before, job, (before, job) in across_stops)
        model.add(place.window == earlier.window + 1).only_enforce_if(crosses)
        model.add(place.end_in_window == opening[job]).only_enforce_if(crosses)
        model.add(clears[before]).only_enforce_if(crosses)
    model.add_circuit(arcs)
