"""Turns the incumbent into a result. No schedule gets out of here unchecked."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from pitstop.checker import judge
from pitstop.clock import figure
from pitstop.compile import Compiled
from pitstop.errors import EngineError
from pitstop.explaining import explain
from pitstop.incumbent import Incumbent, Standing
from pitstop.schema import Notice, Outcome, Result, Schedule, TracePoint
from pitstop.schema.base import whole_as_int
from pitstop.timetable import Timetable


def as_figure(value: Fraction) -> int | float:
    return figure(value.numerator, value.denominator)


class Reporter:
    def __init__(
        self, compiled: Compiled, incumbent: Incumbent, method: str, warnings: Sequence[Notice]
    ) -> None:
        self._compiled, self._incumbent, self._method, self._warnings = compiled, incumbent, method, warnings
        self._checked: tuple[Timetable, Schedule] | None = None

    def objective(self, ticks: int | None) -> int | float | None:
        return None if ticks is None else as_figure(self._compiled.objective(ticks))

    def result(self, stop_reason: str | None = None) -> Result:
        """The best so far, with its schedule."""
        incumbent, rejection = self._incumbent, self._compiled.rejection
        with incumbent.lock:
            standing, trace, warnings = incumbent.standing(), list(incumbent.trace), dict(incumbent.warnings)
        best, bound, conflict = standing
        schedule = self._checked_schedule(best) if best else None
        return Result(
            outcome=_outcome(standing),
            objective=self.objective(best.cost.objective) if best else None,
            rejection_cost=as_figure(rejection(best.cost.rejection)) if best else None,
            lower_bound=None if conflict else self.objective(bound.objective),
            rejection_lower_bound=None if conflict else as_figure(rejection(bound.rejection)),
            gap=None if standing.gap is None else whole_as_int(standing.gap),
            stop_reason=stop_reason,
            explanation=None if best else explain(self._compiled, conflict, incumbent.unplaced),
            method=self._method,
            seconds=round(incumbent.seconds(), 4),
            trace=[
                TracePoint(
                    seconds=round(at, 4), objective=self.objective(value), lower_bound=self.objective(least)
                )
                for at, value, least in trace
            ],
            warnings=[*self._warnings, *(Notice(code=code, message=text) for code, text in warnings.items())],
            schedule=schedule,
        )

    def _checked_schedule(self, timetable: Timetable) -> Schedule:
        if self._checked and self._checked[0] is timetable:
            return self._checked[1]
        compiled = self._compiled
        schedule = compiled.schedule(timetable)
        verdict = judge(compiled.problem, schedule)
        if verdict.violations:
            raise EngineError(
                f"The checker refuses a schedule of {self._method}: {verdict.violations[0].message}"
            )
        claimed = compiled.rejection(timetable.cost.rejection), compiled.objective(timetable.cost.objective)
        if claimed != (verdict.rejection_cost, verdict.objective):
            raise EngineError(f"{self._method} prices a schedule at {claimed}; the checker finds {verdict}.")
        self._checked = timetable, schedule
        return schedule


def _outcome(standing: Standing) -> Outcome:
    if standing.best:
        return "optimal" if standing.best.cost == standing.bound else "feasible"
    return "infeasible" if standing.conflict else "unknown"


@dataclass(frozen=True)
class Progress:
    """How a running solve stands. Its figures are the search's own, until `result` has them checked."""

    seconds: float
    objective: int | float | None
    lower_bound: int | float | None
    gap: float | None
    schedule_version: int  # grows whenever the best schedule changes
    _reporter: Reporter = field(repr=False)

    def result(self) -> Result:
        """The best so far, with its schedule. This runs the checker, which takes time on large problems."""
        return self._reporter.result()
