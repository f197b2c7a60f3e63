"""CP-SAT for the two-machine flow shop: intervals on each machine, which may run the jobs in any order."""

from benchmarks.peers.cp_sat import Model
from benchmarks.peers.finds import Budget, Finds
from benchmarks.peers.schedules import from_flow_starts
from benchmarks.peers.shop import Shop
from benchmarks.peers.starts import johnson


def solve(shop: Shop, budget: Budget) -> Finds:
    first, second = shop.machines
    model, hints, count = Model(), johnson(shop), len(shop.jobs)
    makespan = max(hints[1][job] + second.durations[job] for job in shop.jobs)
    on_first, on_second = (
        model.starts_on(machine, makespan // machine.cycle + 1, starts)
        for machine, starts in zip(shop.machines, hints, strict=True)
    )
    for job in shop.jobs:
        model.add(on_second[job] >= on_first[job] + first.durations[job])
    ends = [on_second[job] + second.durations[job] for job in shop.jobs]
    model.minimize_ends(shop, ends, makespan, makespan)
    return model.run(
        budget, on_first + on_second, lambda found: from_flow_starts(shop, [found[:count], found[count:]])
    )
