"""CP-SAT for one machine with fixed stops: intervals whose starts avoid the stops."""

from benchmarks.peers.cp_sat import Model
from benchmarks.peers.finds import Budget, Finds
from benchmarks.peers.schedules import ends_in_fixed_windows, from_fixed_windows, windows_by_end
from benchmarks.peers.shop import Json, Shop
from benchmarks.peers.starts import first_fit

SPARE_WINDOWS = 2


def solve(shop: Shop, budget: Budget) -> Finds:
    (machine,) = shop.machines
    model, durations, windows = Model(), machine.durations, first_fit(shop)
    window_count, first_ends = len(windows) + SPARE_WINDOWS, ends_in_fixed_windows(machine, windows)
    starts = model.starts_on(machine, window_count, [first_ends[job] - durations[job] for job in shop.jobs])
    ends = [starts[job] + durations[job] for job in shop.jobs]
    model.minimize_ends(shop, ends, window_count * machine.cycle, max(first_ends))

    def write(found: list[int]) -> Json:
        found_ends = [found[job] + durations[job] for job in shop.jobs]
        return from_fixed_windows(shop, windows_by_end(machine, found_ends))

    return model.run(budget, starts, write)
