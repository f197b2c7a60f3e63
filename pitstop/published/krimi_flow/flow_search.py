"""Section 4: three priority rules and a variable neighbourhood search, with one order for both machines."""

import numpy as np

from pitstop.instance import Instance, Ints
from pitstop.method import Parameter
from pitstop.published.krimi_flow import PAPER
from pitstop.published.orders import Move, OrderSearch, cheapest, searching

MOVES = (Move.SWAP, Move.REVERSAL, Move.INSERTION)


def spt(instance: Instance) -> Ints:
    return np.argsort(instance.duration[0], kind="stable")


def lpt(instance: Instance) -> Ints:
    return np.argsort(-instance.duration[0], kind="stable")


def johnson(instance: Instance) -> Ints:
    """Jobs that are shorter on the first machine, by rising first time; the rest by falling second time."""
    first, second = instance.duration
    return np.lexsort((np.where(first < second, first, -second), first >= second))


def vns(search: OrderSearch) -> None:
    """Algorithm 3."""
    best = cheapest(search.priced(rule(search.instance)) for rule in (spt, lpt, johnson))
    moves = MOVES[: search.parameters["neighbourhoods"]]
    for _ in range(search.parameters["rounds"]):
        turn = 0
        while turn < len(moves):
            order = search.descend(search.shaken(best, moves[turn]), moves[turn])
            best, turn = (order, 0) if order.cost < best.cost else (best, turn + 1)


METHODS = (
    PAPER.method(
        "spt", "Shortest on the first machine first.", searching(lambda s: s.priced(spt(s.instance)))
    ),
    PAPER.method(
        "lpt", "Longest on the first machine first.", searching(lambda s: s.priced(lpt(s.instance)))
    ),
    PAPER.method(
        "johnson",
        "Johnson's order, which is best without stops.",
        searching(lambda s: s.priced(johnson(s.instance))),
    ),
    PAPER.method(
        "flow-vns",
        "Variable neighbourhood search on one order for both machines, by swap, reversal and insertion.",
        searching(vns),
        Parameter("rounds", "Rounds through the neighbourhoods (MaxIter).", 1000),
        Parameter("neighbourhoods", "How many of the three it uses (k_max).", 3, least=1, most=3),
    ),
)
