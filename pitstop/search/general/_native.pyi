from collections.abc import Callable

from pitstop.instance import Floats, Instance, Ints

def dispatch(instance: Instance, start: Ints, order: Ints, lookahead: int, impatience: float, /) -> bytes:
    """The steps of `start`, with the jobs of `order` appended greedily."""

def anneal(
    instance: Instance,
    control: Ints,
    start: Ints,
    predecessors: Ints,
    round: tuple[int, int, int, float, float, float, bool, int],
    report: Callable[[bytes], object],
    at_fault: Ints,
    /,
) -> tuple[bytes, tuple[int, int, int], int]:
    """The best plan's steps, its (lateness, rejection, objective), and the moves tried."""

def breed(instance: Instance, control: Ints, steps: Ints, scores: Floats, children: int, seed: int, /) -> int:
    """One generation of the plans in `steps`, in place. Writes their scores, and returns how many changed."""
