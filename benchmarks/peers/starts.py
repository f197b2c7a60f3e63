"""The simple schedules that CP-SAT starts from."""

from benchmarks.peers.shop import STOP, Shop, Window


def first_fit(shop: Shop) -> list[Window]:
    """Longest first for makespan, else in Smith's order. Every job must fit a window alone."""
    (machine,) = shop.machines
    durations = machine.durations
    windows: list[Window] = []
    loads: list[int] = []

    def rank(job: int) -> float:
        return -durations[job] if shop.is_makespan else durations[job] / shop.weights[job]

    for job in sorted(shop.jobs, key=rank):
        for number, window in enumerate(windows):
            end = loads[number] + machine.setup(window[-1], job) + durations[job]
            if end + machine.setup(job, STOP) <= machine.uptime:
                window.append(job)
                loads[number] = end
                break
        else:
            windows.append([job])
            loads += machine.ends([job])
    return windows


def johnson(shop: Shop) -> list[list[int]]:
    """For each machine, when each job starts in Johnson's order."""
    first, second = (machine.durations for machine in shop.machines)
    order = sorted(shop.jobs, key=lambda j: (0, first[j]) if first[j] < second[j] else (1, -second[j]))
    arrivals, timetable = [0] * len(order), []
    for machine in shop.machines:
        free, starts = 0, [0] * len(order)
        for job in order:
            start = max(free, arrivals[job])
            if start % machine.cycle + machine.durations[job] > machine.uptime:
                start += machine.cycle - start % machine.cycle
            starts[job] = start
            arrivals[job] = free = start + machine.durations[job]
        timetable.append(starts)
    return timetable


def dearest_first(shop: Shop) -> list[list[Window]]:
    """For each machine, its windows and some spare ones. The dearest minutes take the first room."""
    durations = shop.machines[0].durations
    plan: list[list[Window]] = [[[] for _ in range(shop.horizon // m.cycle + 3)] for m in shop.machines]
    places = [
        (number * machine.cycle, machine.uptime, window)
        for machine, windows in zip(shop.machines, plan, strict=True)
        for number, window in enumerate(windows)
    ]
    places.sort(key=lambda place: place[0])
    for job in sorted(shop.jobs, key=lambda job: -shop.rejection_costs[job] / durations[job]):
        for opens, uptime, window in places:
            if sum(durations[each] for each in (*window, job)) <= min(uptime, shop.horizon - opens):
                window.append(job)
                break
    return plan
