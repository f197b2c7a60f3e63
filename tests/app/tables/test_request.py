import pytest

from app.tables import TableOptions, add_tables
from pitstop.errors import InvalidRequestError
from pitstop.limits import Limits

JOBS, SETUPS = b"id,duration (min)\nA,90\n", b"from,to,duration\n*,*,0:30\n"


def added(problem, jobs=JOBS, setups=SETUPS, **options):
    request = {"problem": problem}
    return add_tables(request, jobs=jobs, setups=setups, options=TableOptions(**options), limits=Limits())


def test_tables_join_what_the_request_holds_in_its_unit():
    request, notices = added(
        {
            "calendar": {"time_unit": "hour"},
            "machines": [{"id": "M1"}, {"id": "M2", "setups": {"default": 2}}],
            "jobs": [{"id": "own", "duration": 1}],
        }
    )
    assert request["problem"]["jobs"] == [{"id": "own", "duration": 1}, {"id": "A", "duration": 1.5}]
    assert [machine["setups"] for machine in request["problem"]["machines"]] == [
        {"default": 0.5},
        {"default": 2},
    ]
    assert notices == []


def test_it_says_what_it_assumed_or_did_not_use():
    _, notices = added({"machines": [{"id": "M1", "setups": {"default": 2}}]}, b"id,duration (h)\nA,1\n")
    assert [notice.code for notice in notices] == ["unit_assumed", "table_not_used"]


def test_errors_of_both_tables_come_at_once():
    with pytest.raises(InvalidRequestError) as refusal:
        added({}, b"id,run\nA,0\n", b"from,to,duration\na,b,x\n", column=["run:duration"])
    assert [error.pointer for error in refusal.value.errors] == [
        "/jobs/rows/2/run",
        "/setups/rows/2/duration",
    ]


@pytest.mark.parametrize("problem", [None, 5, {"jobs": 5, "machines": 5, "calendar": {"time_unit": []}}])
def test_a_malformed_request_is_left_for_validation(problem):
    assert added(problem)[0] == {"problem": problem}
