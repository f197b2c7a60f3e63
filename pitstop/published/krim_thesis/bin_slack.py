"""Section 3.3.2: minimum bin slack (Gupta and Ho 1999), with the greedy rules' improvement."""

from bisect import bisect_left, bisect_right

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.method import Settings
from pitstop.published.krim_thesis import CHAPTER_3
from pitstop.published.krim_thesis.greedy import longest_first, offer_improved
from pitstop.published.packing import Windows, first_fit
from pitstop.published.shapes import OneMachine

MOST_REMEMBERED = 1_000_000
STEPS_PER_POLL = 1024


def run(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    machine = OneMachine.of(instance)
    jobs = longest_first(machine).tolist()
    # Negated, so that the longest come first and the list can be bisected.
    sizes = (-machine.duration[jobs]).tolist()
    windows: Windows = []
    while jobs and not incumbent.should_stop():
        places = _fullest_window(sizes, machine.uptime, incumbent)
        windows.append([jobs[place] for place in places])
        for place in reversed(places):
            del jobs[place], sizes[place]
    offer_improved(instance, incumbent, windows + first_fit(machine, np.array(jobs, np.int64)))


def _fullest_window(sizes: list[int], uptime: int, incumbent: Incumbent) -> list[int]:
    """Depth first, longest first: the places of the first subset that leaves the least room."""
    path: list[int] = []
    best, least_room = path, uptime
    # By room: from where on the rest has been tried. Meeting it again further down can find nothing new.
    tried_from: dict[int, int] = {}
    room, place, steps = uptime, 0, 0
    while (steps := steps + 1) % STEPS_PER_POLL or not incumbent.should_stop():
        place = bisect_left(sizes, -room, place)
        if place < len(sizes):
            path.append(place)
            room, place = room + sizes[place], place + 1
            if tried_from.get(room, len(sizes)) <= place:
                place = len(sizes)
            elif len(tried_from) < MOST_REMEMBERED:
                tried_from[room] = place
            if room == 0:
                return path
        elif path:
            if room < least_room:
                best, least_room = path.copy(), room
            last = path.pop()
            room, place = room - sizes[last], bisect_right(sizes, sizes[last], last)
        else:
            break
    return best


METHODS = (
    CHAPTER_3.method(
        "minimum-bin-slack",
        "Fills one window after another as fully as it can; then sorts the windows and their jobs.",
        run,
    ),
)
