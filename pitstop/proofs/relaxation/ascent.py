"""Climbs a concave function from its subgradients, by Shor's r-algorithm.

It shrinks space across each ridge that it meets, so it needs neither a target nor well scaled variables.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from pitstop.proofs.capacity import Floats
from pitstop.proofs.rounding import round_up

MOST_VARIABLES = 1_500  # the work of a step is their square
DILATION = 3.0
SHORTER, LONGER, STEPS_TO_GROW = 0.95, 1.2, 3


class Probe(NamedTuple):
    point: Floats
    value: float  # NaN if the solve has been told to stop
    magnitude: float  # of the terms that cancel in the value
    slope: Floats

    @property
    def bound(self) -> int:
        return round_up(self.value, self.magnitude)


def ascend(probe_at: Callable[[Floats], Probe], point: Floats, step: float) -> Iterator[Probe]:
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
