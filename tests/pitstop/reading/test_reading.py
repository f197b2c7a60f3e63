import json
import random
import tracemalloc

import pytest

from pitstop.errors import InvalidRequestError, TooLargeError
from pitstop.limits import Limits
from pitstop.reading import outline, read_check_request, read_json, read_model, read_solve_request
from pitstop.refusals import MOST_FAULTS
from pitstop.schema import Options, Problem
from tests.support.wire import fixed, schedule, shift, shop

REQUEST = {"name": 'Té "[{,\\ 🧵', "problem": shop({"a": 2, "b": 3})}
TEXT = json.dumps(REQUEST, ensure_ascii=False)


def refusal(body, limits=Limits()):
    body = json.dumps(body) if isinstance(body, dict) else body
    with pytest.raises(InvalidRequestError) as caught:
        read_solve_request(body if isinstance(body, bytes) else body.encode(), limits)
    return caught.value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_reads_the_same(encoding):
    assert read_json(TEXT.encode(encoding), Limits()) == REQUEST


def test_an_escaped_surrogate_pair_is_a_character():
    assert read_json(json.dumps(REQUEST).encode(), Limits()) == REQUEST


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (" \n", "nothing to read"),
        (TEXT[:-1], "cut off at line 1"),
        ('{"name": "Wee', "cut off"),
        ('{"name": "a",\n}', "no comma ahead of the bracket"),
        ("id,duration\na,2", "not JSON at line 1, column 1, near 'id,duration"),
        ('{"name": "Té"}'.encode("latin-1"), "saved as UTF-8"),
        (TEXT.encode("utf-16")[:-1], "not valid UTF-16"),
        ('{"name": "\\ud83e"}', "surrogate"),
        ('{"\\uDC00": 1}', "surrogate"),
        ('{"name": ' + "9" * 5000 + "}", "thousands of digits"),
    ],
)
def test_what_is_not_json_says_why(body, words):
    error = refusal(body)
    assert error.code == "invalid_json"
    assert words in error.errors[0].message
    str(error).encode()


def test_every_cut_of_a_request_is_refused_as_such():
    assert {refusal(TEXT.encode()[:size]).code for size in range(len(TEXT.encode()))} == {"invalid_json"}


def test_a_repeated_key_is_refused():
    error = refusal(TEXT.replace('"duration": 3', '"duration": 3, "duration": 4'))
    assert (error.code, error.errors[0].pointer) == ("duplicate_key", "/problem/jobs/1/duration")


@pytest.mark.parametrize(
    ("fields", "pointer", "message"),
    [
        ({"duration": -1}, "duration", "`duration` must be above 0, not -1."),
        ({"duration": float("nan")}, "duration", "`duration` must be a finite number, not NaN."),
        ({"duration": "6"}, "duration", "`duration` must be a number, not '6'. Remove the quotes."),
        ({"duration": True}, "duration", "`duration` must be a number, not true."),
        ({"due": 1e13}, "due", "`due` must be at most 1,000,000,000,000, not 10000000000000.0."),
        ({"due": 10**400}, "due", "`due` must be a number, not a number of over 30 digits."),
        ({"durations": {"a/b": 0}}, "durations/a~1b", "`durations.a/b` must be above 0, not 0."),
        ({"metadata": {"lot": 4}}, "metadata/lot", "`metadata.lot` must be text in quotes, not 4."),
        ({"wieght": 2}, "wieght", "'wieght' is not a known field. Did you mean `weight`?"),
        ({"DueAt": None}, "DueAt", "'DueAt' is not a known field. Did you mean `due_at`?"),
        (
            {"rejection_cost": 0},
            "rejection_cost",
            "`rejection_cost` must be above 0, not 0. Leave it out if the job must run.",
        ),
    ],
)
def test_a_fault_in_a_job_names_it(fields, pointer, message):
    error = refusal({"problem": shop({"a": 1, "WO-7": fields})})
    assert error.errors == [(f"/problem/jobs/1/{pointer}", f"Job 'WO-7': {message}")]


@pytest.mark.parametrize(
    ("fields", "code", "words"),
    [
        ({"uptime": 8}, "unknown_field", "belongs inside `maintenance`"),
        ({"colour": 8}, "unknown_field", "use one of: id, maintenance"),
        ({"maintenance": [{"policy": "fixed", "uptime": 8}]}, "missing_field", "`maintenance[0].duration`"),
        ({"maintenance": [fixed(8, 1, policy="Fixed")]}, "invalid_value", "Did you mean 'fixed'?"),
        ({"maintenance": fixed(8, 1)}, "invalid_value", "must be a list, not an object"),
        ({"shifts": [shift("mon", "6h", "14:00")]}, "invalid_value", "such as '06:00', not '6h'"),
        ({"shifts": [shift("", "06:00", "14:00")]}, "invalid_value", "`shifts[0].days` must not be empty"),
    ],
)
def test_a_fault_in_a_machine_names_it(fields, code, words):
    error = refusal({"problem": shop({"a": 1}, fields)})
    ((_, message),) = error.errors
    assert error.code == code
    assert message.startswith("Machine 'M1': ") and words in message


def test_a_misspelt_field_is_named_ahead_of_the_one_it_leaves_missing():
    error = refusal({"problme": shop({})})
    assert error.code == "unknown_field"
    assert [fault.pointer for fault in error.errors] == ["/problme", "/problem"]


def test_faults_come_at_once_up_to_a_cap():
    errors = refusal({"problem": shop({f"J{number}": -1 for number in range(200)})}).errors
    assert len(errors) == MOST_FAULTS + 1
    assert "Only the first" in errors[-1].message


def test_large_data_is_searched_only_to_its_first_fault():
    assert len(refusal({"problem": shop({}, {"pinned": [0] * 300_000})}).errors) == 1


def test_large_data_reads_as_small_data_does():
    problem = shop({"a": {"duration": 1, "due": None}}, {"pinned": ["a"] * 300_000})
    assert read_model(Problem, problem) == Problem(**problem)


def test_plain_data_gets_the_pointer_it_would_have_in_a_request():
    with pytest.raises(InvalidRequestError, match="/options/seed: `seed` must be a whole number, not 1"):
        read_model(Options, {"seed": 1.5}, "/options")


def test_a_check_request_has_a_schedule():
    body = json.dumps({"problem": shop({"a": 2}), "schedule": schedule("a 0 2")}).encode()
    assert read_check_request(body, Limits()).schedule.activities[0].end == 2


def test_any_value_in_any_place_is_read_or_refused():
    rng = random.Random(0)
    values = [None, True, -1, 1e400, 10**40, "", "x", [], [[]], [None], {}, {"id": {}}, {"jobs": [{"id": 1}]}]
    refused = 0
    for _ in range(600):
        machine = {"maintenance": [fixed(8, 1)], "setups": {"families": ["a"], "matrix": [[0]]}}
        request = {"problem": shop({"a": {"durations": {"M1": 1}}}, machine)}
        request["options"] = {"start_from": schedule("a 0 1"), "parameters": {"jobs": 1}}
        record = request
        while True:
            key = rng.choice([*record, "other"] if isinstance(record, dict) else range(len(record)))
            if (
                key == "other"
                or not (record[key] and isinstance(record[key], dict | list))
                or rng.random() < 0.2
            ):
                break
            record = record[key]
        record[key] = rng.choice(values)
        try:
            read_solve_request(json.dumps(request).encode(), Limits())
        except InvalidRequestError as error:
            assert all("is not valid:" not in fault.message for fault in error.errors)
            refused += 1
    assert refused > 300


@pytest.mark.parametrize("slice_size", [1, 7, 64, outline.SLICE])
@pytest.mark.parametrize(
    ("limit", "needed"), [("max_jobs", 4), ("max_machines", 3), ("max_nesting", 6), ("max_string_length", 30)]
)
def test_a_limit_admits_its_value_and_no_more(limit, needed, slice_size, monkeypatch):
    monkeypatch.setattr(outline, "SLICE", slice_size)
    jobs = {"a": 1, "],[[[[[[,,": 1, '\\"': 1, "é" * 30: {"duration": 1, "metadata": {"jobs": "\\"}}}
    body = json.dumps({"problem": shop(jobs, {}, {"maintenance": [fixed(8, 1)]}, {})}).encode()
    assert len(read_solve_request(body, Limits(**{limit: needed})).problem.jobs) == 4
    error = refusal(body, Limits(**{limit: needed - 1}))
    assert isinstance(error, TooLargeError)
    assert f"`{limit}` of {needed - 1}" in str(error)


@pytest.mark.parametrize(
    ("head", "item", "limit"),
    [
        (b"", b"[", "max_nesting"),
        (b'{"problem": {"jobs": [', b"{},", "max_jobs"),
        (b'{"problem": {"machines": [{"pinned": [', b'"ab",', "max_rows"),
        (b"[", b"[[[[]]]],", "max_rows"),
        (b"{", b'"a":1,', "max_jobs"),
        (b'{"name": "', b"abc", "max_string_length"),
    ],
)
def test_an_excess_is_refused_without_being_parsed(head, item, limit):
    body = head + item * (20_000_000 // len(item)) + b'"'
    tracemalloc.start()
    try:
        error = refusal(body)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert isinstance(error, TooLargeError) and limit in str(error)
    assert peak < len(body)


def test_a_whole_number_may_be_written_with_a_point():
    options = read_model(Options, {"seed": -3.0, "threads": 2.0, "iteration_limit": 1e3}, "/options")
    assert options.model_dump_json(exclude_unset=True) == '{"seed":-3,"iteration_limit":1000,"threads":2}'
    with pytest.raises(InvalidRequestError, match="/options/threads"):
        read_model(Options, {"threads": True}, "/options")
