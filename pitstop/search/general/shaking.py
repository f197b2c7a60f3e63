"""Disorders a plan, to leave its valley."""

import math
import random

import numpy as np

from pitstop.instance import Instance
from pitstop.plan import Plan


def shaken(instance: Instance, plan: Plan, width: float, chance: random.Random) -> Plan:
    """With one stretch of every line, that share of its length, in a new order."""
    rank = np.random.default_rng(chance.getrandbits(63)).permutation(instance.job_count)
    start = chance.uniform(0, 1 - width)
    steps = plan.steps.copy()
    for machine, station in enumerate(instance.machines):
        free = np.flatnonzero(steps[:, 0] == machine)[len(station.pinned) :]
        stretch = free[int(start * len(free)) : math.ceil((start + width) * len(free))]
        steps[stretch] = steps[stretch[np.argsort(rank[steps[stretch, 1]])]]
    return Plan(steps)
