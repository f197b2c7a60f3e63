"""Section 3.7: bounds on weighted completion from easier problems. There is at least one job."""

from fractions import Fraction
from itertools import accumulate

import numpy as np

from pitstop.published.shapes import OneMachine

MOST_TIMES, MOST_STATES = 10**7, 10**9


def _in_smith_order(machine: OneMachine) -> list[tuple[int, int]]:
    """Durations and weights. Sorted exactly, as a pair the wrong way round would raise a bound."""
    jobs = zip(machine.duration.tolist(), machine.weight.tolist(), strict=True)
    return sorted(jobs, key=lambda job: Fraction(-job[1], job[0]))


def without_stops(machine: OneMachine) -> int:
    """LB1. Stops only delay jobs, and without them Smith's order is best."""
    jobs = _in_smith_order(machine)
    ends = accumulate(duration for duration, _ in jobs)
    return sum(weight * end for (_, weight), end in zip(jobs, ends, strict=True))


def equal_lengths_cost(machine: OneMachine, length: Fraction, weights: list[int]) -> Fraction:
    """The optimum for jobs of one length: the heaviest first, with every window as full as it can be."""
    per_window = machine.uptime // length
    stops = lengths = 0
    for position, weight in enumerate(sorted(weights, reverse=True)):
        stops += weight * (position // per_window)
        lengths += weight * (position % per_window + 1)
    return stops * machine.period + lengths * length


def equal_durations(machine: OneMachine) -> Fraction:
    """LB2. Cutting every job to the shortest duration delays none. A job's place counts within its window."""
    return equal_lengths_cost(machine, Fraction(int(machine.duration.min())), machine.weight.tolist())


def one_stop(machine: OneMachine) -> int | None:
    """LB3. The optimum with the first stop alone (Kacem et al. 2008); None if that takes too many states."""
    times = min(machine.uptime, int(machine.duration.sum())) + 1
    if times > MOST_TIMES or times * machine.job_count > MOST_STATES:
        return None
    ahead = np.arange(times)  # the work that runs ahead of the stop
    cost, is_reached, work = np.zeros(times, np.int64), ahead == 0, 0
    for duration, weight in _in_smith_order(machine):
        work += duration
        early, can_be_early = cost[:-duration] + weight * ahead[duration:], is_reached[:-duration].copy()
        cost = np.where(is_reached, cost + weight * (machine.period + work - ahead), 0)
        is_better = can_be_early & (~is_reached[duration:] | (early < cost[duration:]))
        cost[duration:][is_better] = early[is_better]
        is_reached[duration:] |= can_be_early
    return int(cost[is_reached].min())


def fewest_windows(machine: OneMachine, waste: int = 0) -> int:
    return -(-(int(machine.duration.sum()) + waste) // machine.uptime)


def one_job_per_window(machine: OneMachine, windows: int) -> int:
    """LB4. A job ends its duration or more after its window opens, and each window holds the least weight."""
    own = sum(
        duration * weight
        for duration, weight in zip(machine.duration.tolist(), machine.weight.tolist(), strict=True)
    )
    return own + int(machine.weight.min()) * machine.period * (windows * (windows - 1) // 2)
