"""What a model is asked for, and what it gives back."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from benchmarks.peers.shop import Json

T = TypeVar("T")

# A peer may improve thousands of times. Only the schedule that it holds at each of these seconds is kept.
MOMENTS = [step * 10**power / 1000 for power in range(5) for step in (10, 15, 20, 30, 40, 60, 80)]

Finds = list[tuple[float, Json]]  # seconds and schedule, from first to best


@dataclass(frozen=True)
class Budget:
    seconds: float
    cores: int
    optimum: int | None = None  # if one is proved: a peer that reaches it has nothing left to find

    def is_met_by(self, objective: float) -> bool:
        return self.optimum is not None and objective <= self.optimum


def held_at_moments(solutions: Iterable[tuple[float, T]], write: Callable[[T], Json]) -> Finds:
    """Of ever better solutions, the last before each moment, written as schedules."""
    last = {bisect_left(MOMENTS, seconds): (seconds, solution) for seconds, solution in solutions}
    return [(seconds, write(solution)) for seconds, solution in last.values()]
