"""A few jobs of an instance on their own, in a form that the other jobs cannot make any easier."""

from dataclasses import replace

import numpy as np

from pitstop.instance import Instance, Ints, SetupTimes, Station


def relaxed_part(instance: Instance, jobs: Ints) -> Instance:
    """If this has no schedule, then the instance has none that runs all of `jobs`.

    Take such a schedule, remove the other jobs and all clearings, and cut the setup ahead of each job down to
    its least. What remains is a schedule of the part, whose stops reset nothing.
    """
    used = np.flatnonzero(instance.duration[:, jobs].any(axis=1))
    return replace(
        instance,
        is_flow=instance.is_flow and len(used) > 1,
        machines=tuple(_relaxed_station(instance.machines[machine], jobs) for machine in used),
        duration=np.ascontiguousarray(instance.duration[np.ix_(used, jobs)]),
        weight=instance.weight[jobs],
        release=instance.release[jobs],
        due=instance.due[jobs],
        deadline=instance.deadline[jobs],
        rejection_cost=instance.rejection_cost[jobs],
        resumable=instance.resumable[jobs],
        earliest_end=instance.earliest_end[jobs],
    )


def _relaxed_station(station: Station, jobs: Ints) -> Station:
    number = {job: place for place, job in enumerate(jobs.tolist())}
    pinned = np.array([number[job] for job in station.pinned.tolist() if job in number], np.int64)
    if station.setups is None:
        return replace(station, pinned=pinned)
    least, zeros = station.setups.least_in[jobs], np.zeros_like(jobs)
    lengths, family = np.unique(least, return_inverse=True)
    setups = SetupTimes(
        resets=False,
        family=family,
        setup_class=family + 1,
        table=np.tile(np.r_[0, lengths], (len(lengths) + 1, 1)),
        first=least,
        after=zeros,
        before=zeros,
        least_in=least,
        least_out=zeros,
    )
    return replace(station, setups=setups, pinned=pinned)
