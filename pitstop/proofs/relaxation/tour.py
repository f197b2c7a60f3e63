"""The least total setup time of a machine that runs all its jobs (Held and Karp 1970).

Its order is a tree in which no job has two successors. A fee for each successor in place of that rule
leaves a cheapest tree, which is a bound whatever the fees. No triangle inequality is needed.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pitstop.instance import Floats, Ints, Station
from pitstop.proofs import _native
from pitstop.proofs.relaxation.ascent import Probe

MOST_JOBS = 600


@dataclass(frozen=True, eq=False)
class Tour:
    """Node 0 is the machine's start, to which the last job returns for nothing."""

    setup: Floats  # by node and then predecessor

    @classmethod
    def of(cls, station: Station, jobs: Ints) -> Self:
        setups = station.setups
        assert setups
        rows = np.column_stack([setups.first[jobs], setups.between(jobs[None, :], jobs[:, None])])
        if setups.resets and (station.fixed or station.flexible):
            rows = np.minimum(rows, setups.after[jobs, None] + np.append(0, setups.before[jobs]))
        return cls(np.pad(rows, ((1, 0), (0, 0))).astype(float))

    @property
    def typical_setup(self) -> float:
        return float(np.sort(self.setup, axis=None)[self.setup.size // 4]) + 1

    def probe(self, fees: Floats) -> Probe:
        last, successors = int(fees[1:].argmin()) + 1, np.zeros(len(fees))
        cost = _native.cheapest_tree(self.setup + fees, successors) + fees[last]
        successors[last] += 1
        magnitude = abs(cost) + len(fees) * float(np.abs(fees).max())
        return Probe(fees, cost - float(fees.sum()), magnitude, successors - 1)
