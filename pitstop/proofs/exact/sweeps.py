"""Ever wider sweeps of the dynamic programme, until one has had room for everything."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pitstop.instance import Instance, Ints
from pitstop.proofs.exact import _native
from pitstop.timetable import Cost, Timetable

MOST_JOBS = 64  # a set of jobs is one machine word
NO_SCHEDULE = Cost(2**63 - 1, 2**63 - 1)
FIRST_WIDTH = 16
WIDENING = 8


@dataclass
class Effort:
    """Work is counted and not timed, so that a budget ends a search at the same point on every run."""

    control: Ints
    budget: int = 2**62
    spent: int = 0


class Finding(NamedTuple):
    timetable: Timetable | None  # only if it is below the cutoff
    floor: Cost  # no schedule is lower, rejection first


def sweeps(
    instance: Instance, required: Iterable[int], effort: Effort, cutoff: Callable[[], Cost]
) -> Iterator[Finding]:
    """Jobs that are not `required` may be left out. `cutoff` is asked anew before each sweep."""
    mask = sum(1 << int(job) for job in required)
    width, can_widen = FIRST_WIDTH, True
    while can_widen:
        for in_turn in (False, True):
            rows, floor, is_crowded, needs_turns, work = _native.sweep(
                instance, effort.control, mask, cutoff(), width, in_turn, effort.budget - effort.spent
            )
            effort.spent += work
            table = None if rows is None else np.frombuffer(rows, np.int64).reshape(-1, 5)
            yield Finding(None if table is None else Timetable.of(instance, table), Cost(*floor))
            can_widen = is_crowded or (in_turn and can_widen)
            if not needs_turns:
                break
        width *= WIDENING
