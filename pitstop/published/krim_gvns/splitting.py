"""Section 3: bounds from splitting jobs into pieces of one length, which may then run in any order.

Each piece ends before its job does, by the length of the pieces behind it, so that much is added back (the
papers' CBRK). Shortening jobs or dropping weight only lowers the optimum, and equal pieces are best run
heaviest first.
"""

from fractions import Fraction

from pitstop.published.krim_thesis.bounds import equal_lengths_cost
from pitstop.published.shapes import OneMachine


def first_split(machine: OneMachine) -> Fraction:
    """Two halves of the shortest duration, with all the weight on the first."""
    half, weights = Fraction(int(machine.duration.min()), 2), machine.weight.tolist()
    return equal_lengths_cost(machine, half, weights) + half * sum(weights)


def second_split(machine: OneMachine) -> Fraction:
    """Two halves of the shortest duration, each with half the job's weight."""
    half, weights = Fraction(int(machine.duration.min()), 2), machine.weight.tolist()
    return (equal_lengths_cost(machine, half, weights * 2) + half * sum(weights)) / 2


def third_split(machine: OneMachine, pieces_per_tick: int, units_per_weight: int) -> Fraction:
    """Pieces of one unit of time. A job's first pieces take one unit of weight each, as far as it has any."""
    weighted = rest = 0
    for duration, weight in zip(machine.duration.tolist(), machine.weight.tolist(), strict=True):
        pieces = duration * pieces_per_tick
        heavy = min(pieces, weight * units_per_weight)
        weighted += heavy
        rest += heavy * pieces - heavy * (heavy + 1) // 2
    per_window = machine.uptime * pieces_per_tick
    full, more = divmod(weighted, per_window)
    stops_passed = per_window * full * (full - 1) // 2 + more * full
    ends = weighted * (weighted + 1) // 2 + stops_passed * machine.stop * pieces_per_tick
    return Fraction(ends + rest, pieces_per_tick * units_per_weight)
