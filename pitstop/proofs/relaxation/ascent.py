"""Climbs a concave function from its subgradients, by Shor's r-algorithm.

It shrinks space across each ridge that it meets, so it needs neither a target nor well scaled variables.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from pitstop.instance import NEVER, Floats
from pitstop.proofs.rounding import round_up

MOST_VARIABLES = 1_500  # the work of a step is their square
DILATION = 3.0
# A climb ends when a run of probes has closed less than this share of the gap.
LEAST_GAIN = 0.01
SHORTER, LONGER, STEPS_TO_GROW = 0.95, 1.2, 3


class Probe(NamedTuple):
    point: Floats
    value: float  # NaN if the solve has been told to stop
    magnitude: float  # of the terms that cancel in the value
    slope: Floats

    @property
    def bound(self) -> int:
        return min(round_up(self.value, self.magnitude), NEVER)


def climb(
    probe_at: Callable[[Floats], Probe],
    point: Floats,
    step: float,
    goal: Callable[[], int],
    should_stop: Callable[[], bool],
) -> Iterator[Probe]:
    """Yields each better probe, until they no longer gain much of the distance to the goal."""
    values: deque[float] = deque(maxlen=50 + len(point) // 3)
    for probe in _ascend(probe_at, point, step):
        if not values or probe.value > values[-1]:
            yield probe
        values.append(probe.value)
        is_slow = probe.value - values[0] <= LEAST_GAIN * max(abs(goal() - probe.value), 1)
        if (is_slow and len(values) == values.maxlen) or should_stop():
            return


def _ascend(probe_at: Callable[[Floats], Probe], point: Floats, step: float) -> Iterator[Probe]:
    """Yields the best so far after every probe, until no direction is left."""
    best = probe = probe_at(point)
    space, update = np.eye(len(point)), np.empty((len(point), len(point)))
    if not math.isnan(best.value):
        yield best
    while not math.isnan(probe.value) and (seen := _unit(_apply(space.T, probe.slope))) is not None:
        direction, slope, steps = _apply(space, seen), probe.slope, 0
        if step * np.abs(direction).max() <= 1e-12 * np.abs(probe.point).max():
            return
        while not steps or (direction * probe.slope).sum() > 0:
            probe = probe_at(probe.point + step * direction)
            steps += 1
            step *= 1 if steps % STEPS_TO_GROW else LONGER
            best = probe if probe.value > best.value else best
            yield best
        step *= SHORTER if steps == 1 else 1
        if (ridge := _unit(_apply(space.T, probe.slope - slope))) is not None:
            space -= np.multiply.outer((1 - 1 / DILATION) * _apply(space, ridge), ridge, out=update)


def _apply(matrix: Floats, vector: Floats) -> Floats:
    """Not by BLAS, whose threads would take the cores of the search."""
    return np.asarray(np.einsum("ij,j->i", matrix, vector))


def _unit(vector: Floats) -> Floats | None:
    length = math.sqrt((vector * vector).sum())
    return vector / length if length > 1e-100 else None
