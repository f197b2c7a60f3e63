"""Chooses the detail and the grain of each machine's network, so that work and memory are bounded."""

from dataclasses import dataclass

import numpy as np

from pitstop.instance import Ints
from pitstop.proofs.relaxation.graph import Detail
from pitstop.proofs.relaxation.question import Question, Stage
import os

MOST_ARCS = 40_000  # over all machines
MOST_CELLS = 12_000_000  # states times columns, of one machine
MOST_STOPS = 20_000
MOST_REMEMBERED = int(os.environ.get("MR", 8))
FEWEST_COLUMNS_PER_JOB, MOST_COLUMNS_PER_JOB = 6, 400
DETAILS = (*(Detail(True, size) for size in range(MOST_REMEMBERED, 0, -1)), Detail(False, 1))


@dataclass(frozen=True, eq=False)
class Lane:
    """A machine, which may stand for several that are alike."""

    machine: int
    copies: int
    batches: list[Ints]  # its jobs by family
    left_out: Ints  # jobs that are shorter than a column
    grain: int
    detail: Detail


def lanes_within(question: Question, effort: float) -> list[Lane]:
    """`effort` is the arcs times the columns of one round. Empty if even the coarsest grid takes more."""
    stage = question.stage
    stations = [stage.instance.machines[machine] for machine in stage.machines]
    if sum(question.horizon // rule.period for station in stations for rule in station.fixed) > MOST_STOPS:
        return []
    copies = _alike(stage)
    typical = int(np.sort(stage.size[stage.visits])[stage.visits.sum() // 2])
    for detail in DETAILS:
        sizes = np.array([_size(_batches(stage, machine, detail), detail) for machine in copies])
        states, arcs = sizes[:, 0].max(), sizes[:, 1].sum()
        columns = min(effort / arcs, MOST_CELLS / states)
        grain = max(int(question.horizon / columns) + 1, typical // MOST_COLUMNS_PER_JOB)
        fine = FEWEST_COLUMNS_PER_JOB * (3 if detail.remembered > 1 else 1)
        if arcs <= MOST_ARCS and grain <= max(1, typical // fine):
            lanes = [_lane(stage, machine, count, grain, detail) for machine, count in copies.items()]
            return [lane for lane in lanes if lane.batches] if any(lane.batches for lane in lanes) else []
    return []


def _lane(stage: Stage, machine: int, copies: int, grain: int, detail: Detail) -> Lane:
    """Without a job, the changeover between its neighbours may be longer, so short jobs rule families out."""
    duration = stage.instance.duration[machine]
    is_short = (duration > 0) & (duration < grain)
    if is_short.any():
        detail = DETAILS[-1]
    batches = [jobs[~is_short[jobs]] for jobs in _batches(stage, machine, detail)]
    return Lane(machine, copies, [jobs for jobs in batches if len(jobs)], np.flatnonzero(is_short), grain, detail)


def _batches(stage: Stage, machine: int, detail: Detail) -> list[Ints]:
    jobs, setups = np.flatnonzero(stage.instance.duration[machine]), stage.instance.machines[machine].setups
    if not (setups and detail.families):
        return [jobs]
    jobs = jobs[np.argsort(setups.family[jobs], kind="stable")]
    return np.split(jobs, np.flatnonzero(np.diff(setups.family[jobs])) + 1)


def _size(batches: list[Ints], detail: Detail) -> tuple[int, int]:
    """About how many states and arcs a graph has."""
    counts = [len(jobs) for jobs in batches]
    states = sum(2**count if count <= detail.remembered else count + 1 for count in counts)
    arcs = sum(2**count * (count + 2) // 2 if count <= detail.remembered else 4 * count for count in counts)
    return states + 4, arcs + len(batches) * (len(batches) + 3)


def _alike(stage: Stage) -> dict[int, int]:
    """The first of each kind of machine, and how many there are."""
    kinds: dict[object, list[int]] = {}
    for machine in stage.machines:
        station = stage.instance.machines[machine]
        arrays = [stage.instance.duration[machine], station.closed, station.pinned]
        if setups := station.setups:
            arrays += [setups.setup_class, setups.table, setups.first, setups.after, setups.before]
        kind = (station.fixed, station.flexible, bool(setups and setups.resets), *map(np.ndarray.tobytes, arrays))
        kinds.setdefault(kind, []).append(machine)
    return {machines[0]: len(machines) for machines in kinds.values()}
