"""The general variable neighbourhood search, and the descent that the thesis starts it from."""

from pitstop.method import Parameter
from pitstop.published.krim_gvns import PAPER
from pitstop.published.krim_thesis import CHAPTER_3
from pitstop.published.orders import Move, Order, OrderSearch, cheapest, searching
from pitstop.published.shapes import OneMachine

DESCENTS = (Move.SWAP, Move.INSERTION, Move.REVERSAL)


def _smith_start(search: OrderSearch) -> Order:
    return search.priced(OneMachine.of(search.instance).smith_order())


def wls(search: OrderSearch) -> None:
    search.descend(_smith_start(search), Move.SWAP)


def gvns(search: OrderSearch) -> None:
    """Algorithm 2."""
    best = _initial_solution(search)
    for _ in range(search.parameters["shakes"]):
        order = search.shaken(best, Move.REVERSAL)
        best = cheapest([best, order])
        while (order := _descend_in_turn(search, order)).cost < best.cost:
            best = order


def _initial_solution(search: OrderSearch) -> Order:
    """Algorithm 1."""
    best = order = _smith_start(search)
    for _ in range(search.parameters["start_steps"]):
        order = search.best_neighbour(order, Move.SWAP, even_if_worse=True)
        best = cheapest([best, order])
    return best


def _descend_in_turn(search: OrderSearch, order: Order) -> Order:
    """Algorithm 3."""
    for move in DESCENTS[: search.parameters["neighbourhoods"]]:
        order = search.descend(order, move)
    return order


METHODS = (
    CHAPTER_3.method(
        "wls", "Smith's order, then the best swap of two jobs for as long as one helps.", searching(wls)
    ),
    PAPER.method(
        "gvns",
        "General variable neighbourhood search: shakes by reversal; descends by three kinds of move.",
        searching(gvns),
        Parameter("start_steps", "Swaps made on Smith's order to get the first schedule (Max_Iter).", 140),
        Parameter("shakes", "How often the best schedule is shaken (L_max).", 40),
        Parameter("neighbourhoods", "How many of the three the descent uses (k_max).", 3, least=1, most=3),
    ),
)
