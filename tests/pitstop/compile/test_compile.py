import pytest

import pitstop
from pitstop.instance import NEVER
from pitstop.plan import Mark, Plan
from tests.support.compiling import compiled
from tests.support.wire import calendar, changeover, fixed, flexible, shift, shop

WEEKDAYS = "mon tue wed thu fri"


def refusal(problem, **limits):
    with pytest.raises(pitstop.InvalidRequestError) as caught:
        pitstop.check(problem, limits=pitstop.Limits(**limits))
    return caught.value.code, *caught.value.errors[0]


def test_ticks_are_the_common_divisor():
    built = compiled(shop({"a": {"duration": 7.5, "weight": 0.4}, "b": {"duration": 10, "weight": 1}}))
    assert (built.instance.duration.tolist(), built.instance.weight.tolist()) == ([[3, 4]], [2, 5])


def test_a_deadline_between_ticks_keeps_them_coarse():
    instance = compiled(shop({"a": {"duration": 10, "deadline": 29.999}})).instance
    assert (instance.duration.tolist(), instance.deadline.tolist()) == ([[1]], [2])


def test_setups_take_no_room_for_families_that_no_table_names():
    instance = compiled(shop({f"J{n}": 1 for n in range(500)}, {"setups": {"default": 2}})).instance
    setups = instance.machines[0].setups
    assert (setups.table.shape, setups.between(0, 1), setups.between(1, 1)) == ((1, 1), 2, 0)


def test_a_job_longer_than_any_window_is_refused_by_name():
    code, pointer, message = refusal(shop({"a": 3, "long": 11}, {"maintenance": [fixed(10, 1)]}))
    assert (code, pointer) == ("job_does_not_fit", "/problem/jobs/1/duration")
    assert all(part in message for part in ("'long'", "11", "10", "'M1'"))


def test_two_rules_leave_less_room_than_either():
    rules = [fixed(9, 1), fixed(9, 1, used=5)]
    assert pitstop.check(shop({"a": 4}, {"maintenance": rules})).valid
    assert "is 4" in refusal(shop({"a": 5}, {"maintenance": rules}))[2]


def test_least_setups_count_toward_the_window():
    setups = {"default": 3, "after_maintenance": {"a": 4}, "before_maintenance": {"a": 5}}
    machine = {"maintenance": [fixed(20, 1)], "setups": setups}
    assert pitstop.check(shop({"a": 14, "b": 1}, machine)).valid
    assert "21 with its least setups" in refusal(shop({"a": 15, "b": 1}, machine))[2]


def test_a_job_longer_than_a_shift_is_told_of_resumable():
    problem = shop({"a": 9}, {"shifts": [shift(WEEKDAYS, "08:00", "16:00")]}, calendar=calendar())
    assert "`resumable`" in refusal(problem)[2]


def test_a_deadline_that_a_job_misses_alone_is_refused():
    problem = shop({"a": {"duration": 6, "release": 5, "deadline": 16}}, {"maintenance": [fixed(10, 1)]})
    code, pointer, message = refusal(problem)
    assert (code, pointer, "ends at 17" in message) == (
        "deadline_unreachable",
        "/problem/jobs/0/deadline",
        True,
    )


def test_an_optional_job_that_cannot_run_is_rejected_with_a_proof():
    problem = shop({"a": 3, "long": {"duration": 11, "rejection_cost": 7}}, {"maintenance": [fixed(10, 1)]})
    assert compiled(problem).instance.earliest_end.tolist() == [3, NEVER]
    result = pitstop.solve(problem)
    assert (result.outcome, result.rejection_cost, result.schedule.rejected) == ("optimal", 7, ["long"])


@pytest.mark.parametrize(
    "problem",
    [
        shop({"a": {"duration": 1e12, "weight": 1e12}, "b": {"duration": 0.001, "weight": 0.001}}),
        shop({"a": 1e12, "b": 3}),
        shop({"a": 1e12}, calendar=calendar(unit="day")),
        shop({f"J{n}": {"duration": 1, "rejection_cost": 1e12 - 0.001 * n} for n in range(2000)}),
    ],
)
def test_overflow_is_refused(problem):
    assert refusal(problem)[0] == "overflow"


def test_a_far_off_release_that_implies_too_many_stops_is_named():
    code, pointer, message = refusal(
        shop({"a": 1, "far": {"duration": 1, "release": 1e10}}, {"maintenance": [fixed(9, 1)]})
    )
    assert (code, pointer) == ("too_many_rows", "/problem/jobs/1")
    assert "max_rows" in message and "'far'" in message


def test_shifts_extend_as_far_as_the_schedule_needs():
    """One job a week for four years."""
    problem = shop(
        {f"J{n}": 8 for n in range(208)}, {"shifts": [shift("mon", "08:00", "16:00")]}, calendar=calendar()
    )
    result = pitstop.solve(problem, {"iteration_limit": 1, "threads": 1})
    assert result.schedule.activities[-1].end_at == "2030-12-30T16:00:00+01:00"


def test_flexible_stops_that_nothing_needs_are_not_listed():
    setups = {"changeovers": [changeover("a", "b", 1)], "default": 0}
    built = compiled(shop({"a": 4, "b": 4, "c": 4}, {"maintenance": [flexible(10, 1)], "setups": setups}))
    plan = Plan.from_orders([[0, 1, 2]])
    plan.steps[:, 2] = Mark.STOP
    rows = built.schedule(plan.timetable(built.instance)).activities
    assert [row.type for row in rows] == ["job", "setup", "job", "maintenance", "job"]


@pytest.mark.parametrize("job", [{"duration": 5}, {"duration": 5, "rejection_cost": 1}])
def test_shifts_reach_past_years_of_downtime_that_leave_only_a_short_gap(job):
    downtime = [{"start": 8, "end_at": "2029-01-01T00:00:00"}]
    machine = {"shifts": [shift(WEEKDAYS, "06:00", "14:00")], "downtime": downtime}
    result = pitstop.solve(shop({"a": job}, machine, calendar=calendar()))
    ends = [row.end_at for row in result.schedule.activities]
    assert (result.outcome, ends) == ("optimal", ["2029-01-01T11:00:00+01:00"])


def test_a_release_beyond_the_shifts_is_named():
    jobs = {"a": {"duration": 5, "release_at": "2207-01-11T06:00:00"}}
    machine = {"shifts": [shift("mon", "06:00", "14:00")]}
    code, pointer, message = refusal(shop(jobs, machine, calendar=calendar()))
    assert (code, pointer) == ("job_does_not_fit", "/problem/jobs/0/release_at")
    assert "not released before" in message


DAYTIME = {"shifts": [shift(WEEKDAYS, "06:00", "14:00")]}


def down(start, end):
    return {"downtime": [{"start": start, "end": end}]}


@pytest.mark.parametrize(
    ("problem", "makespan"),
    [
        (shop({"a": {"durations": {"M1": 20_000}}, "b": {"durations": {"M2": 1}}}, {}, DAYTIME), 20_000),
        (shop({"a": {"durations": {"M1": 1}}}, down(0, 17_000), DAYTIME), 17_001),
        # Hour 17,472 is midnight before the Monday two years on.
        (shop({"a": 1}, down(0, 17_472), DAYTIME, shop="flow"), 17_479),
        (shop({"a": 1}, DAYTIME | down(0, 8_000), DAYTIME | down(7_000, 17_472), shop="flow"), 17_479),
    ],
)
def test_shifts_reach_as_far_as_any_machine_needs(problem, makespan):
    result = pitstop.solve(problem | {"objective": "makespan", "calendar": calendar()})
    assert (result.outcome, result.objective) == ("optimal", makespan)


def test_a_plan_that_lacks_a_mandatory_job_has_no_timetable():
    instance = compiled(shop({"must": 1, "may": {"duration": 1, "rejection_cost": 1}})).instance
    assert Plan.from_orders([[1]]).timetable(instance) is None
    assert Plan.from_orders([[0]]).timetable(instance).cost == (1, 1)
