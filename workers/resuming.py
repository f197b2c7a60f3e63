"""How an attempt carries on from the ones before it."""

from pitstop.incumbent import TRACE_POINTS
from pitstop.schema import GivenSchedule, Notice, Options, Result

RESUMED = Notice(
    code="resumed", message="The solve was interrupted, and taken up again from its best stored schedule."
)


def resumed_options(options: Options, earlier: Result | None) -> Options:
    if earlier is None or earlier.schedule is None:
        return options
    return options.model_copy(update={"start_from": GivenSchedule.model_validate(earlier.schedule)})


def _rank(result: Result) -> tuple[float, ...]:
    if result.objective is None:
        return (0,) if result.outcome == "infeasible" else (2,)
    return (1, result.rejection_cost or 0, result.objective, result.gap or 0)


def continued(earlier: Result | None, result: Result) -> Result:
    """The better of the two, as one run: callers never see a solve get worse."""
    if earlier is None:
        return result
    best = min(result, earlier, key=_rank)
    since = result.trace[0].seconds if result.trace else result.seconds
    trace = [point for point in earlier.trace if point.seconds < since] + result.trace
    if best is earlier:
        trace = earlier.trace
    while len(trace) > TRACE_POINTS:
        trace = trace[:-1:2] + trace[-1:]
    proved = best.outcome in ("optimal", "infeasible")
    return best.model_copy(
        update={
            "stop_reason": "proved" if proved else result.stop_reason,
            "seconds": result.seconds,
            "trace": trace,
            "warnings": [*result.warnings, RESUMED],
        }
    )
