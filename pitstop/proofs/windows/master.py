"""The master problem in HiGHS: the cheapest blend of known windows that holds every job once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pitstop.highs import new_solver
from pitstop.instance import Floats
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.slots import Need

PRIMAL_SIMPLEX = 4


class Duals(NamedTuple):
    value: float
    prices: Floats  # by kind
    limits: Floats  # by slot: a window of less value would improve the blend


class Master:
    """Jobs can also be bought and sold, at rates that confine the prices to a box."""

    def __init__(self, need: Need, unit: float) -> None:
        """Costs go to HiGHS in multiples of `unit`, as its tolerances are absolute."""
        self.need, self.unit = need, unit
        self.columns = Columns.blank()
        self._solver = solver = new_solver(options={"presolve": "off", "simplex_strategy": PRIMAL_SIMPLEX})
        kinds, nothing = len(need.demand), np.zeros(0, np.int32)
        lower, upper = self._sides(need)
        solver.addRows(len(lower), lower, upper, 0, nothing, nothing, np.zeros(0))
        self._trades = trades = np.arange(2 * kinds, dtype=np.int32)
        self._add(np.zeros(2 * kinds), trades, trades % kinds, np.repeat([1.0, -1.0], kinds))

    def add(self, columns: Columns) -> None:
        column, row, copies = columns.cells(len(self.need.demand))
        self._add(columns.cost / self.unit, np.searchsorted(column, np.arange(len(columns))), row, copies)
        self.columns = Columns.joined([self.columns, columns])

    def restrict(self, need: Need) -> None:
        """Goes on with fewer jobs and windows."""
        self.need = need
        lower, upper = self._sides(need)
        rows = np.arange(len(lower), dtype=np.int32)
        self._solver.changeRowsBounds(len(rows), rows, lower, upper)  # type: ignore[attr-defined]
        upper = np.where(self.columns.within(need), np.inf, 0)
        numbers = len(self._trades) + np.arange(len(upper), dtype=np.int32)
        self._solver.changeColsBounds(len(upper), numbers, np.zeros(len(upper)), upper)

    def solve(self, lowest: Floats, highest: Floats) -> Duals | None:
        """With prices between these. None if HiGHS fails."""
        solver, kinds = self._solver, len(self.need.demand)
        solver.changeColsCost(2 * kinds, self._trades, np.append(highest, -lowest) / self.unit)
        solver.run()
        if solver.getModelStatus().name != "kOptimal":
            return None
        duals = np.array(solver.getSolution().row_dual) * self.unit
        return Duals(solver.getObjectiveValue() * self.unit, duals[:kinds], np.minimum(duals[kinds:], 0))

    def shares(self) -> Floats:
        """How much of each column the last blend has."""
        return np.array(self._solver.getSolution().col_value)[len(self._trades) :]

    def _sides(self, need: Need) -> tuple[Floats, Floats]:
        lower = np.append(need.demand, np.full(len(need.slots), -np.inf))
        return lower, np.append(need.demand, need.counts).astype(np.float64)

    def _add(self, costs: Floats, starts: ArrayLike, rows: ArrayLike, values: ArrayLike) -> None:
        count = len(costs)
        bounds = np.zeros(count), np.full(count, np.inf)
        starts, rows = np.asarray(starts, np.int32), np.asarray(rows, np.int32)
        self._solver.addCols(count, costs, *bounds, len(rows), starts, rows, np.asarray(values, np.float64))
