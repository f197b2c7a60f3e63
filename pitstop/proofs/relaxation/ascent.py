"""Climbs a concave function from its subgradients, by the volume algorithm (Barahona and Anbil 2000)."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from pitstop.proofs.capacity import Floats
from pitstop.proofs.rounding import round_up
import os

FIRST_STEP, LAST_STEP, LONGEST_STEP = 0.1, 2e-4, 2.0
PATIENCE = int(os.environ.get("PAT", 10))
MOST_BLEND, LEAST_BLEND = 0.1, float(os.environ.get("LB", 0.01))


class Probe(NamedTuple):
    value: float  # NaN if the solve has been told to stop
    magnitude: float  # of the terms that cancel in the value
    slope: Floats

    @property
    def bound(self) -> int:
        return round_up(self.value, self.magnitude)


class Dual(Protocol):
    def probe(self, point: Floats) -> Probe: ...

    def project(self, point: Floats) -> Floats: ...


def ascend(dual: Dual, point: Floats, should_stop: Callable[[], bool], reach: float) -> Iterator[tuple[Floats, Probe]]:
    """Yields the start and each better point, until the steps have become too short to matter."""
    point = dual.project(point)
    best = dual.probe(point)
    if math.isnan(best.value):
        return
    yield point, best
    direction, step, failures, blend_limit = best.slope, FIRST_STEP, 0, MOST_BLEND
    while step > LAST_STEP and not should_stop():
        length = float((direction * direction).sum())
        if length < 1e-12:
            return
        trial = dual.project(point + step * max(reach, 0.05 * abs(best.value)) / length * direction)
        probe = dual.probe(trial)
        if math.isnan(probe.value):
            return
        change = probe.slope - direction
        blend = -float((direction * change).sum()) / max(float((change * change).sum()), 1e-12)
        agrees = (probe.slope * direction).sum() >= 0
        direction = direction + min(max(blend, blend_limit / 10), blend_limit) * change
        if probe.value > best.value:
            point, best, failures = trial, probe, 0
            step = min(LONGEST_STEP, step * (1.1 if agrees else 1))
            yield point, best
        elif (failures := failures + 1) >= PATIENCE:
            step, failures = step * 0.66, 0
            blend_limit = max(LEAST_BLEND, blend_limit * 0.85)
