"""The bin-packing rules with which the papers fill windows. Each takes the jobs in the order given."""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterable
from itertools import chain

import numpy as np

from pitstop.instance import Instance, Ints
from pitstop.published.shapes import OneMachine
from pitstop.timetable import Kind, Timetable

Windows = list[list[int]]
Packing = Callable[[OneMachine, Ints], Windows]


def _with_durations(machine: OneMachine, jobs: Ints) -> Iterable[tuple[int, int]]:
    return zip(jobs.tolist(), machine.duration[jobs].tolist(), strict=True)


def next_fit(machine: OneMachine, jobs: Ints) -> Windows:
    """Into the last window, or else a new one."""
    windows: Windows = []
    room = 0
    for job, duration in _with_durations(machine, jobs):
        if duration > room:
            windows.append([])
            room = machine.uptime
        windows[-1].append(job)
        room -= duration
    return windows


def first_fit(machine: OneMachine, jobs: Ints) -> Windows:
    """Into the first window with room."""
    windows: Windows = [[] for _ in jobs]
    # A binary tree over the windows: each node holds the most room of any window below it.
    leaves = 1 << len(jobs).bit_length()
    room = [machine.uptime] * (2 * leaves)
    for job, duration in _with_durations(machine, jobs):
        node = 1
        while node < leaves:
            node = 2 * node + (room[2 * node] < duration)
        windows[node - leaves].append(job)
        room[node] -= duration
        while (node := node // 2) and room[node] > (most := max(room[2 * node], room[2 * node + 1])):
            room[node] = most
    return [window for window in windows if window]


def best_fit(machine: OneMachine, jobs: Ints) -> Windows:
    """Into the window that it leaves with the least room; of equals, the first."""
    windows: Windows = []
    rooms: list[tuple[int, int]] = []
    for job, duration in _with_durations(machine, jobs):
        place = bisect_left(rooms, (duration, 0))
        if place < len(rooms):
            room, number = rooms.pop(place)
        else:
            room, number = machine.uptime, len(windows)
            windows.append([])
        windows[number].append(job)
        insort(rooms, (room - duration, number))
    return windows


def each_in_smith_order(windows: Windows, smith_order: Ints) -> Windows:
    rank = np.argsort(smith_order).tolist()
    return [sorted(window, key=rank.__getitem__) for window in windows]


def heaviest_first(windows: Windows, weight: Ints) -> Windows:
    weights = weight.tolist()
    return sorted(windows, key=lambda window: -sum(weights[job] for job in window))


def timetable_of(instance: Instance, windows: Windows) -> Timetable:
    """Without setups. Unlike in a plan, a job keeps its window even if it fits the one before."""
    machine = OneMachine.of(instance)
    jobs, sizes = np.fromiter(chain.from_iterable(windows), np.int64), [len(window) for window in windows]
    duration = machine.duration[jobs]
    work = np.cumsum(duration)
    shift = machine.period * np.arange(len(windows)) - (work - duration)[np.cumsum(sizes) - sizes]
    end = work + np.repeat(shift, sizes)
    return Timetable.of(
        instance, np.column_stack([0 * jobs, np.full_like(jobs, Kind.JOB), jobs, end - duration, end])
    )


def grouped(jobs: Ints, window_of: Ints) -> Windows:
    """The windows that have jobs, each with them in the order given. `window_of` is by job."""
    windows: dict[int, list[int]] = {}
    for job, number in zip(jobs.tolist(), window_of[jobs].tolist(), strict=True):
        windows.setdefault(number, []).append(job)
    return [windows[number] for number in sorted(windows)]
