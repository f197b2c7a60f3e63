"""How an attempt carries on from the ones before it."""

from pitstop.incumbent import TRACE_POINTS
from pitstop.schema import GivenSchedule, Notice, Options, Result, TracePoint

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
    best, other = sorted((result, earlier), key=_rank)
    proved = best.outcome in ("optimal", "infeasible")
    return best.model_copy(
        update={
            **_stronger_bounds(best, other),
            "stop_reason": "proved" if proved else result.stop_reason,
            "seconds": result.seconds,
            "trace": earlier.trace if best is earlier else _thinned(earlier.trace + result.trace),
            "warnings": [*result.warnings, RESUMED],
        }
    )


def _stronger_bounds(best: Result, other: Result) -> dict[str, float]:
    """The other's bounds hold for the best too, which rejects no more.

    A bound that meets its value is not taken: these figures may be rounded, and only the engine proves.
    """
    if best.outcome != "feasible":
        return {}
    bounds, gaps = {}, [0.0]
    for name, value in (("lower_bound", best.objective), ("rejection_lower_bound", best.rejection_cost)):
        own, offered = getattr(best, name), getattr(other, name) or 0
        bounds[name] = offered if value and own < offered < value else own
        gaps.append((value - bounds[name]) / value if value else 0)
    return {**bounds, "gap": max(gaps) or best.gap or 0}


def _thinned(trace: list[TracePoint]) -> list[TracePoint]:
    while len(trace) > TRACE_POINTS:
        trace = trace[:-1:2] + trace[-1:]
    return trace
