"""Turns the caller's times into the coarsest ticks that hold all of them exactly."""

import math
from collections.abc import Sequence

import numpy as np

from pitstop.clock import Clock
from pitstop.errors import Fault, InvalidRequestError
from pitstop.instance import NEVER, Ints

# No time is later, so that sums of a few stay clear of NEVER.
LATEST = 2**56


def overflow(pointer: str, message: str) -> InvalidRequestError:
    return InvalidRequestError("overflow", [Fault(pointer, message)])


class Ruler:
    """Hands out arrays of grains and remembers them; `settle` then turns them all into ticks in place."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._arrays: list[Ints] = []

    def grains(self, times: Sequence[float] | Sequence[Sequence[float]], pointer: str) -> Ints:
        """Lengths of time that the ruler need not remember."""
        given = np.asarray(times, np.float64)
        self._refuse_beyond(float(np.abs(given).max(initial=0)) * self.clock.grains_per_unit, pointer)
        return self.clock.all_grains(given)

    def moments(self, twins: Sequence[tuple[float | None, str | None]], pointer: str) -> Ints:
        """Points in time from (number, timestamp) pairs; NEVER where there is neither."""
        read = [self.clock.moment(*pair) for pair in twins]
        self._refuse_beyond(max((abs(grains) for grains in read if grains), default=0), pointer)
        return np.array([NEVER if grains is None else grains for grains in read], np.int64)

    def keep(self, grains: Ints) -> Ints:
        self._arrays.append(grains)
        return grains

    def settle(self) -> int:
        """Returns the grains in a tick."""
        tick = 0
        for array in self._arrays:
            tick = math.gcd(tick, int(np.gcd.reduce(array[array != NEVER], initial=tick)))
        tick = tick or 1
        for array in self._arrays:
            np.floor_divide(array, tick, out=array, where=array != NEVER)
        return tick

    def _refuse_beyond(self, grains: float, pointer: str) -> None:
        if grains > LATEST:
            most = LATEST // self.clock.grains_per_unit
            raise overflow(pointer, f"A time here is too large to compute with. Keep it below {most}.")
