"""The set partitioning MILP: one window for each slot, holding every job once, at the least excess."""

from collections.abc import Callable

import numpy as np

from pitstop.highs import Model, chosen, solve_milp
from pitstop.incumbent import Incumbent
from pitstop.instance import Floats
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.pricing import Pool, Quote
from pitstop.proofs.windows.slots import Need

# With more, HiGHS overruns its time by seconds before it has solved the root.
MOST_COLUMNS = 20_000
# What HiGHS's bound may be too high by, as a share of the cutoff. Its own tolerances are a tenth of that.
MARGIN = 1e-5
# Costs are scaled to this cutoff, as those tolerances are absolute.
CUTOFF = 1000.0


def partition(
    need: Need,
    quote: Quote,
    pool: Pool,
    known: Columns,
    *,
    cutoff: float,
    seconds: float,
    incumbent: Incumbent,
    on_schedule: Callable[[list[list[int]]], object],
    on_bound: Callable[[float], object],
) -> None:
    """Reports schedules with less excess than `cutoff`, and an excess that an optimal one has at least.

    Its columns are the pool's best and the `known` ones. Whatever is left out has at least a known excess.
    """
    listed = np.sort(pool.excess)
    too_much = listed[MOST_COLUMNS] if len(listed) > MOST_COLUMNS else np.inf
    complete = min(pool.reach, too_much)
    if complete <= quote.margin:
        return
    best = pool.columns.take((pool.columns.sizes > 0) & (pool.excess < too_much))
    slots = np.arange(len(need.slots))
    columns = Columns.joined([best, known, Columns.empty_windows(slots)])
    excess = quote.excess(columns)
    columns, costs = columns.take(excess < cutoff), excess[excess < cutoff] * (CUTOFF / cutoff)

    model = Model()
    used = model.binaries(len(columns), cost=costs)
    supply = np.append(need.demand, need.counts)
    column, row, copies = columns.cells(len(need.demand))
    model.require("each job and slot once", len(supply), equal=supply).add_at(row, used[column], copies)

    def take_solution(solution: Floats) -> None:
        picked = columns.take(chosen(solution, used))
        held = np.bincount(picked.members, minlength=len(need.demand))
        if (held == need.demand).all():
            on_schedule([picked.window(column).tolist() for column in np.argsort(picked.slot)])

    solve_milp(
        model,
        incumbent,
        on_solution=take_solution,
        on_bound=lambda bound: on_bound(min(complete, cutoff * (bound / CUTOFF - MARGIN))),
        cutoff=CUTOFF,
        seconds=seconds,
        # It takes longer than the rest, and finds little.
        options={"presolve": "off"},
    )
