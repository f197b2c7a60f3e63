"""Writes what a model decided as a schedule that Pitstop's checker can judge."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from benchmarks.peers.shop import STOP, Json, Machine, Shop, Window


def windows_by_end(machine: Machine, ends: Sequence[int]) -> list[Window]:
    """Empty windows and idle time are dropped, which can only help the peer."""
    order = sorted(range(len(ends)), key=ends.__getitem__)
    return [list(window) for _, window in groupby(order, lambda job: (ends[job] - 1) // machine.cycle)]


def ends_in_fixed_windows(machine: Machine, windows: list[Window]) -> list[int]:
    """By job."""
    ends = {
        job: number * machine.cycle + end
        for number, window in enumerate(windows)
        for job, end in zip(window, machine.ends(window), strict=True)
    }
    return [ends[job] for job in sorted(ends)]


def from_fixed_windows(shop: Shop, windows: list[Window]) -> Json:
    (machine,) = shop.machines
    ends = ends_in_fixed_windows(machine, windows)
    rows = list(_jobs_and_stops(shop, machine, ends))
    for window in windows:
        for before, job in pairwise([STOP, *window]):
            start = ends[job] - machine.durations[job]
            if setup := machine.setup(before, job):
                rows.append(_row(machine, "setup", start - setup, start, job=shop.ids[job]))
    for *_, job in windows[:-1]:
        if setup := machine.setup(job, STOP):
            rows.append(_row(machine, "setup", ends[job], ends[job] + setup, job=shop.ids[job]))
    return {"activities": rows, "rejected": []}


def from_flow_starts(shop: Shop, timetable: Sequence[Sequence[int]]) -> Json:
    rows: list[Json] = []
    for machine, starts in zip(shop.machines, timetable, strict=True):
        rows += _jobs_and_stops(shop, machine, [starts[job] + machine.durations[job] for job in shop.jobs])
    return {"activities": rows, "rejected": []}


def from_flexible_windows(shop: Shop, plan: list[list[Window]]) -> Json:
    """Runs the windows, and the jobs within each, in Smith's order: the best order for a given packing."""
    rows: list[Json] = []
    for machine, windows in zip(shop.machines, plan, strict=True):
        now = 0
        for window in _in_smiths_order(shop, machine, windows):
            if now:
                rows.append(_row(machine, "maintenance", now, now + machine.stop, rule=0))
                now += machine.stop
            for job in window:
                rows.append(_row(machine, "job", now, now + machine.durations[job], job=shop.ids[job]))
                now += machine.durations[job]
    accepted = {row.get("job") for row in rows}
    return {"activities": rows, "rejected": [name for name in shop.ids if name not in accepted]}


def _in_smiths_order(shop: Shop, machine: Machine, windows: list[Window]) -> list[Window]:
    def time_per_weight(jobs: Window, stop: int = 0) -> float:
        return (stop + sum(machine.durations[job] for job in jobs)) / sum(shop.weights[job] for job in jobs)

    ordered = [sorted(window, key=lambda job: time_per_weight([job])) for window in windows if window]
    return sorted(ordered, key=lambda window: time_per_weight(window, machine.stop))


def _jobs_and_stops(shop: Shop, machine: Machine, ends: Sequence[int]) -> Iterator[Json]:
    for job, end in enumerate(ends):
        yield _row(machine, "job", end - machine.durations[job], end, job=shop.ids[job])
    for start in range(machine.uptime, max(ends), machine.cycle):
        yield _row(machine, "maintenance", start, start + machine.stop, rule=0)


def _row(machine: Machine, kind: str, start: int, end: int, **subject: str | int) -> Json:
    return {"machine": machine.id, "type": kind, "start": start, "end": end, **subject}
