from fractions import Fraction

import pytest

from pitstop.checker import judge
from pitstop.checker.findings import MOST_VIOLATIONS
from pitstop.schema import GivenSchedule, Problem, Schedule
from tests.support.wire import calendar, changeover, fixed, flexible, schedule, shift, shop

PLAIN = shop({"a": 2, "b": 3})
TWO_MACHINES = shop({"a": {"durations": {"M1": 2}}, "b": 3}, {}, {})
FLOW = shop({"a": 2, "b": {"durations": {"M2": 1}}}, {}, {}, shop="flow")
TIMED = shop({"a": {"duration": 2, "release": 1, "deadline": 5}, "b": 1}, horizon=8)
OPTIONAL = shop({"a": 2, "b": {"duration": 3, "rejection_cost": 7}})
PINNED = shop({"a": 2, "b": 3}, {"pinned": ["b"]})
FIXED = shop({"a": 2, "b": 3}, {"maintenance": [fixed(4, 1)]})
INSTANT = shop({"a": 2, "b": 3}, {"maintenance": [fixed(4, 0)]})
FLEXIBLE = shop({"a": 2, "b": 3}, {"maintenance": [flexible(4, 1, used=1)]})
CLOSED = shop(
    {"a": {"duration": 3, "resumable": True}, "b": 2},
    {"downtime": [{"start": 2, "end": 4}, {"start": 3, "end": 5}]},
)
CLOSED_FOR_A_STOP = shop(
    {"a": {"duration": 3, "resumable": True}},
    {"downtime": [{"start": 2, "end": 5}], "maintenance": [fixed(9, 1, used=6)]},
)
INSPECTED = shop(
    {"a": 2, "b": 2}, {"maintenance": [fixed(4, 1)], "setups": {"changeovers": [changeover("a", "b", 2)]}}
)
WASH = {"default": 3, "before_maintenance": {"a": 1, "b": 2}, "after_maintenance": {"a": 1, "b": 2}}
WASHED = shop({"a": 2, "b": 2}, {"maintenance": [fixed(8, 1)], "setups": WASH})
WASHED_ON_DEMAND = shop({"a": 2, "b": 2}, {"maintenance": [flexible(9, 1)], "setups": WASH})
DIRTY = shop({"a": 2}, {"maintenance": [fixed(8, 1)], "setups": WASH, "initial_family": "b"})
CLEARED_LATE = shop(
    {"b": 2}, {"maintenance": [fixed(8, 1)], "setups": WASH, "downtime": [{"start": 5, "end": 7}]}
)
SHIFTS = shop({"a": 8}, {"shifts": [shift("mon tue", "06:00", "14:00")]}, calendar=calendar())


def verdict(problem, given):
    return judge(Problem(**problem), GivenSchedule(**given))


def codes(problem, given):
    return [violation.code for violation in verdict(problem, given).violations]


@pytest.mark.parametrize(
    ("problem", "given", "objective"),
    [
        (shop({}), schedule(), 0),
        (PLAIN, schedule("b 2 5, a 0 2"), 7),
        (FLOW, schedule("a 0 2", "b 0 1, a 2 4"), 5),
        (TIMED, schedule("a 3 5, b 7 8"), 13),
        (FIXED, schedule("a 2 4, #0 4 5, b 5 8"), 12),
        (FIXED, schedule("a 2 4, #0 4 5, b 5 8, #0 14 15"), 12),
        (INSTANT, schedule("a 2 4, #0 4 4, b 5 8"), 12),
        (FLEXIBLE, schedule("a 5 7, #0 7 8, b 8 11, #0 11 12"), 18),
        (CLOSED, schedule("a 0 2, a 5 6, b 6 8"), 14),
        (INSPECTED, schedule("a 0 2, >b 2 4, #0 4 5, b 5 7"), 9),
        (INSPECTED, schedule("a 0 2, #0 4 5, >b 5 7, b 7 9"), 11),
        (WASHED, schedule(">a 0 1, a 1 3, >a 3 4, #0 8 9, >b 9 11, b 11 13"), 16),
        (WASHED_ON_DEMAND, schedule(">a 0 1, a 1 3, >a 3 4, #0 4 5, >b 5 7, b 7 9"), 12),
        (DIRTY, schedule(">a 0 3, a 3 5"), 5),
        (DIRTY, schedule("#0 8 9, >a 9 10, a 10 12"), 12),
        (SHIFTS, schedule("a 30 38"), 38),
        (shop({"a": 0.1, "b": 0.2}, horizon=0.3), schedule("a 0 0.1, b 0.1 0.3"), Fraction(4, 10)),
        (shop({"a": 2, "b": 3}, objective="makespan"), schedule("a 0 2, b 2 5"), 5),
        (
            shop(
                {"a": {"duration": 2, "due": -1, "weight": 0.5}, "b": {"duration": 1, "due": 9}, "c": 1},
                objective="weighted_tardiness",
            ),
            schedule("a 0 2, b 2 3, c 3 4"),
            Fraction(3, 2),
        ),
    ],
)
def test_a_valid_schedule_gets_its_objective(problem, given, objective):
    assert verdict(problem, given) == ([], objective, 0)


def test_a_rejected_job_costs_its_rejection_and_nothing_else():
    assert verdict(OPTIONAL, schedule("a 0 2", rejected="b")) == ([], 2, 7)


@pytest.mark.parametrize(
    ("problem", "given", "expected"),
    [
        (PLAIN, schedule("a 0 2"), ("missing_job", "b", None)),
        (PLAIN, schedule("a 0 2, b 2 5, z 5 6"), ("unknown_job", "z", "M1")),
        (PLAIN, schedule("a 0 2, b 2 5", rejected="z"), ("unknown_job", "z", None)),
        (PLAIN, schedule("a 0 2, b 2 5", "a 0 2"), ("unknown_machine", "a", "M2")),
        (PLAIN, schedule("a 0 2, b 2 5, #0 5 6"), ("unknown_rule", None, "M1")),
        (PLAIN, schedule("a 0 2, b 2 5, >b 2 2"), ("invalid_row", "b", "M1")),
        (PLAIN, schedule("a 0 2, b 2 5.001"), ("wrong_duration", "b", "M1")),
        (PLAIN, schedule("a 0 2, b 1.999 4.999"), ("overlap", "b", "M1")),
        (PLAIN, schedule("a -1 1, b 2 5"), ("before_start", "a", "M1")),
        (PLAIN, schedule("a 0 1, a 1 2, b 2 5"), ("interrupted_job", "a", "M1")),
        (PLAIN, schedule("a 0 2, >b 2 3, b 3 6"), ("unexpected_setup", "b", "M1")),
        (PLAIN, schedule("a 0 2", rejected="b"), ("invalid_rejection", "b", None)),
        (OPTIONAL, schedule("a 0 2", rejected="bb"), ("invalid_rejection", "b", None)),
        (OPTIONAL, schedule("a 0 2, b 2 5", rejected="b"), ("invalid_rejection", "b", None)),
        (TWO_MACHINES, schedule("b 0 3", "a 0 2"), ("wrong_machine", "a", "M2")),
        (TWO_MACHINES, schedule("a 0 2, b 2 5", "b 5 8"), ("repeated_job", "b", "M2")),
        (FLOW, schedule("a 0 2", "b 0 1"), ("missing_job", "a", "M2")),
        (FLOW, schedule("a 0 2", "b 0 1, a 1 3"), ("before_arrival", "a", "M2")),
        (TIMED, schedule("a 0 2, b 2 3"), ("before_release", "a", "M1")),
        (TIMED, schedule("a 4 6, b 2 3"), ("after_deadline", "a", None)),
        (TIMED, schedule("a 1 3, b 8 9"), ("after_horizon", "b", None)),
        (PINNED, schedule("a 0 2, b 2 5"), ("pin_broken", "b", "M1")),
        (FIXED, schedule("a 0 2, b 5 8"), ("missing_maintenance", None, "M1")),
        (FIXED, schedule("a 0 2, b 2 5, #0 4 5"), ("overlaps_maintenance", "b", "M1")),
        (FIXED, schedule("a 0 2, #0 4 5, b 4.5 7.5"), ("overlaps_maintenance", "b", "M1")),
        (FIXED, schedule("a 0 2, #0 4 5, #0 4 5, b 5 8"), ("wrong_maintenance", None, "M1")),
        (FIXED, schedule("a 0 2, #0 4 5, b 5 8, #0 10 11"), ("wrong_maintenance", None, "M1")),
        (INSTANT, schedule("a 0 2, b 2 5, #0 4 4"), ("overlaps_maintenance", "b", "M1")),
        (FLEXIBLE, schedule("a 0 2, b 2 5"), ("uptime_exceeded", "b", "M1")),
        (FLEXIBLE, schedule("a 0 2, #0 2 4, b 4 7"), ("wrong_maintenance", None, "M1")),
        (CLOSED, schedule("a 0 3, b 5 7"), ("closed_time", "a", "M1")),
        (CLOSED, schedule("a 0 2, a 6 7, b 7 9"), ("interrupted_job", "a", "M1")),
        (CLOSED, schedule("a 0 1, a 5 7, b 7 9"), ("interrupted_job", "a", "M1")),
        (CLOSED, schedule("a 0 2, b 5 7, a 7 8"), ("interrupted_job", "a", "M1")),
        (CLOSED_FOR_A_STOP, schedule("a 0 2, #0 3 4, a 5 6"), ("interrupted_job", "a", "M1")),
        (INSPECTED, schedule("a 0 2, #0 4 5, b 5 7"), ("missing_setup", "b", "M1")),
        (INSPECTED, schedule("a 0 2, >b 2 3, #0 4 5, b 5 7"), ("wrong_setup", "b", "M1")),
        (WASHED, schedule(">a 0 1, a 1 3, #0 8 9, >b 9 11, b 11 13"), ("missing_setup", "a", "M1")),
        (WASHED, schedule(">a 0 1, a 1 3, >a 3 4, >b 4 6, #0 8 9, b 9 11"), ("wrong_setup", "b", "M1")),
        (WASHED, schedule(">a 0 1, a 1 3, #0 8 9, >a 9 10, >b 10 12, b 12 14"), ("wrong_setup", "a", "M1")),
        (WASHED, schedule(">a 0 1, a 1 3, >b 3 6, b 6 8"), ("no_room_to_clear", "b", "M1")),
        (WASHED_ON_DEMAND, schedule(">a 0 1, a 1 3, >b 3 6, b 6 8"), ("no_room_to_clear", "b", "M1")),
        (CLEARED_LATE, schedule(">b 0 2, b 2 4"), ("no_room_to_clear", "b", "M1")),
        (DIRTY, schedule(">a 0 1, a 1 3"), ("wrong_setup", "a", "M1")),
        (DIRTY, schedule(">a 0 3, a 3 5, >a 5 6"), ("unexpected_setup", "a", "M1")),
        (SHIFTS, schedule("a 6.001 14.001"), ("closed_time", "a", "M1")),
        (SHIFTS, schedule("a 54 62"), ("closed_time", "a", "M1")),
    ],
)
def test_one_fault_gives_one_violation(problem, given, expected):
    violations, objective, rejection_cost = verdict(problem, given)
    assert [(each.code, each.job, each.machine) for each in violations] == [expected]
    assert objective is None and rejection_cost is None


def test_a_message_gives_the_times_as_dates():
    (violation,) = verdict(SHIFTS, schedule("a 7 15")).violations
    assert violation.message == (
        "On M1 at 2027-01-11T07:00:00+01:00, a needs the machine at 2027-01-11T14:00:00+01:00, "
        "when it is closed."
    )


def test_timestamps_win_over_numbers_and_are_enough():
    row = {"machine": "M1", "type": "job", "job": "a"}
    row |= {"start_at": "2027-01-11T05:00:00Z", "end_at": "2027-01-11T14:00:00"}
    assert verdict(SHIFTS, {"activities": [row]}).objective == 14
    assert verdict(SHIFTS, {"activities": [row | {"start": 0, "end": 1}]}).objective == 14


def test_a_result_is_held_to_more_than_a_callers_schedule():
    trailing = Schedule(**schedule("a 2 4, #0 4 5, b 5 8, #0 9 10"))
    assert [each.code for each in judge(Problem(**FIXED), trailing).violations] == ["wrong_maintenance"]
    given = schedule("a 6 14")
    for times in {}, {"start_at": "2027-01-12T06:00:00+01:00", "end_at": "2027-01-12T14:00:00+01:00"}:
        given["activities"][0] |= times
        assert judge(Problem(**SHIFTS), Schedule(**given)).violations[0].code == "invalid_row"


@pytest.mark.parametrize(
    "change", [{"end": None}, {"job": None}, {"end": -1}, {"start_at": "soon"}, {"end_at": "9999-12-31"}]
)
def test_a_row_that_cannot_be_read_is_a_violation(change):
    given = schedule("a 6 14")
    given["activities"][0] |= change
    assert codes(SHIFTS, given) == ["invalid_row", "missing_job"]


def test_a_far_row_does_not_list_a_billion_stops():
    (violation,) = verdict(FIXED, schedule("a 0 2, b 999999999995 999999999998")).violations
    assert violation.message.endswith("is not listed, nor are 199,999,999,998 later ones.")


@pytest.mark.parametrize("rows", ["a 999999999990 999999999998", "a 6 1e12", "a 6 7, a 69000000 69000007"])
def test_shifts_are_not_listed_up_to_a_far_row(rows):
    problem = SHIFTS | {"jobs": [{"id": "a", "duration": 8, "resumable": True}]}
    assert "closed_time" in codes(problem, schedule(rows))


@pytest.mark.parametrize("clearing", [9, 100])
def test_clearing_that_fits_no_shift_is_not_looked_for_for_ever(clearing):
    machine = SHIFTS["machines"][0] | {"maintenance": [fixed(1e9, 1)]}
    machine["setups"] = {"before_maintenance": {"a": clearing}}
    assert codes(SHIFTS | {"machines": [machine]}, schedule("a 6 14")) == ["no_room_to_clear"]


def test_violations_are_capped():
    assert len(codes(shop({f"J{number}": 1 for number in range(500)}), schedule())) == MOST_VIOLATIONS
