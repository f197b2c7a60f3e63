"""How many windows a round gets on each machine."""

import numpy as np

from pitstop.instance import Instance, Ints, Rule, Station

LEAST_AMPLE = 8


def rule_of(station: Station) -> Rule | None:
    return station.fixed[0] if station.fixed else station.flexible


def horizon_of(instance: Instance) -> int:
    return int(instance.deadline.min(initial=instance.reach))


def windows_until(instance: Instance, time: int) -> Ints:
    """By machine: those that start before `time` if all are full."""
    rules = map(rule_of, instance.machines)
    return np.array([(time + rule.used - 1) // rule.period + 1 if rule else 1 for rule in rules], np.int64)


def ample_windows(instance: Instance) -> Ints:
    """By machine: enough for a careless packing of its share of the jobs."""
    takers = np.maximum(np.count_nonzero(instance.duration, axis=0), 1)
    counts = np.ones(instance.machine_count, np.int64)
    for machine, station in enumerate(instance.machines):
        if rule := rule_of(station):
            time = instance.duration[machine]
            if station.setups:
                time = time + (time > 0) * (station.setups.after + station.setups.before)
            counts[machine] = LEAST_AMPLE + 3 * (time / takers).sum() / rule.uptime
    return counts


def capped(instance: Instance, counts: Ints) -> Ints:
    """Without the windows that no schedule could use."""
    most = np.count_nonzero(instance.duration, axis=1) + 1
    is_flexible = [station.flexible is not None for station in instance.machines]
    by_horizon = np.where(is_flexible, most, windows_until(instance, horizon_of(instance)))
    return np.asarray(np.clip(counts, 1, np.maximum(1, np.minimum(most, by_horizon))))
