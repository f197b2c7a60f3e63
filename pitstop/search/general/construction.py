"""The first schedule: the best of a few dispatching rules, or the caller's own plan completed."""

from collections.abc import Iterator
from heapq import heappop, heappush

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Ints, Objective
from pitstop.plan import Plan
from pitstop.search.general import _native
from pitstop.search.general.rounds import Attempt, Round, anneal

# Runs that construction may time in all, which keeps it within some tens of milliseconds.
TIMING_BUDGET = 1_000_000
LONGEST_LOOKAHEAD = 40
# In mean durations for each place that a job jumps.
IMPATIENCE = (0.01, 0.2)
# A job presses this many mean durations before it would be tardy.
DUE_MARGIN = 2
# For setups and stops, in a forecast of when each job runs.
PACE_ALLOWANCE = 1.2
NO_STEPS: Ints = np.zeros((0, 3), np.int64)


def first_attempt(instance: Instance, incumbent: Incumbent, start: Plan | None) -> Attempt:
    """Offers what is valid. It tries one plan even if the time is up, so that there is an answer."""
    attempts = []
    for plan in _plans(instance, start):
        attempts.append(anneal(instance, incumbent, plan, Round())[0])
        if incumbent.best and incumbent.should_stop():
            break
    return min(attempts, key=lambda attempt: attempt.grade)


def _plans(instance: Instance, start: Plan | None) -> Iterator[Plan]:
    visits = np.count_nonzero(instance.duration, axis=0)
    mean_duration = instance.duration.sum(axis=0) / np.maximum(visits, 1)
    orders = list(_orders(instance, np.maximum(mean_duration, 1)))
    passes = len(orders) * len(IMPATIENCE) * max(1, int(visits.sum()))
    lookahead = max(1, min(LONGEST_LOOKAHEAD, TIMING_BUDGET // passes))
    if start is not None:
        yield _completed(instance, start.steps, orders[0], 1, 0)
    for order in orders:
        for impatience in IMPATIENCE if lookahead > 1 else IMPATIENCE[:1]:
            yield _completed(instance, NO_STEPS, order, lookahead, impatience * mean_duration.mean())


def _orders(instance: Instance, duration: np.ndarray) -> Iterator[Ints]:
    """Priority rules: for the objective, then for due dates and deadlines, then for rejection."""
    ratio = duration / np.maximum(instance.weight, 1e-9)
    latest = np.minimum(instance.due, instance.deadline)
    if instance.objective is not Objective.MAKESPAN:
        yield _by_urgency(instance, duration, ratio)
    elif instance.is_flow:
        # Palmer's slope: jobs that are quick on the first machines go first.
        yield _by(-np.linspace(-1, 1, instance.machine_count) @ instance.duration)
    else:
        yield _by(-duration)
    if instance.release.any():
        yield _by(instance.release, ratio)
    if np.ptp(latest):
        yield _by(latest, ratio)
        if instance.release.any():
            yield _by(instance.release + np.minimum(latest, NEVER // 2), ratio)
    if np.ptp(instance.deadline) and instance.objective is Objective.WEIGHTED_TARDINESS:
        yield _by(instance.deadline, instance.due)
    if instance.rejection_cost.any():
        worth = instance.rejection_cost / duration
        yield _by(np.where(worth > 0, NEVER, instance.deadline), worth > 0, -worth)


def _by_urgency(instance: Instance, duration: np.ndarray, ratio: np.ndarray) -> Ints:
    """Sees the shop as one machine, which runs the jobs that press by Smith's rule, and else by due date."""
    due = instance.due if instance.objective is Objective.WEIGHTED_TARDINESS else instance.release
    pressing = np.maximum(instance.release, due - DUE_MARGIN * duration.mean() - duration)
    if not pressing.any():
        return _by(ratio)
    steps = (duration * PACE_ALLOWANCE / (1 if instance.is_flow else instance.machine_count)).tolist()
    # Each job joins the waiting ones twice: at its release, and again when it begins to press.
    events = [
        (at, 1, key, job)
        for job, (at, key) in enumerate(zip(instance.release.tolist(), due.tolist(), strict=True))
    ]
    events += [
        (at, 0, key, job) for job, (at, key) in enumerate(zip(pressing.tolist(), ratio.tolist(), strict=True))
    ]
    events.sort(reverse=True)
    waiting: list[tuple[int, float, int]] = []
    order: dict[int, None] = {}
    time = 0.0
    while len(order) < instance.job_count:
        time = time if waiting else max(time, events[-1][0])
        while events and events[-1][0] <= time:
            heappush(waiting, events.pop()[1:])
        if (job := heappop(waiting)[2]) not in order:
            order[job] = None
            time += steps[job]
    return np.array(list(order), np.int64)


def _by(*keys: np.ndarray) -> Ints:
    return np.lexsort(keys[::-1]).astype(np.int64)


def _completed(instance: Instance, steps: Ints, order: Ints, lookahead: int, impatience: float) -> Plan:
    """The pins, then the steps, then the other jobs of `order`."""
    start = _with_pins(instance, steps)
    missing = order[~np.isin(order, start[:, 1]) & (instance.earliest_end[order] <= instance.reach)]
    return Plan.from_bytes(_native.dispatch(instance, start, missing, lookahead, impatience))


def _with_pins(instance: Instance, steps: Ints) -> Ints:
    """Each machine's pins ahead of its other steps, and in a flow shop every run of every job named."""
    pins = [station.pinned for station in instance.machines]
    named = np.concatenate([*pins, steps[:, 1]])
    lines = []
    for machine, pinned in enumerate(pins):
        own = steps[steps[:, 0] == machine]
        jobs = np.concatenate([pinned, own[:, 1], named if instance.is_flow else pinned])
        jobs = jobs[np.sort(np.unique(jobs, return_index=True)[1])]
        jobs = jobs[instance.duration[machine, jobs] > 0]
        marks = np.zeros(instance.job_count, np.int64)
        marks[own[:, 1]] = own[:, 2]
        lines.append(np.column_stack([np.full(len(jobs), machine), jobs, marks[jobs]]))
    return np.concatenate(lines)
