"""Finds a few jobs that cannot all run, even if every other job may be left out."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Ints, Objective
from pitstop.method import Settings
from pitstop.proofs.exact.relaxed import relaxed_part
from pitstop.proofs.exact.sweeps import MOST_JOBS, NO_SCHEDULE, Effort, sweeps

TEST_BUDGET = 2_000_000
# Jobs with time to spare only slow a test down, so the first groups are very small.
GROUP_SIZES = (3, 5, 8, 16, MOST_JOBS)
MOST_SUSPECTS = 200
FEW_SUSPECTS = 8


def find_conflict(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """For problems of any size: tests the jobs around each tight deadline, until there is a schedule."""
    # An answer that is known, or that the exact search may give, should not wait long for this.
    is_hurried = incumbent.conflict is not None or instance.job_count <= MOST_JOBS
    tested = set()
    for group in _groups(instance, incumbent.unplaced, FEW_SUSPECTS if is_hurried else MOST_SUSPECTS):
        if incumbent.best is not None or incumbent.should_stop():
            return
        if incumbent.conflict is not None and len(incumbent.conflict.jobs) <= len(group):
            break
        if group.tobytes() not in tested and _clash_on_their_own(instance, group, incumbent, TEST_BUDGET):
            incumbent.prove_infeasible(group)
        tested.add(group.tobytes())
    narrow_conflict(instance, incumbent)


def narrow_conflict(instance: Instance, incumbent: Incumbent, work_of_proof: int = 0) -> None:
    """If a conflict is known, frees each job that it can do without, and ends the solve."""
    if incumbent.conflict is None:
        return
    jobs = np.array(incumbent.conflict.jobs, np.int64)
    budget = max(TEST_BUDGET, 2 * work_of_proof)
    for job in jobs[np.argsort(-_slack(instance)[jobs], kind="stable")]:
        if not 1 < len(jobs) <= MOST_JOBS or incumbent.should_stop():
            break
        rest = jobs[jobs != job]
        if _clash(instance, rest, incumbent, budget):
            incumbent.prove_infeasible(jobs := rest)
    incumbent.stop("proved")


def _clash(instance: Instance, jobs: Ints, incumbent: Incumbent, budget: int) -> bool:
    if _clash_on_their_own(instance, jobs, incumbent, budget):
        return True
    # Another job may shorten a changeover, so the others stay in as optional and are not removed.
    has_setups = any(station.setups for station in instance.machines)
    return (
        has_setups and instance.job_count <= MOST_JOBS and _is_infeasible(instance, jobs, incumbent, budget)
    )


def _clash_on_their_own(instance: Instance, jobs: Ints, incumbent: Incumbent, budget: int) -> bool:
    return _is_infeasible(relaxed_part(instance, jobs), range(len(jobs)), incumbent, budget)


def _is_infeasible(instance: Instance, required: Iterable[int], incumbent: Incumbent, budget: int) -> bool:
    """False also where the budget does not settle it."""
    free = np.zeros_like(instance.weight)
    costless = replace(instance, objective=Objective.WEIGHTED_COMPLETION, weight=free, rejection_cost=free)
    findings = sweeps(costless, required, Effort(incumbent.control, budget))
    return any(finding.floor == NO_SCHEDULE for finding in findings)


def _slack(instance: Instance) -> Ints:
    return instance.deadline - instance.earliest_end


def _groups(instance: Instance, unplaced: tuple[int, ...], most_suspects: int) -> Iterator[Ints]:
    """Small groups first, and among those first the ones around a job that a search could not place."""
    pressed = np.flatnonzero((instance.rejection_cost == 0) & (instance.deadline < NEVER))
    by_slack = pressed[np.argsort(_slack(instance)[pressed], kind="stable")]
    suspects = list(dict.fromkeys([*by_slack[np.isin(by_slack, unplaced)], *by_slack[:most_suspects]]))
    for size in GROUP_SIZES:
        for suspect in suspects[:most_suspects]:
            yield np.sort(_rivals(instance, suspect, pressed, size))


def _rivals(instance: Instance, suspect: int, pressed: Ints, size: int) -> Ints:
    """The suspect, the pins ahead of it, and the jobs that can least avoid its machines and its time."""
    machines = np.flatnonzero(instance.duration[:, suspect])
    shared = np.count_nonzero(instance.duration[np.ix_(machines, pressed)], axis=0)
    pressed, shared = pressed[shared > 0], shared[shared > 0]
    span = np.maximum(instance.deadline[pressed], instance.deadline[suspect])
    span -= np.minimum(instance.release[pressed], instance.release[suspect])
    durations = instance.duration[:, pressed]
    pressure = durations[machines].max(axis=0) / span
    if not instance.is_flow:
        pressure *= (shared / np.count_nonzero(durations, axis=0)) ** 2
    pins = np.concatenate([instance.machines[machine].pinned for machine in machines])[: size // 2]
    ranked = [suspect, *pins, *pressed[np.argsort(-pressure, kind="stable")[:size]]]
    return np.array(list(dict.fromkeys(ranked))[:size], np.int64)
