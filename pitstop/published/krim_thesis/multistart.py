"""Section 4.5: two searches with setups, which start again from random orders."""

from itertools import chain, cycle, islice

import numpy as np

from pitstop.method import Parameter
from pitstop.published.krim_thesis import CHAPTER_4
from pitstop.published.orders import Move, Order, OrderSearch, cheapest, searching
from pitstop.published.packing import best_fit, each_in_smith_order
from pitstop.published.shapes import OneMachine

SHAKES = (Move.ADJACENT_SWAP, Move.SWAP, Move.INSERTION, Move.REVERSAL, Move.THREE_OPT, Move.DISTANT_SWAP)
DESCENTS = (Move.SWAP, Move.DISTANT_SWAP, Move.REVERSAL)


def from_lehmer_code(code: list[int]) -> list[int]:
    """Each digit says which of the jobs that are left comes next."""
    left = list(range(len(code)))
    return [left.pop(digit) for digit in code]


def _random_start(search: OrderSearch) -> Order:
    code = [search.random.randrange(left) for left in range(search.instance.job_count, 0, -1)]
    return search.priced(from_lehmer_code(code))


def multistart_descent(search: OrderSearch) -> None:
    """Algorithm 9."""
    machine = OneMachine.of(search.instance)
    windows = each_in_smith_order(best_fit(machine, np.arange(machine.job_count)), machine.smith_order())
    order = search.priced(list(chain.from_iterable(windows)))
    for _ in range(search.parameters["starts"]):
        search.descend(order, Move.SWAP)
        order = _random_start(search)


def multistart_gvns(search: OrderSearch) -> None:
    """Algorithms 10 to 12."""
    for _ in range(search.parameters["starts"]):
        order = search.descend(_random_start(search), Move.DISTANT_SWAP)
        for move in islice(cycle(SHAKES), search.parameters["shakes"]):
            order = cheapest([order, _descend_in_rotation(search, search.shaken(order, move))])


def _descend_in_rotation(search: OrderSearch, order: Order) -> Order:
    """Algorithms 13 and 15: one step in each neighbourhood in turn, until none of them helps."""
    moves = DESCENTS[: search.parameters["neighbourhoods"]]
    rotation, failures = cycle(moves), 0
    while failures < len(moves):
        neighbour = search.best_neighbour(order, next(rotation))
        order, failures = neighbour, 0 if neighbour.cost < order.cost else failures + 1
    return order


METHODS = (
    CHAPTER_4.method(
        "multistart-descent",
        "Descends by swaps, first from a best-fit packing and then from random orders.",
        searching(multistart_descent),
        Parameter("starts", "How many descents are made (I_MS-DSH).", 25, least=1),
    ),
    CHAPTER_4.method(
        "multistart-gvns",
        "General variable neighbourhood search from random orders, shaken by six kinds of move in turn.",
        searching(multistart_gvns),
        Parameter("starts", "How many random orders are searched from (I_MS-GVNS).", 3, least=1),
        Parameter("shakes", "How often each is shaken (L_max).", 5),
        Parameter("neighbourhoods", "How many of the three the descent uses (k_max).", 3, least=1, most=3),
    ),
)
