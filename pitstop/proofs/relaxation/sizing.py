"""Chooses the detail and the grain of each machine's network, so that work and memory are bounded."""

from dataclasses import dataclass

import numpy as np

from pitstop.instance import Ints
from pitstop.proofs.relaxation.ascent import MOST_VARIABLES
from pitstop.proofs.relaxation.graph import Detail
from pitstop.proofs.relaxation.question import Question, Stage

LANES = 8  # columns that are priced together, as in native/paths.h
MOST_ARCS = 60_000  # over all machines
MOST_CELLS = 12_000_000  # states times columns, of one machine
MOST_STOPS = 20_000
FEWEST_COLUMNS_PER_JOB, MOST_COLUMNS_PER_JOB = 6, 60
BARE = Detail(families=False, remembered=1)
DETAILS = (*(Detail(families=True, remembered=size) for size in range(12, 0, -1)), BARE)


@dataclass(frozen=True, eq=False)
class Blueprint:
    """What one machine's network is to be built from."""

    machine: int
    batches: list[Ints]  # its jobs by family
    left_out: Ints  # jobs that are shorter than a column
    grain: int
    detail: Detail

    @property
    def remembered_jobs(self) -> int:
        return sum(len(jobs) for jobs in self.batches if 1 < len(jobs) <= self.detail.remembered)


def blueprints_within(question: Question, effort: float, coarser: int = 1) -> list[Blueprint]:
    """`effort` is about the arcs followed in one probe. Empty if even the coarsest grid takes more.

    Batches get a memory only on the finest grid, or on one that is up to `coarser` times as coarse.
    """
    stage = question.stage
    if stage.instance.job_count > MOST_VARIABLES:
        return []
    stations = [stage.instance.machines[machine] for machine in stage.machines]
    if sum(question.horizon // rule.period for station in stations for rule in station.fixed) > MOST_STOPS:
        return []
    durations = stage.instance.duration[list(stage.machines)]
    durations = np.sort(durations[durations > 0])
    typical = int(np.sort(stage.size[stage.visits])[stage.visits.sum() // 2])
    for detail in DETAILS:
        states, arcs = np.array([_size(_batches(stage, m, detail), detail) for m in stage.machines]).T
        grain = max(1, typical // MOST_COLUMNS_PER_JOB)
        is_rich = detail.remembered > 1
        budget, coarsest = (
            (effort / 3, grain * coarser) if is_rich else (effort, typical // FEWEST_COLUMNS_PER_JOB)
        )
        while arcs.sum() <= MOST_ARCS and grain <= max(1, coarsest):
            columns = question.horizon / grain
            shortest = durations[min(int(np.searchsorted(durations, grain)), len(durations) - 1)]
            blocks = columns / np.clip(shortest // grain, 1, LANES)
            if blocks * (arcs + 4 * states).sum() <= budget and columns * states.max() <= MOST_CELLS:
                return [_blueprint(stage, machine, grain, detail) for machine in stage.machines]
            grain += grain // 4 + 1
    return []


def _blueprint(stage: Stage, machine: int, grain: int, detail: Detail) -> Blueprint:
    """Without a job, the changeover between its neighbours may be longer, so short jobs rule families out."""
    duration = stage.instance.duration[machine]
    is_short = (duration > 0) & (duration < grain)
    detail = BARE if is_short.any() else detail
    batches = [jobs[~is_short[jobs]] for jobs in _batches(stage, machine, detail)]
    return Blueprint(
        machine, [jobs for jobs in batches if len(jobs)], np.flatnonzero(is_short), grain, detail
    )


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
