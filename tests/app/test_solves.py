"""The routes of a solve, against the real service."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

import pytest

import pitstop
from tests.app.refusals import assert_error
from tests.live import eventually, stored_request
from tests.workers.shops import QUICK, endless, one_machine


@pytest.mark.parametrize("name", ["five-jobs-194", "twelve-jobs-9712", "twelve-jobs-10021"])
def test_the_worked_examples_give_their_optima(server, name):
    request = stored_request(name)
    response = server.client.post("/v1/solves?wait=60", json=request)
    solve, optimum = response.json(), int(name.rpartition("-")[2])
    assert (response.status_code, solve["status"], solve["done"], solve["error"]) == (
        200,
        "succeeded",
        True,
        None,
    )
    assert (solve["result"]["outcome"], solve["result"]["objective"]) == ("optimal", optimum)
    assert pitstop.check(request["problem"], solve["result"]["schedule"]).objective == optimum
    assert server.client.get(response.headers["location"]).json() == solve
    assert server.client.get(f"/v1/solves/{solve['id']}/schedule").json() == solve["result"]["schedule"]
    kept = datetime.fromisoformat(solve["expires_at"]) - datetime.fromisoformat(solve["finished_at"])
    assert kept == timedelta(days=7)


def test_a_solve_is_accepted_at_once_under_an_id_that_cannot_be_guessed(server):
    response = server.client.post("/v1/solves", json={**QUICK, "name": 'Wk "2" é'})
    solve = response.json()
    assert (response.status_code, response.headers["location"]) == (202, f"/v1/solves/{solve['id']}")
    assert re.fullmatch("[0-9a-f]{32}", solve["id"])
    assert (solve["name"], solve["status"], solve["done"]) == ('Wk "2" é', "queued", False)
    assert {solve[field] for field in ("started_at", "finished_at", "expires_at", "result", "error")} == {
        None
    }


def test_polling_is_light_and_stop_keeps_the_best_schedule(server):
    request = endless()
    response = server.client.post("/v1/solves?wait=0.2", json=request)
    assert response.status_code == 202
    url, solve_id = response.headers["location"], response.json()["id"]
    running = eventually(lambda: (solve := server.read(solve_id))["result"] and solve)
    assert (running["status"], running["expires_at"]) == ("running", None)
    assert running["result"]["stop_reason"] is None
    assert "schedule" not in running["result"]
    so_far = eventually(lambda: (answer := server.client.get(f"{url}/schedule")).is_success and answer.json())
    report = pitstop.check(request["problem"], so_far)
    assert report.valid

    assert server.client.post(f"{url}/stop").status_code == 200
    solve = server.finished(solve_id)
    assert (solve["status"], solve["result"]["stop_reason"]) == ("succeeded", "stopped")
    assert solve["result"]["lower_bound"] <= solve["result"]["objective"] <= report.objective
    assert server.client.post(f"{url}/stop").json() == solve


def test_a_queued_solve_is_cancelled_and_a_deleted_one_frees_its_worker(server):
    running, queued = server.submit(endless()), server.submit(QUICK)
    assert_error(server.client.get(f"/v1/solves/{queued}/schedule"), 409, "no_schedule")
    cancelled = server.client.post(f"/v1/solves/{queued}/stop").json()
    assert (cancelled["status"], cancelled["done"], cancelled["result"]) == ("cancelled", True, None)

    eventually(lambda: server.read(running)["status"] == "running")
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(server.client.get, f"/v1/solves/{running}?wait=60")
        assert server.client.delete(f"/v1/solves/{running}").status_code == 204
        assert_error(waiting.result(30), 404, "not_found")
    assert server.solve(QUICK)["status"] == "succeeded"
    assert_error(server.client.delete(f"/v1/solves/{running}"), 404, "not_found")
    assert server.read(queued) == cancelled


def test_many_waits_need_no_more_threads(server):
    solve_id = server.submit(endless())
    (api,) = server.children("api")
    threads, connections = api.num_threads(), len(api.net_connections("tcp"))
    with ThreadPoolExecutor(60) as pool:
        waits = [pool.submit(server.read, solve_id, 60) for _ in range(60)]
        eventually(lambda: len(api.net_connections("tcp")) >= max(connections, 60))
        assert api.num_threads() <= threads
        server.client.post(f"/v1/solves/{solve_id}/stop")
        assert all(wait.result(30)["done"] for wait in waits)


def test_an_infeasible_problem_succeeds_with_no_schedule(server):
    solve = server.solve(stored_request("two-deadlines-infeasible"))
    result = solve["result"]
    assert (solve["status"], result["outcome"], result["schedule"]) == ("succeeded", "infeasible", None)
    assert_error(server.client.get(f"/v1/solves/{solve['id']}/schedule"), 409, "no_schedule")


def test_the_stored_request_can_be_posted_again(server):
    request = stored_request("short-night-1830")
    stored = server.client.get(f"/v1/solves/{server.solve(request)['id']}/request").json()
    assert stored == request


def test_warnings_about_the_request_are_on_the_solve_and_its_result(server):
    request = one_machine(2)
    request["problem"]["jobs"][0]["duration"] = 1.23456
    solve = server.solve(request)
    assert [warning["pointer"] for warning in solve["warnings"]] == ["/problem/jobs/0/duration"]
    assert solve["result"]["warnings"] == solve["warnings"]


def test_the_list_pages_newest_first_without_schedules(server):
    ids = [server.solve(one_machine(1))["id"] for _ in range(5)]
    first = server.client.get("/v1/solves?limit=2&status=succeeded").json()
    server.client.delete(f"/v1/solves/{ids[3]}")  # a cursor outlives the solve that it came from
    second = server.client.get(f"/v1/solves?limit=3&cursor={first['next_cursor']}").json()
    assert [solve["id"] for solve in first["items"] + second["items"]] == ids[::-1]
    assert all("schedule" not in solve["result"] for solve in first["items"])
    assert server.client.get("/v1/solves?status=failed").json() == {"items": [], "next_cursor": None}


def test_concurrent_posts_with_one_idempotency_key_make_one_solve(server):
    def post(request):
        return server.client.post("/v1/solves", json=request, headers={"Idempotency-Key": "run 7"})

    with ThreadPoolExecutor(12) as pool:
        (solve_id,) = {response.json()["id"] for response in pool.map(post, [QUICK] * 12)}
    assert_error(post(one_machine(2)), 409, "idempotency_conflict")
    assert server.finished(solve_id) == post(QUICK).json()
    server.client.delete(f"/v1/solves/{solve_id}")
    assert post(one_machine(2)).status_code == 202


def test_a_byte_order_mark_and_a_missing_content_type_are_fine(server):
    response = server.client.post("/v1/solves?wait=60", content=json.dumps(QUICK).encode("utf-8-sig"))
    assert response.json()["result"]["objective"] == 194


@pytest.mark.parametrize("route", ["/v1/solves", "/v1/check"])
@pytest.mark.parametrize(
    ("old", "new", "pointer"),
    [
        ('"J1"', '"J0"', "/problem/jobs/1/id"),
        ('"weight"', '"wieght"', "/problem/jobs/0/wieght"),
        ('"uptime": 150', '"uptime": NaN', None),
        ('"uptime": 150', '"uptime": 2', None),
        ('"duration": 5', '"duration": -5', "/problem/machines/0/maintenance/0/duration"),
        ('"J1"', '"\\ud800"', None),
        ('"jobs"', '"jobs', ""),
    ],
)
def test_bad_input_is_refused_with_a_pointer(server, route, old, new, pointer):
    body = json.dumps({"problem": one_machine(2)["problem"]}).replace(old, new, 1)
    response = server.client.post(route, content=body)
    assert (response.status_code, response.headers["content-type"]) == (422, "application/problem+json")
    assert pointer in (None, response.json()["errors"][0]["pointer"])


@pytest.mark.parametrize("query", ["/0?wait=61", "/0?wait=nan", "?limit=0", "?status=done", "?cursor=-1"])
def test_a_bad_parameter_is_named(server, query):
    error = assert_error(server.client.get(f"/v1/solves{query}"), 422, "invalid_parameter")
    assert f"`{re.search('[a-z]+', query)[0]}`" in error["detail"]


def test_an_empty_parameter_is_absent(server):
    url = f"/v1/solves/{server.solve(QUICK)['id']}"
    for plain, blanks in [
        ("/v1/solves?limit=1", "&status=&cursor=&limit="),
        (url, "?wait="),
        (f"{url}/schedule.csv", "?separator="),
    ]:
        assert (
            server.client.get(plain + blanks).content == server.client.get(plain).raise_for_status().content
        )
    assert server.client.post("/v1/imports/jobs?column=&sheet=", content=b"id,duration\nA,1").is_success


def test_unknown_routes_and_methods_get_the_same_kind_of_error(server):
    assert_error(server.client.get("/v2/solves"), 404, "not_found")
    assert_error(server.client.get("/v1/solves/%00%ff*"), 404, "not_found")
    response = server.client.put("/v1/solves/0")
    assert_error(response, 405, "method_not_allowed")
    assert response.headers["allow"] == "GET, DELETE"


def test_check_answers_at_once(server):
    schedule = server.solve(QUICK)["result"]["schedule"]
    report = server.client.post("/v1/check", json={"problem": QUICK["problem"], "schedule": schedule}).json()
    assert (report["valid"], report["objective"]) == (True, 194)
    del schedule["activities"][0]
    report = server.client.post("/v1/check", json={"problem": QUICK["problem"], "schedule": schedule}).json()
    assert not report["valid"]
    assert report["violations"]


def test_methods_are_those_of_the_library(server):
    listed = server.client.get("/v1/methods").json()["items"]
    assert listed == [method.model_dump() for method in pitstop.methods()]
