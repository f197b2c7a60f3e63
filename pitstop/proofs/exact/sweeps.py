"""Ever wider sweeps of the dynamic programme, until one has had room for everything."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pitstop.instance import NEVER, Instance, Ints
from pitstop.proofs.exact import _native
from pitstop.timetable import END, Cost, Timetable

MOST_JOBS = 64  # a set of jobs is one machine word
NO_SCHEDULE = Cost(2**63 - 1, 2**63 - 1)
FIRST_WIDTH = 16
WIDENING = 8
FIRST_PRICED_WIDTH = 1024
MOST_PRICING_ROUNDS = 200


@dataclass
class Effort:
    """Work is counted and not timed, so that a budget ends a search at the same point on every run."""

    control: Ints
    budget: int = NEVER
    spent: int = 0


class Finding(NamedTuple):
    timetable: Timetable | None  # only if it beats the best known
    floor: Cost  # no schedule is lower, rejection first


class Pricing(NamedTuple):
    """For the Lagrangian bound of `native/prices.h`. Flow shops and makespans do without it."""

    prices: NDArray[np.float64]  # by job; each sweep improves them in place
    horizon: int  # 0 for no such bound
    rounds: int  # of improvement


def sweeps(
    instance: Instance,
    required: Iterable[int],
    effort: Effort,
    best: Callable[[], Timetable | None] = lambda: None,
) -> Iterator[Finding]:
    """Jobs that are not `required` may be left out. Each sweep looks only for what beats `best()`.

    Work on prices is not counted, so a search with a budget does without them.
    """
    mask = sum(1 << int(job) for job in required)
    prices, width, can_widen = np.zeros(instance.job_count), FIRST_WIDTH, True
    while can_widen:
        for in_turn in (False, True):
            known = best()
            rows, floor, is_crowded, needs_turns, work = _native.sweep(
                instance,
                effort.control,
                mask,
                known.cost if known else NO_SCHEDULE,
                width,
                in_turn,
                effort.budget - effort.spent,
                _pricing(prices, known if effort.budget == NEVER else None, width),
            )
            effort.spent += work
            table = None if rows is None else np.frombuffer(rows, np.int64).reshape(-1, 5)
            yield Finding(None if table is None else Timetable.of(instance, table), Cost(*floor))
            can_widen = is_crowded or (in_turn and can_widen)
            if not needs_turns:
                break
        width *= WIDENING


def _pricing(prices: NDArray[np.float64], known: Timetable | None, width: int) -> Pricing:
    """Prices aim at a known schedule of all jobs, and only a wide sweep repays the time that they take."""
    if known is None or known.cost.rejection or width < FIRST_PRICED_WIDTH:
        return Pricing(prices, 0, 0)
    return Pricing(prices, int(known.rows[:, END].max()) * 3 // 2, min(width // 256, MOST_PRICING_ROUNDS))
