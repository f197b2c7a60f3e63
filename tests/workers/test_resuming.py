from pitstop.schema import Result, TracePoint
from workers.resuming import continued


def result(objective, bound, seconds, *, rejection=(0, 0), outcome="feasible", points=1):
    return Result(
        outcome=outcome,
        objective=objective,
        rejection_cost=None if objective is None else rejection[0],
        lower_bound=bound,
        rejection_lower_bound=rejection[1],
        gap=objective and (objective - bound) / objective,
        stop_reason="time_limit",
        explanation=None,
        method="auto",
        seconds=seconds,
        trace=[TracePoint(seconds=seconds, objective=objective, lower_bound=bound)] * points,
        warnings=[],
    )


def test_the_better_schedule_and_the_better_bound_are_both_kept():
    for first, second in [((100, 75), (80, 40)), ((80, 40), (100, 75)), ((80, 75), (80, 40))]:
        merged = continued(result(*first, 1), result(*second, 2))
        assert (merged.objective, merged.lower_bound, merged.gap, merged.seconds) == (80, 75, 5 / 80, 2)
        assert [warning.code for warning in merged.warnings] == ["resumed"]


def test_rejecting_less_comes_first():
    merged = continued(result(100, 60, 1, rejection=(10, 2)), result(50, 40, 2, rejection=(20, 5)))
    assert (merged.objective, merged.lower_bound) == (100, 60)
    assert (merged.rejection_cost, merged.rejection_lower_bound, merged.gap) == (10, 5, 0.5)


def test_only_the_engine_proves():
    merged = continued(result(100, 80, 1), result(80, 40, 2))
    assert (merged.outcome, merged.gap) == ("feasible", 0.5)
    merged = continued(result(80, 80, 1, outcome="optimal"), result(80, 40, 2))
    assert (merged.outcome, merged.stop_reason) == ("optimal", "proved")


def test_an_attempt_with_no_schedule_leaves_the_earlier_one():
    assert continued(result(100, 60, 1), result(None, 0, 2, outcome="unknown")).objective == 100


def test_the_trace_stays_bounded_and_keeps_its_ends():
    trace = continued(result(100, 60, 1, points=200), result(80, 70, 2, points=200)).trace
    assert len(trace) <= 200
    assert (trace[0].objective, trace[-1].objective) == (100, 80)
