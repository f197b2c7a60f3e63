"""What the CP-SAT models share: hinted variables, the objectives, and a run that records its solutions."""

from collections.abc import Callable, Sequence

from ortools.sat.python import cp_model

from benchmarks.peers.finds import Budget, Finds, held_at_moments
from benchmarks.peers.shop import Json, Machine, Shop

# With fewer, CP-SAT leaves out part of its portfolio. They share the cores that the process may use.
LEAST_WORKERS = 8


class Model(cp_model.CpModel):
    """Every variable takes a hint, so that the solver starts from a whole schedule."""

    def __init__(self) -> None:
        super().__init__()
        self.hints: dict[int, int] = {}

    def choice(self, hint: bool) -> cp_model.IntVar:
        return self._hinted(self.new_bool_var(""), int(hint))

    def number(self, least: int, most: int, hint: int) -> cp_model.IntVar:
        return self._hinted(self.new_int_var(least, most, ""), hint)

    def starts_on(self, machine: Machine, window_count: int, hints: Sequence[int]) -> list[cp_model.IntVar]:
        """A start for each job, such that none meets a stop or another job."""
        starts = []
        for duration, hint in zip(machine.durations, hints, strict=True):
            openings = range(0, window_count * machine.cycle, machine.cycle)
            spans = [[opens, opens + machine.uptime - duration] for opens in openings]
            start = self.new_int_var_from_domain(cp_model.Domain.from_intervals(spans), "")
            starts.append(self._hinted(start, hint))
        self.one_at_a_time(machine, starts)
        return starts

    def one_at_a_time(self, machine: Machine, starts: Sequence[cp_model.LinearExpr]) -> None:
        runs = zip(starts, machine.durations, strict=True)
        self.add_no_overlap([self.new_fixed_size_interval_var(start, length, "") for start, length in runs])

    def minimize_ends(self, shop: Shop, ends: Sequence[cp_model.LinearExpr], latest: int, hint: int) -> None:
        """`hint` is the first schedule's makespan."""
        if shop.is_makespan:
            makespan = self.number(0, latest, hint)
            self.add_max_equality(makespan, ends)
            self.minimize(makespan)
        else:
            self.minimize(cp_model.LinearExpr.weighted_sum(ends, shop.weights))

    def run(
        self, budget: Budget, watched: Sequence[cp_model.IntVar], write: Callable[[list[int]], Json]
    ) -> Finds:
        """`write` turns the watched values into a schedule. The hint counts as found at once."""
        solver, recorder = cp_model.CpSolver(), _Recorder(budget, watched)
        solver.parameters.max_time_in_seconds = budget.seconds
        solver.parameters.num_workers = max(LEAST_WORKERS, budget.cores)
        status = solver.solve(self, recorder)
        if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
            raise RuntimeError(f"CP-SAT finds the model {solver.status_name(status)}. {self.validate()}")
        first = write([self.hints[variable.index] for variable in watched])
        return [(0, first), *held_at_moments(recorder.solutions, write)]

    def _hinted(self, variable: cp_model.IntVar, hint: int) -> cp_model.IntVar:
        self.add_hint(variable, hint)
        self.hints[variable.index] = hint
        return variable


class _Recorder(cp_model.CpSolverSolutionCallback):
    """Only copies values, as the solver waits for it."""

    def __init__(self, budget: Budget, watched: Sequence[cp_model.IntVar]) -> None:
        super().__init__()
        self._budget = budget
        self._indices = [variable.index for variable in watched]
        self.solutions: list[tuple[float, list[int]]] = []

    def on_solution_callback(self) -> None:
        values = self.response_proto.solution
        self.solutions.append((self.wall_time, [values[index] for index in self._indices]))
        if self._budget.is_met_by(self.objective_value):
            self.stop_search()
