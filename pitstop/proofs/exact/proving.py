"""The exact search as a task."""

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Objective
from pitstop.method import Settings
from pitstop.proofs.exact.conflicts import find_conflict, narrow_conflict
from pitstop.proofs.exact.sweeps import MOST_JOBS, NO_SCHEDULE, Effort, sweeps

ATTEMPT_BUDGET = 1_000_000


def fits(instance: Instance) -> bool:
    """Whether the problem is small enough for a proof to be worth starting."""
    return instance.job_count <= MOST_JOBS and _free_jobs(instance) <= _most_free_jobs(instance)


def _free_jobs(instance: Instance) -> int:
    pinned = {job for station in instance.machines for job in station.pinned.tolist()}
    return int(np.count_nonzero(instance.duration.any(axis=0))) - len(pinned)


def _most_free_jobs(instance: Instance) -> int:
    """Somewhat above what seconds prove on random plants. Prices help only sums on parallel machines."""
    is_sum = instance.objective is not Objective.MAKESPAN
    if instance.is_flow:
        return 18 if is_sum else 14
    return 44 if is_sum else 26


def prove(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """Runs until the problem is solved, the incumbent stops it, or memory allows no wider sweep."""
    _search(instance, incumbent, Effort(incumbent.control))


def attempt(instance: Instance, incumbent: Incumbent) -> None:
    """The same for some 20 ms of work, and with the same result on every run. Takes any size.

    If a conflict is known already, it looks for a smaller one and ends the solve.
    """
    if incumbent.conflict is not None:
        find_conflict(instance, incumbent, Settings())
    elif fits(instance):
        _search(instance, incumbent, Effort(incumbent.control, ATTEMPT_BUDGET))


def _search(instance: Instance, incumbent: Incumbent, effort: Effort) -> None:
    mandatory = np.flatnonzero(instance.rejection_cost == 0)
    for timetable, floor in sweeps(instance, mandatory, effort, lambda: incumbent.best):
        incumbent.offer(timetable)
        if floor == NO_SCHEDULE:
            incumbent.prove_infeasible(mandatory)
        else:
            incumbent.raise_bound(floor.objective, rejection_cap=floor.rejection)
            incumbent.raise_rejection_bound(floor.rejection)
        if incumbent.conflict is not None or incumbent.should_stop():
            break
    narrow_conflict(instance, incumbent, effort.spent)
