"""The jobs' fields as arrays."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.clock import thousandths
from pitstop.compile.ruler import Ruler
from pitstop.instance import NEVER, Ints
from pitstop.schema import Problem

POINTER = "/problem/jobs"


@dataclass(frozen=True)
class JobArrays:
    """Times are in grains until the ruler settles; deadlines stay so, as they may fall between two ticks."""

    duration: Ints
    release: Ints
    due: Ints
    deadline: Ints
    resumable: Ints
    pinned: list[Ints]  # by machine
    weight: Ints
    weight_tick: int
    rejection_cost: Ints
    cost_tick: int

    @classmethod
    def read(cls, problem: Problem, ruler: Ruler) -> Self:
        jobs = problem.jobs
        numbers = {job.id: number for number, job in enumerate(jobs)}
        pinned = [
            np.array([numbers[name] for name in machine.pinned], np.int64) for machine in problem.machines
        ]
        release = ruler.moments([(job.release, job.release_at) for job in jobs], POINTER)
        counts_due = problem.objective == "weighted_tardiness"
        due = ruler.moments([(job.due, job.due_at) if counts_due else (None, None) for job in jobs], POINTER)
        deadline = ruler.moments([(job.deadline, job.deadline_at) for job in jobs], POINTER)
        horizon = ruler.moments([(problem.horizon, problem.horizon_at)], "/problem/horizon")
        weights = [1 if problem.objective == "makespan" else job.weight for job in jobs]
        costs = [job.rejection_cost or 0 for job in jobs]
        for job in np.concatenate(pinned):
            costs[job] = 0
        return cls(
            ruler.keep(_durations(problem, ruler, pinned)),
            ruler.keep(np.where(release == NEVER, 0, np.maximum(release, 0))),
            ruler.keep(due),
            np.minimum(deadline, horizon),
            np.array([job.resumable for job in jobs], np.int64),
            pinned,
            *_in_common_steps(weights),
            *_in_common_steps(costs),
        )


def _durations(problem: Problem, ruler: Ruler, pinned: list[Ints]) -> Ints:
    everywhere = ruler.grains([job.duration or 0 for job in problem.jobs], POINTER)
    duration = np.tile(everywhere, (len(problem.machines), 1))
    rows = {machine.id: row for row, machine in enumerate(problem.machines)}
    listed = [(column, job.durations) for column, job in enumerate(problem.jobs) if job.durations]
    machines = [rows[name] for _, times in listed for name in times]
    columns = [column for column, times in listed for _ in times]
    duration[machines, columns] = ruler.grains(
        [time for _, times in listed for time in times.values()], POINTER
    )
    if problem.shop == "parallel":
        for row, jobs in enumerate(pinned):
            duration[np.ix_(np.arange(len(rows)) != row, jobs)] = 0
    return duration


def _in_common_steps(numbers: list[float]) -> tuple[Ints, int]:
    read = [thousandths(number) for number in numbers]
    step = math.gcd(*read) or 1
    return np.array(read, np.int64) // step, step
