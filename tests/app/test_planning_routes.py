import json
from xml.etree import ElementTree

import pytest

import pitstop
from app.tables import TableOptions, add_tables
from tests.app.tables.files import workbook
from tests.live import REQUESTS, stored_request


def test_imported_tables_make_a_request_whose_schedule_is_exported(server):
    def imported(kind, name):
        answer = server.client.post(f"/v1/imports/{kind}", content=(REQUESTS / name).read_bytes())
        return answer.json()[kind]

    problem = {
        "objective": "makespan",
        "calendar": {
            "start": "2027-01-14T06:00:00+01:00",
            "time_unit": "minute",
            "time_zone": "Europe/Paris",
        },
        "machines": [{"id": "Jet", "setups": imported("setups", "setups-matrix.csv")}],
        "jobs": imported("jobs", "jobs-from-excel-fr.csv"),
    }
    solve = server.solve({"problem": problem})
    assert solve["result"]["objective"] == 6 + 37.5 + 10 + 90 + 150
    table = server.client.get(f"/v1/solves/{solve['id']}/schedule.csv", params={"separator": "semicolon"})
    assert table.headers["content-type"] == "text/csv; charset=utf-8"
    assert "Jet;job;WO-0042;6;43,5;2027-01-14T06:06:00+01:00;2027-01-14T06:43:30+01:00;Sud" in table.text
    chart = server.client.get(f"/v1/solves/{solve['id']}/gantt.svg")
    assert chart.headers["content-type"] == "image/svg+xml"
    assert "écru" in ElementTree.fromstring(chart.content).itertext()


def test_every_parameter_reaches_the_import(server):
    body = workbook(A=[["x"]], B=[["id", "Run", "Priority", "due"], ["J", "1,500", 3, "01/02/2027"]])
    query = {"time_unit": "hour", "date_order": "mdy", "decimal": "comma", "sheet": "B"}
    query["column"] = ["Run:duration (min)", "Priority:weight"]
    (job,) = server.client.post("/v1/imports/jobs", content=body, params=query).json()["jobs"]
    assert (job["duration"], job["weight"], job["due_at"]) == (0.025, 3, "2027-01-03T00:00:00")


@pytest.mark.parametrize(
    ("query", "code", "pointers"),
    [
        ("", "invalid_table", ["/rows/2/duration", "/rows/3/duration"]),
        ("?dateorder=dmy", "invalid_parameter", [""]),
    ],
)
def test_a_refused_import(server, query, code, pointers):
    answer = server.client.post(f"/v1/imports/jobs{query}", content=b"id,duration\nA,0\nB,x\n")
    assert (answer.status_code, answer.json()["code"]) == (422, code)
    assert [error["pointer"] for error in answer.json()["errors"]] == pointers


@pytest.mark.parametrize("export", ["schedule.csv", "gantt.svg"])
def test_there_is_no_export_without_a_schedule(server, export):
    solve = server.solve(stored_request("two-deadlines-infeasible"))
    assert server.client.get(f"/v1/solves/{solve['id']}/{export}").status_code == 409
    assert server.client.get(f"/v1/solves/none/{export}").status_code == 404


@pytest.mark.parametrize("name", ["missing.js", "%2e%2e/__init__.py", "examples"])
def test_only_the_pages_own_files_are_served(server, name):
    assert server.client.get(f"/page/{name}").json()["code"] == "not_found"


def test_every_example_that_the_page_offers_is_valid_without_a_warning(server):
    def served(name):
        return name and server.client.get(f"/page/examples/{name}").raise_for_status().content

    examples = json.loads(served("index.json"))
    assert len(examples) == 2
    for example in examples:
        tables = {kind: served(example.get(kind)) for kind in ("jobs", "setups")}
        shop = json.loads(served(example["request"]))
        request, notices = add_tables(shop, **tables, options=TableOptions(), limits=pitstop.Limits())
        assert notices + pitstop.check(request["problem"]).warnings == []
