import pytest

from pitstop.errors import InvalidRequestError, TooLargeError
from pitstop.limits import Limits
from pitstop.refusals import MOST_FAULTS
from pitstop.schema import Problem
from pitstop.validation import validate_problem
from tests.support.tiny import tiny_problem
from tests.support.wire import calendar, changeover, fixed, flexible, shift, shop

TWO = {"a": 1, "b": 1}
MATRIX = {"families": ["a", "b"], "matrix": [[0, 1], [1, 0]]}
A_TO_B = {"changeovers": [changeover("a", "b", 1)]}
NOON = "2027-01-11T12:00:00+01:00"


def validate(problem, limits=Limits()):
    return validate_problem(Problem(**problem), limits)


def refusal(problem, limits=Limits()):
    with pytest.raises(InvalidRequestError) as caught:
        validate(problem, limits)
    return caught.value


def job(calendar=None, **fields):
    return shop({"a": {"duration": 1} | fields}, calendar=calendar)


def machine(**fields):
    return shop(TWO, fields)


@pytest.mark.parametrize(
    ("problem", "code", "pointer", "words"),
    [
        (shop({"a": 1, "b": {"id": "a", "duration": 1}}), "duplicate_id", "jobs/1/id", "Job 'a'"),
        (shop(TWO, {}, {"id": "M1"}), "duplicate_id", "machines/1/id", "Machine 'M1'"),
        (job(duration=None), "missing_field", "jobs/0/duration", "Job 'a'"),
        (job(durations={"M1": 1}), "conflicting_fields", "jobs/0/durations", "not both"),
        (job(duration=None, durations={"m1": 1}), "unknown_machine", "jobs/0/durations/m1", "mean 'M1'"),
        (job(calendar(), due=1, due_at=NOON), "conflicting_fields", "jobs/0/due_at", "not both"),
        (job(due_at=NOON), "invalid_timestamp", "jobs/0/due_at", "calendar"),
        (job(calendar(), release_at="11/01/2027"), "invalid_timestamp", "jobs/0/release_at", "Write it as"),
        (job(calendar(), deadline_at="2027-03-28T02:30"), "invalid_timestamp", "jobs/0/deadline_at", "skip"),
        (job(calendar(), due_at="2027-10-31T02:30"), "invalid_timestamp", "jobs/0/due_at", "repeat"),
        (job(calendar(zone=None), due_at="2027-01-12T06:00"), "invalid_timestamp", "jobs/0/due_at", "offset"),
        (job(calendar(zone="Paris")), "invalid_calendar", "calendar/time_zone", "IANA"),
        (job() | {"horizon_at": NOON}, "invalid_timestamp", "horizon_at", "calendar"),
        (job(duration=0.0004), "rounds_to_zero", "jobs/0/duration", "Job 'a'"),
        (job(calendar(unit="minute"), duration=0.0083), "rounds_to_zero", "jobs/0/duration", "0.0083"),
        (job(rejection_cost=0.0004), "rounds_to_zero", "jobs/0/rejection_cost", "Job 'a'"),
        (job(duration=None, durations={"M1": 1e-9}), "rounds_to_zero", "jobs/0/durations/M1", "Job 'a'"),
        (machine(maintenance=[fixed(1e-9, 0)]), "rounds_to_zero", "machines/0/maintenance/0/uptime", "M1"),
        (machine(maintenance=[fixed(8, 1, used=9)]), "invalid_maintenance", "maintenance/0/used", "overdue"),
        (machine(maintenance=[flexible(8, 1)] * 2), "invalid_maintenance", "maintenance/1/policy", "M1"),
        (machine(shifts=[shift("mon", "06:00", "14:00")]), "missing_calendar", "machines/0/shifts", "M1"),
        (machine(downtime=[{"start": 1}]), "missing_field", "downtime/0/end", "`end_at`"),
        (
            machine(downtime=[{"start": 2, "end": 1}]),
            "invalid_downtime",
            "downtime/0/end",
            "before it starts",
        ),
        (machine(pinned=["A"]), "invalid_pin", "pinned/0", "mean 'a'"),
        (machine(pinned=["a", "a"]), "invalid_pin", "pinned/1", "already pinned"),
        (shop(TWO, {"pinned": ["a"]}, {"pinned": ["a"]}), "invalid_pin", "machines/1/pinned/0", "on 'M1'"),
        (shop({"a": {"durations": {"M1": 1}}}, {}, {"pinned": ["a"]}), "invalid_pin", "pinned/0", "M2"),
        (machine(setups=MATRIX | A_TO_B), "conflicting_fields", "setups/changeovers", "not both"),
        (machine(setups=MATRIX | {"matrix": None}), "invalid_setups", "setups/matrix", "go together"),
        (machine(setups=MATRIX | {"matrix": [[0, 1]]}), "invalid_setups", "setups/matrix", "Give 2"),
        (machine(setups=MATRIX | {"matrix": [[0, 1], [1]]}), "invalid_setups", "matrix/1", "row of 'b'"),
        (machine(setups=MATRIX | {"families": ["a", "a"]}), "invalid_setups", "families/1", "twice"),
        (
            machine(setups={"changeovers": A_TO_B["changeovers"] * 2}),
            "invalid_setups",
            "changeovers/1",
            "twice",
        ),
        (machine(setups=A_TO_B), "missing_changeover", "machines/0/setups", "from 'b' to 'a'"),
    ],
)
def test_one_fault_is_named_with_its_place(problem, code, pointer, words):
    error = refusal(problem)
    (fault,) = error.errors
    assert error.code == code
    assert fault.pointer.startswith("/problem/") and fault.pointer.endswith(f"/{pointer}")
    assert words in fault.message


@pytest.mark.parametrize(
    ("problem", "pairs"),
    [
        (machine(setups=MATRIX, initial_family="z"), ["za", "zb"]),
        (machine(setups=MATRIX, initial_family="z", pinned=["b"]), ["zb"]),
        (machine(setups=A_TO_B, pinned=["b", "a"]), ["ba"]),
        (machine(setups={"after_maintenance": {"a": 1}}), ["ab", "ba"]),
        (shop(TWO | {"c": 1}, {"setups": MATRIX}), ["ac", "bc", "ca", "cb"]),
        (shop(TWO, {"setups": A_TO_B}, {"pinned": ["a"]}, shop="flow"), ["ba"]),
        (shop(TWO | {"c": {"duration": 1, "family": "a"}}, {"setups": A_TO_B, "pinned": ["a"]}), ["ba"]),
    ],
)
def test_every_pair_that_can_meet_needs_a_changeover(problem, pairs):
    messages = [fault.message for fault in refusal(problem).errors]
    assert len(messages) == len(pairs)
    for message, (earlier, later) in zip(messages, pairs, strict=True):
        assert f"from '{earlier}' to '{later}'" in message


@pytest.mark.parametrize(
    "problem",
    [
        shop({}),
        machine(setups=A_TO_B | {"default": 0}),
        machine(setups=A_TO_B, pinned=["a"]),
        machine(setups={"families": [], "matrix": [], "default": None}),
        machine(maintenance=[fixed(8, 1, used=8), fixed(9, 0), flexible(3, 1)]),
        machine(downtime=[{"start": -5, "end": 3}, {"start": 1, "end": 1}]),
        shop(TWO, {"setups": A_TO_B}, {"pinned": ["b"]}),
        shop(TWO, {"setups": A_TO_B, "pinned": ["a"]}, {"pinned": ["a"]}, shop="flow"),
        shop(TWO | {"c": {"durations": {"M2": 1}}}, {"setups": MATRIX}, {}),
        job(calendar(), duration=0.001, release=-3, deadline_at="2027-01-12 06:00"),
    ],
)
def test_what_is_valid_gets_no_warning(problem):
    assert validate(problem) == []


def test_seeded_problems_are_valid():
    codes = {warning.code for seed in range(200) for warning in validate(tiny_problem(seed))}
    assert codes <= {"due_dates_ignored", "no_due_dates", "unused_family", "setup_too_long"}


def test_faults_come_at_once_up_to_a_cap():
    assert len(refusal(shop({"a": {}, "b": 1e-9}, {"pinned": ["z"]})).errors) == 3
    assert len(refusal(shop({f"J{number}": {} for number in range(500)})).errors) == MOST_FAULTS + 1


def test_rounding_gives_one_warning_for_times_and_one_for_weights():
    jobs = {"a": {"duration": 1.23456, "weight": 0.33333}, "b": {"durations": {"M1": 1 / 3}}}
    times, weights = validate(shop(jobs, {"setups": MATRIX | {"matrix": [[1 / 7, 1 / 7], [0.125, 0]]}}))
    assert (times.code, times.pointer) == ("rounded", "/problem/jobs/0/duration")
    assert times.message == (
        "Job 'a': 1.23456 was rounded to three decimals, 1.235. Other times rounded likewise: 3."
    )
    assert weights.message == "Job 'a': 0.33333 was rounded to three decimals, 0.333."


def test_a_time_in_hours_is_rounded_to_the_second():
    (warning,) = validate(job(calendar(), duration=0.33333))
    assert warning.message == "Job 'a': 0.33333 was rounded to the second, 1200 s."


@pytest.mark.parametrize(
    ("problem", "code", "words"),
    [
        (shop(TWO, objective="weighted_tardiness"), "no_due_dates", "tardiness of 0"),
        (job(calendar(), deadline_at="2027-01-14"), "date_without_time", "start of that day"),
        (job(due=0), "due_dates_ignored", "weighted_completion"),
        (machine(setups={"default": 1, "after_maintenance": {"A": 1}}), "unused_family", "'A'"),
    ],
)
def test_a_likely_slip_is_warned_of(problem, code, words):
    (warning,) = validate(problem)
    assert warning.code == code and words in warning.message


@pytest.mark.parametrize(
    ("room", "fields"),
    [
        (8, {"shifts": [shift("mon tue", "06:00", "14:00")]}),
        (16, {"shifts": [shift("sun", "22:00", "06:00"), shift("mon", "06:00", "14:00")]}),
        (5, {"shifts": [shift("mon", "06:00", "14:00")], "maintenance": [fixed(5, 1)]}),
    ],
)
def test_a_stop_or_a_setup_that_never_fits_is_warned_of(room, fields):
    def warnings(length):
        rules = [flexible(40, length), *fields.get("maintenance", [])]
        both = fields | {"maintenance": rules, "setups": MATRIX | {"matrix": [[0, 1], [length, 0]]}}
        return validate(shop(TWO, {}, both, both, calendar=calendar()))

    assert warnings(room) == []
    stop, setup = warnings(room + 0.5)
    assert (stop.code, stop.pointer) == ("stop_too_long", "/problem/machines/1/maintenance/0/duration")
    assert (setup.code, setup.pointer) == ("setup_too_long", "/problem/machines/1/setups")
    assert f"is {room}." in stop.message and f"is {room}." in setup.message


def test_shifts_round_the_clock_hold_a_stop_of_any_length():
    always = [shift("mon tue wed thu fri sat sun", "06:00", "06:00")]
    assert (
        validate(shop(TWO, {"shifts": always, "maintenance": [flexible(9, 500)]}, calendar=calendar())) == []
    )


@pytest.mark.parametrize("limit", ["max_jobs", "max_machines", "max_families"])
def test_a_limit_admits_its_value_and_no_more(limit):
    problem = shop(TWO, {"setups": MATRIX}, {})
    assert validate(problem, Limits(**{limit: 2})) == []
    error = refusal(problem, Limits(**{limit: 1}))
    assert isinstance(error, TooLargeError) and f"`{limit}` of 1" in str(error)


def test_maintenance_rules_are_limited():
    assert isinstance(refusal(machine(maintenance=[fixed(8, 0)] * 101)), TooLargeError)
