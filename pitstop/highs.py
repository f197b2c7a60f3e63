"""HiGHS, for a task that runs in a child of its own (`pitstop.isolation`).

HiGHS can overrun its time limit by many seconds, so results are passed out as they come and the child is
killed when time is up. highspy is loaded only when a solver is made.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Floats, Ints

if TYPE_CHECKING:
    from highspy import Highs
    from highspy.highs import HighsCallbackEvent

Shape = int | tuple[int, ...]
HighsOptions = Mapping[str, bool | int | float | str]

# Stands in an array of variables or rows for one that the model does not have.
ABSENT = -1
# What a floating bound may be too high by.
ABSOLUTE_MARGIN, RELATIVE_MARGIN = 1e-3, 1e-8


def bound_in_ticks(bound: float) -> int:
    """Rounds up a bound on a whole, non-negative objective, less a margin for floating point."""
    if not bound > 0:
        return 0
    return NEVER if bound >= NEVER else math.ceil(bound - ABSOLUTE_MARGIN - RELATIVE_MARGIN * bound)


def new_solver(seed: int = 0, options: HighsOptions | None = None) -> "Highs":
    """A quiet solver on one thread, which stops at no gap but zero."""
    import highspy

    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    ours: HighsOptions = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}
    for name, value in {**ours, "random_seed": seed % (2**31 - 1), **(options or {})}.items():
        if solver.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses the option {name} = {value!r}.")
    return solver


@dataclass
class Family:
    """An array of constraints. Terms add up, and those of an ABSENT variable or row are left out."""

    rows: Ints
    lower: Floats
    upper: Floats
    terms: list[tuple[Ints, Ints, Floats]] = field(default_factory=list)

    def add(self, variables: ArrayLike, factor: ArrayLike = 1) -> Self:
        """Adds factor * variables. Their leading axes are the family's, and any others are summed."""
        summed = max(np.ndim(variables), np.ndim(factor)) - self.rows.ndim
        return self._add(self.rows.reshape(self.rows.shape + (1,) * summed), variables, factor)

    def add_at(self, index: Ints | tuple[Ints, ...], variables: ArrayLike, factor: ArrayLike = 1) -> Self:
        """Adds factor * variables, each to the constraint that `index` gives for it."""
        return self._add(self.rows[index], variables, factor)

    def _add(self, rows: Ints, variables: ArrayLike, factor: ArrayLike) -> Self:
        rows, columns, values = np.broadcast_arrays(rows, np.asarray(variables), np.asarray(factor))
        kept = (rows != ABSENT) & (columns != ABSENT) & (values != 0)
        self.terms.append((rows[kept], columns[kept].astype(np.int64), values[kept].astype(np.float64)))
        return self


class Model:
    """A linear model to minimise. A variable is its column's number, and so indexes a solution."""

    def __init__(self, offset: float = 0.0) -> None:
        self.offset = offset
        self.families: dict[str, Family] = {}
        self.column_count = self.row_count = 0
        self._columns: list[Floats] = [np.zeros((4, 0))]

    def variables(
        self,
        shape: Shape = (),
        *,
        cost: ArrayLike = 0,
        lower: ArrayLike = 0,
        upper: ArrayLike = math.inf,
        whole: bool = False,
        where: ArrayLike = True,
    ) -> Ints:
        columns, facts = _numbered(shape, where, self.column_count, (cost, lower, upper, whole))
        self._columns.append(facts)
        self.column_count += facts.shape[1]
        return columns

    def binaries(self, shape: Shape = (), *, cost: ArrayLike = 0, where: ArrayLike = True) -> Ints:
        return self.variables(shape, cost=cost, upper=1, whole=True, where=where)

    def require(
        self,
        name: str,
        shape: Shape = (),
        *,
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
        equal: ArrayLike | None = None,
        where: ArrayLike = True,
    ) -> Family:
        """Opens a family of constraints, to which the caller adds the terms."""
        if name in self.families:
            raise ValueError(f"The model already has constraints called {name!r}.")
        sides = (lower, upper) if equal is None else (equal, equal)
        rows, (least, most) = _numbered(shape, where, self.row_count, sides)
        self.row_count += len(least)
        self.families[name] = Family(rows, least, most)
        return self.families[name]

    def largest_factor(self) -> float:
        terms = (term for family in self.families.values() for term in family.terms)
        return max((float(np.abs(values).max(initial=0)) for _, _, values in terms), default=0.0)

    def load(self, solver: "Highs") -> None:
        import highspy

        cost, lower, upper, whole = np.concatenate(self._columns, axis=1)
        least = np.concatenate([[], *(family.lower for family in self.families.values())])
        most = np.concatenate([[], *(family.upper for family in self.families.values())])
        starts, columns, values = self._matrix()
        sizes = (self.column_count, self.row_count, len(values))
        layout = (int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), float(self.offset))
        arrays = (cost, lower, upper, least, most, starts, columns, values, whole.astype(np.int32))
        status = solver.passModel(*sizes, *layout, *arrays)  # type: ignore[arg-type]
        if status == highspy.HighsStatus.kError:
            raise ValueError("HiGHS refuses the model: a coefficient is too large, or not a number.")

    def _matrix(self) -> tuple[NDArray[np.int32], NDArray[np.int32], Floats]:
        terms = [term for family in self.families.values() for term in family.terms]
        width = max(1, self.column_count)
        cells = np.concatenate(
            [np.zeros(0, np.int64), *(rows * width + columns for rows, columns, _ in terms)]
        )
        # HiGHS refuses a cell that is given twice.
        cells, place = np.unique(cells, return_inverse=True)
        sums = np.bincount(place, np.concatenate([[], *(values for _, _, values in terms)]), len(cells))
        cells, values = cells[sums != 0], sums[sums != 0].astype(np.float64)
        starts = np.searchsorted(cells, np.arange(self.row_count + 1) * width)
        return starts.astype(np.int32), (cells % width).astype(np.int32), values


def _numbered(
    shape: Shape, where: ArrayLike, first: int, facts: tuple[ArrayLike, ...]
) -> tuple[Ints, Floats]:
    present = np.broadcast_to(np.asarray(where, bool), shape)
    numbers = np.full(shape, ABSENT, np.int64)
    numbers[present] = first + np.arange(np.count_nonzero(present))
    return numbers, np.array([np.broadcast_to(fact, shape)[present] for fact in facts], np.float64)


def chosen(solution: Floats, binaries: Ints) -> NDArray[np.bool_]:
    """Which of the binaries are 1."""
    return np.where(binaries == ABSENT, False, solution[binaries] > 0.5)


class MilpOutcome(NamedTuple):
    solved: bool  # the search ran to its end
    solution: Floats | None  # the best; None if there is none below the cutoff
    bound: float  # the cutoff, infinite by default, if it is proved that no solution is below that


def solve_milp(
    model: Model,
    incumbent: Incumbent,
    *,
    on_solution: Callable[[Floats], object] = lambda _: None,
    on_bound: Callable[[float], object] = lambda _: None,
    cutoff: float = math.inf,
    start: tuple[Ints, ArrayLike] | None = None,
    seconds: float = math.inf,
    node_limit: int | None = None,
    seed: int = 0,
    options: HighsOptions | None = None,
) -> MilpOutcome:
    """Minimises until it is done, a limit is reached or the incumbent says stop; it reports nothing there.

    Solutions hold only within HiGHS's tolerances, so time them again, and pass bounds through
    `bound_in_ticks`. `start` gives some variables and their values, and HiGHS completes the rest.
    """
    limits = {"time_limit": min(seconds, incumbent.seconds_left()), "objective_bound": float(cutoff)}
    if node_limit is not None:
        limits["mip_max_nodes"] = min(node_limit, 2**31 - 1)
    solver = new_solver(seed, {**limits, **(options or {})})
    model.load(solver)
    if start is not None:
        columns, values = np.broadcast_arrays(start[0], np.asarray(start[1], np.float64))
        given = columns != ABSENT
        solver.setSolution(int(given.sum()), columns[given].astype(np.int32), values[given])
    watch = _Watch(incumbent, on_solution, on_bound, cutoff)
    solver.cbMipImprovingSolution.subscribe(watch.improved)
    solver.cbMipInterrupt.subscribe(watch.polled)
    solver.run()
    if watch.error:
        raise watch.error
    return watch.finished(solver)


@dataclass
class _Watch:
    """Passes on what improves. Above the cutoff HiGHS prunes, so what it says there proves nothing."""

    incumbent: Incumbent
    on_solution: Callable[[Floats], object]
    on_bound: Callable[[float], object]
    cutoff: float
    solution: Floats | None = None
    objective: float = math.inf
    bound: float = -math.inf
    error: Exception | None = None

    def improved(self, event: "HighsCallbackEvent") -> None:
        with self._keeping_errors():
            self._take_solution(event.data_out.objective_function_value, event.data_out.mip_solution)

    def polled(self, event: "HighsCallbackEvent") -> None:
        if math.isfinite(event.data_out.mip_dual_bound):
            with self._keeping_errors():
                self._take_bound(event.data_out.mip_dual_bound)
        event.interrupt(self.error is not None or self.incumbent.should_stop())

    def finished(self, solver: "Highs") -> MilpOutcome:
        from highspy import HighsModelStatus as Status
        from highspy import SolutionStatus

        status, info = solver.getModelStatus(), solver.getInfo()
        if info.primal_solution_status == int(SolutionStatus.kSolutionStatusFeasible):
            self._take_solution(info.objective_function_value, solver.getSolution().col_value)
        halted = status in (Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit)
        branched = info.mip_node_count >= 0  # not so where no variable is whole
        if status == Status.kOptimal:
            self._take_bound(info.mip_dual_bound if branched else info.objective_function_value)
        elif status == Status.kInfeasible and self.solution is None:
            self._take_bound(math.inf)
        else:
            if halted and branched and math.isfinite(info.mip_dual_bound):
                self._take_bound(info.mip_dual_bound)
            return MilpOutcome(False, self.solution, self.bound)
        return MilpOutcome(True, self.solution, self.bound)

    @contextmanager
    def _keeping_errors(self) -> Iterator[None]:
        """HiGHS swallows what a callback raises."""
        try:
            yield
        except Exception as error:
            self.error = self.error or error

    def _take_solution(self, objective: float, values: ArrayLike) -> None:
        if objective < min(self.objective, self.cutoff):
            # A copy, as a callback's buffer is only lent.
            self.objective, self.solution = objective, np.array(values, np.float64)
            self.on_solution(self.solution)

    def _take_bound(self, bound: float) -> None:
        bound = min(bound, self.cutoff, self.objective)
        if bound > self.bound:
            self.bound = bound
            self.on_bound(bound)
