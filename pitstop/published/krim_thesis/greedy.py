"""Section 3.6.2: nine rules, from three job orders and three ways of packing."""

from collections.abc import Callable

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Ints
from pitstop.method import Settings, Task
from pitstop.published import packing
from pitstop.published.krim_thesis import CHAPTER_3
from pitstop.published.packing import Packing, Windows
from pitstop.published.shapes import OneMachine

Sorting = Callable[[OneMachine], Ints]


def longest_first(machine: OneMachine) -> Ints:
    return np.argsort(-machine.duration, kind="stable")


def shortest_first(machine: OneMachine) -> Ints:
    return np.argsort(machine.duration, kind="stable")


def offer_improved(instance: Instance, incumbent: Incumbent, windows: Windows) -> None:
    """Properties 1 and 2: the best way to run given windows."""
    machine = OneMachine.of(instance)
    windows = packing.each_in_smith_order(
        packing.heaviest_first(windows, machine.weight), machine.smith_order()
    )
    incumbent.offer(packing.timetable_of(instance, windows))


def _rule(sort: Sorting, pack: Packing) -> Task:
    def run(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        machine = OneMachine.of(instance)
        offer_improved(instance, incumbent, pack(machine, sort(machine)))

    return run


_SORTINGS: dict[str, tuple[str, Sorting]] = {
    "wspt": ("in Smith's order", OneMachine.smith_order),
    "decreasing": ("longest first", longest_first),
    "increasing": ("shortest first", shortest_first),
}
_PACKINGS: dict[str, tuple[str, Packing]] = {
    "first": ("the first window with room", packing.first_fit),
    "best": ("the fullest window with room", packing.best_fit),
    "next": ("the last window or a new one", packing.next_fit),
}

METHODS = tuple(
    CHAPTER_3.method(
        f"{sorting}-{fit}-fit",
        f"Takes jobs {order} and puts each in {place}; then sorts the windows and their jobs.",
        _rule(sort, pack),
    )
    for sorting, (order, sort) in _SORTINGS.items()
    for fit, (place, pack) in _PACKINGS.items()
)
