"""The options, and what every solve promises."""

import threading

import numpy as np
import pytest

import pitstop
from benchmarks.instances import draw
from pitstop.incumbent import TRACE_POINTS, Incumbent
from pitstop.plan import Plan
from pitstop.reporting import Reporter
from pitstop.timetable import Cost, Timetable
from tests.support.compiling import compiled
from tests.support.wire import fixed, schedule, shop

PLANT = draw("plant-parallel", 80, 1)
BRIEF = {"iteration_limit": 1, "threads": 1, "time_limit": 600}


def test_no_jobs_give_an_empty_optimal_schedule():
    result = pitstop.solve(shop({}, {"maintenance": [fixed(5, 1, used=5)]}))
    assert (result.outcome, result.objective, result.gap, result.stop_reason) == ("optimal", 0, 0, "proved")
    assert result.schedule.activities == []


@pytest.mark.parametrize("problem", [PLANT, draw("plant-flow", 120, 1), draw("krim-cl1d1", 200, 1)])
def test_a_run_that_ends_by_iterations_is_repeatable(problem):
    runs = [pitstop.solve(problem, BRIEF | {"iteration_limit": 30, "seed": seed}) for seed in (5, 5, -6)]
    assert {run.stop_reason for run in runs} == {"iteration_limit"}
    assert runs[0].schedule == runs[1].schedule != runs[2].schedule


def test_a_gap_that_is_met_ends_the_solve():
    result = pitstop.solve(draw("krim-cl1d1", 500, 1), {"gap": 0.05, "time_limit": 600})
    assert result.stop_reason == "gap"
    assert 0 < result.gap <= 0.05


def test_even_no_time_at_all_gives_a_schedule_and_a_bound():
    result = pitstop.solve(PLANT, {"time_limit": 0.001})
    assert (result.outcome, result.stop_reason) == ("feasible", "time_limit")
    assert 0 <= result.lower_bound < result.objective


@pytest.mark.parametrize("threads", [1, 2])
def test_a_stop_keeps_the_best_so_far(threads):
    stop, seen = threading.Event(), []

    def watch(progress):
        if progress.objective is not None:
            seen.append(progress.result())
            stop.set()

    result = pitstop.solve(PLANT, {"time_limit": 600, "threads": threads}, on_progress=watch, stop=stop)
    assert (result.stop_reason, seen[0].stop_reason) == ("stopped", None)
    assert result.objective <= seen[0].objective == pitstop.check(PLANT, seen[0].schedule).objective


def test_a_valid_start_is_never_made_worse():
    good = pitstop.solve(PLANT, BRIEF | {"iteration_limit": 100})
    assert pitstop.solve(PLANT, BRIEF).objective > good.objective
    again = pitstop.solve(PLANT, BRIEF | {"start_from": good.schedule})
    assert (again.objective <= good.objective, again.warnings) == (True, [])


def test_a_start_between_ticks_and_with_later_maintenance_is_taken():
    problem = shop({"a": 2, "b": 4}, {"maintenance": [fixed(10, 2)]})
    start = schedule("a 0.5 2.5, b 2.75 6.75, #0 10 12")
    result = pitstop.solve(problem, {"start_from": start, "method": "decreasing-next-fit"})
    assert (result.objective, result.warnings) == (8, [])


@pytest.mark.parametrize("kind", ["plant-parallel", "plant-flow"])
def test_a_stale_and_partial_start_still_helps(kind):
    problem = draw(kind, 50, 2)
    old = pitstop.solve(problem, BRIEF | {"iteration_limit": 60}).schedule.model_dump()
    last = max(old["activities"], key=lambda row: row["end"])
    old["activities"].remove(last)
    old["activities"] += [last | {"job": "gone"}, last | {"machine": "sold"}]
    result = pitstop.solve(problem, BRIEF | {"start_from": old})
    assert [warning.code for warning in result.warnings] == ["stale_start"]
    assert result.objective < pitstop.solve(problem, BRIEF).objective


def test_an_unknown_outcome_names_what_could_not_be_placed():
    built, incumbent = compiled(shop({"a": 1, "b": 2})), Incumbent.lasting(1)
    incumbent.note_unplaced([1])
    result = Reporter(built, incumbent, "auto", []).result("time_limit")
    assert (result.outcome, result.objective, result.gap) == ("unknown", None, None)
    assert "job 'b' could not be placed in time on machine 'M1'" in result.explanation


def test_an_infeasible_outcome_blames_only_what_the_problem_has():
    result = pitstop.solve(shop({"a": {"duration": 2, "deadline": 2}, "b": 3}, {"pinned": ["b"]}))
    assert result.outcome == "infeasible"
    assert "on machine 'M1' within the deadlines and pins." in result.explanation


def test_a_schedule_that_breaks_a_rule_never_gets_out():
    built, incumbent = compiled(shop({"a": 1, "b": 2})), Incumbent.lasting(1)
    incumbent.offer(Timetable.of(built.instance, np.array([[0, 0, 0, 0, 1], [0, 0, 1, 0, 2]])))
    with pytest.raises(pitstop.EngineError, match="checker refuses"):
        Reporter(built, incumbent, "auto", []).result()


def test_a_bound_counts_only_for_schedules_within_its_rejection_cap():
    incumbent, rows = Incumbent.lasting(1), Plan.from_orders([]).steps
    incumbent.raise_bound(50, rejection_cap=3)
    incumbent.offer(Timetable(rows, Cost(4, 10)))
    assert incumbent.lower_bound == 0
    incumbent.offer(Timetable(rows, Cost(3, 60)))
    assert incumbent.lower_bound == 50
    with pytest.raises(pitstop.EngineError):
        incumbent.offer(Timetable(rows, Cost(3, 49)))


def test_the_trace_is_bounded_and_keeps_both_ends():
    incumbent = Incumbent.lasting(1)
    for bound in range(1, 5000):
        incumbent.raise_bound(bound)
    assert len(incumbent.trace) <= TRACE_POINTS
    assert (incumbent.trace[0].lower_bound, incumbent.trace[-1].lower_bound) == (1, 4999)


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        ({"method": "gvnss"}, "unknown_method", "Did you mean 'gvns'?"),
        ({"method": "johnson"}, "method_does_not_fit", "These fit: auto, "),
        ({"parameters": {"heat": 1}}, "invalid_parameter", "no parameter 'heat'"),
        ({"time_limit": 1e9}, "invalid_option", "max_time_limit"),
        ({"threads": 1000}, "invalid_option", "max_threads"),
    ],
)
def test_options_that_cannot_be_honoured_are_refused(options, code, words):
    with pytest.raises(pitstop.InvalidRequestError) as caught:
        pitstop.solve(shop({"a": 1}, {"maintenance": [fixed(5, 1)]}), options)
    assert (caught.value.code, words in str(caught.value)) == (code, True)
