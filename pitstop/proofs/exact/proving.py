"""The exact search as a task."""

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.method import Settings
from pitstop.proofs.exact.conflicts import narrow_conflict
from pitstop.proofs.exact.sweeps import MOST_JOBS, NO_SCHEDULE, Effort, sweeps
from pitstop.timetable import Cost

ATTEMPT_BUDGET = 4_000_000


def fits(instance: Instance) -> bool:
    """Whether the problem is small enough for a proof to be worth starting."""
    return instance.job_count <= MOST_JOBS


def prove(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """Runs until the problem is solved, the incumbent stops it, or memory allows no wider sweep."""
    _search(instance, incumbent, Effort(incumbent.control))


def attempt(instance: Instance, incumbent: Incumbent) -> None:
    """The same for a few milliseconds' work, and with the same result on every run. Takes any size."""
    if fits(instance):
        _search(instance, incumbent, Effort(incumbent.control, ATTEMPT_BUDGET))


def _search(instance: Instance, incumbent: Incumbent, effort: Effort) -> None:
    def cutoff() -> Cost:
        return NO_SCHEDULE if incumbent.best is None else incumbent.best.cost

    mandatory = np.flatnonzero(instance.rejection_cost == 0)
    for timetable, floor in sweeps(instance, mandatory, effort, cutoff):
        incumbent.offer(timetable)
        if floor == NO_SCHEDULE:
            incumbent.prove_infeasible(mandatory)
        else:
            incumbent.raise_bound(floor.objective, rejection_cap=floor.rejection)
            incumbent.raise_rejection_bound(floor.rejection)
        if incumbent.conflict is not None or incumbent.should_stop():
            break
    narrow_conflict(instance, incumbent, effort.spent)
