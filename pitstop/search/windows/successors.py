"""Candidate lists: for each job, a few that would follow it cheaply."""

import numpy as np

from pitstop.instance import Instance, Ints, Objective, SetupTimes

SUCCESSORS = 12
# The changeovers looked at, over all machines. Beyond that, each job looks at a sample.
MOST_PAIRS = 1_000_000
LEAST_SAMPLE = 32


def cheap_successors(instance: Instance, rng: np.random.Generator) -> Ints:
    """By machine and job. Empty if no machine has setups."""
    jobs = instance.job_count
    with_setups = sum(station.setups is not None for station in instance.machines)
    if not with_setups:
        return np.zeros(0, np.int64)
    sample = max(1, min(jobs - 1, max(LEAST_SAMPLE, MOST_PAIRS // (jobs * with_setups))))
    lists = np.zeros((instance.machine_count, jobs, min(SUCCESSORS, sample)), np.int64)
    candidates = _candidates(instance, sample, rng)
    for machine, station in enumerate(instance.machines):
        if station.setups:
            lists[machine] = _cheapest(station.setups, instance.duration[machine], candidates, rng)
    return lists


def _candidates(instance: Instance, sample: int, rng: np.random.Generator) -> Ints:
    """For weighted completion, the jobs nearest in Smith's order, as others run far away."""
    jobs = instance.job_count
    if instance.objective is Objective.MAKESPAN:
        order = rng.permutation(jobs)
    else:
        order = np.argsort(instance.weight / np.maximum(instance.duration.max(axis=0), 1))
    steps = np.arange(-(sample // 2), sample - sample // 2)
    steps[steps >= 0] += 1
    return order[(np.argsort(order)[:, None] + steps) % jobs]


def _cheapest(setups: SetupTimes, duration: Ints, candidates: Ints, rng: np.random.Generator) -> Ints:
    """A job that is dear to prepare in any case is not held against its predecessors. Ties fall at random."""
    extra = setups.between(np.arange(len(candidates))[:, None], candidates) - setups.least_in[candidates]
    keys = np.where(duration[candidates] > 0, extra + rng.random(extra.shape), np.inf)
    kept = min(SUCCESSORS, candidates.shape[1])
    return np.take_along_axis(candidates, np.argpartition(keys, kept - 1)[:, :kept], axis=1)
