"""How hot a round runs, from the size of the changes that moves make."""

from typing import NamedTuple, Self

import numpy as np

from pitstop.instance import Instance, Ints

SAMPLE = 2000


class Scales(NamedTuple):
    """Typical figures for one job."""

    time: float  # with its setup
    weight: float
    waste: float  # the time that a careless choice of machine and predecessor adds

    @classmethod
    def of(cls, instance: Instance, rng: np.random.Generator) -> Self:
        machines, jobs = np.nonzero(instance.duration)
        drawn = rng.integers(len(jobs), size=SAMPLE)
        machines, jobs = machines[drawn], jobs[drawn]
        time = instance.duration[machines, jobs]
        least = shortest_durations(instance)[jobs]
        for machine, station in enumerate(instance.machines):
            if station.setups:
                own = machines == machine
                time[own] += station.setups.between(rng.permutation(jobs[own]), jobs[own])
                least[own] += station.setups.least_in[jobs[own]]
        weight = float(instance.weight.mean()) or 1.0
        return cls(_typical(time), weight, _typical(np.maximum(time - least, 0)))


def shortest_durations(instance: Instance) -> Ints:
    """By job; the reach for one that cannot run."""
    return np.asarray(np.where(instance.duration > 0, instance.duration, instance.reach).min(axis=0))


def _typical(times: Ints) -> float:
    """A mean that the few huge times which stand for "never" do not sway."""
    return float(np.minimum(times, np.quantile(times, 0.9)).mean())
