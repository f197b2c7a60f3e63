"""Keys and limits, on a service with no worker, so that solves stay queued."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.app.refusals import assert_error
from tests.live import LiveServer, eventually, kill
from tests.workers.shops import QUICK, one_machine

KEYS = "first-key-4711", "second-key-0815"
MAX_BODY_BYTES = 40 * 2**20


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    settings = {"max_queued": 3, "max_body_bytes": MAX_BODY_BYTES, "max_time_limit": 30, "max_machines": 2}
    folder = tmp_path_factory.mktemp("guarded")
    live = LiveServer(folder, workers=0, api_keys=" , ".join(KEYS), log_level="debug", **settings)
    try:
        yield live.ready()
    finally:
        live.stop()


@pytest.fixture
def clients(guarded):
    clients = [guarded.client_with(key) for key in KEYS]
    yield clients
    for client in clients:
        for solve in client.get("/v1/solves").json()["items"]:
            client.delete(f"/v1/solves/{solve['id']}")
        client.close()


@pytest.fixture
def client(clients):
    return clients[0]


def routes(server, pattern):
    paths = server.client.get("/openapi.json").json()["paths"]
    found = [
        (method, path) for path, methods in paths.items() if re.match(pattern, path) for method in methods
    ]
    assert len(found) >= 5
    return found


@pytest.mark.parametrize("header", [None, "Bearer", f"Bearer {KEYS[0]}x", f"Basic {KEYS[0]}", b"Bearer \xe9"])
def test_every_v1_route_needs_a_key(guarded, header):
    for method, path in routes(guarded, "/v1/"):
        response = guarded.client.request(method, path, headers={"Authorization": header} if header else {})
        assert_error(response, 401, "unauthorized")
        assert response.headers["www-authenticate"] == "Bearer"


@pytest.mark.parametrize("path", ["/healthz", "/metrics", "/docs", "/openapi.json"])
def test_the_routes_for_operators_need_none(guarded, path):
    assert guarded.client.get(path).status_code == 200


def test_another_keys_solve_looks_like_none_on_every_route(guarded, clients):
    own, other = clients
    solve = own.post("/v1/solves", json=QUICK).json()
    for method, path in routes(guarded, "/v1/solves/"):
        hidden, absent = (other.request(method, path.format(id=name)) for name in (solve["id"], "0" * 32))
        assert assert_error(hidden, 404, "not_found") == absent.json()
    assert other.get("/v1/solves").json()["items"] == []
    assert own.get("/v1/solves").json()["items"] == [solve]


def test_each_key_has_its_own_idempotency_keys(clients):
    posts = [
        client.post("/v1/solves", json=QUICK, headers={"Idempotency-Key": "k"}) for client in clients * 2
    ]
    ids = [post.json()["id"] for post in posts]
    assert ids[0] == ids[2] != ids[1] == ids[3]


def test_keys_are_neither_logged_nor_stored(guarded, client):
    solve_id = client.post("/v1/solves", json=QUICK).json()["id"]
    client.get(f"/v1/solves/{KEYS[0]}?key={KEYS[0]}")
    client.get("/v1/methods")
    eventually(lambda: "listMethods" in guarded.log())
    stored = b"".join(
        file.read_bytes() for file in (guarded.folder / ".pitstop").rglob("*") if file.is_file()
    )
    for text in (guarded.log(), stored.decode("latin-1")):
        assert solve_id in text
        assert KEYS[0] not in text


def test_the_embedded_redis_is_private(guarded):
    (valkey,) = guarded.children("redis")
    assert valkey.net_connections("inet") == []
    assert (guarded.folder / ".pitstop").stat().st_mode & 0o077 == 0


def test_a_full_queue_asks_for_a_retry_even_of_concurrent_posts(client):
    with ThreadPoolExecutor(8) as pool:
        posts = list(pool.map(lambda _: client.post("/v1/solves", json=QUICK), range(8)))
    refused = [post for post in posts if post.status_code != 202]
    assert len(refused) == 5
    for post in refused:
        assert "max_queued" in assert_error(post, 429, "queue_full")["detail"]
        assert int(post.headers["retry-after"]) > 0


@pytest.mark.parametrize("route", ["/v1/solves", "/v1/check"])
@pytest.mark.parametrize("declared", [True, False])
def test_an_oversized_body_is_refused_in_little_memory(guarded, client, route, declared):
    (api,) = guarded.children("api")
    before, seen, chunk = api.memory_info().rss, [], b" " * 2**20

    def chunks():
        for _ in range(MAX_BODY_BYTES // len(chunk) + 1):
            seen.append(api.memory_info().rss)
            yield chunk

    headers = {"Content-Length": str(MAX_BODY_BYTES + len(chunk))} if declared else {}
    response = client.post(route, content=chunks(), headers=headers)
    assert "max_body_bytes" in assert_error(response, 413, "body_too_large")["detail"]
    assert max(seen) - before < MAX_BODY_BYTES / 2


def test_the_engines_limits_are_settable_and_named(client):
    wide, far = one_machine(2), one_machine(2)
    wide["problem"]["machines"] = [{"id": name} for name in "ABC"]
    far["problem"]["jobs"][0]["release"] = 10**11
    cases = {
        "max_machines": json.dumps(wide),
        "max_rows": json.dumps(far),
        "max_time_limit": json.dumps(one_machine(2, time_limit=31)),
        "max_threads": json.dumps(one_machine(2, threads=65)),
        "max_string_length": json.dumps({**QUICK, "name": "x" * 1001}),
        "max_nesting": "[" * 100_000,
    }
    for limit, body in cases.items():
        response = client.post("/v1/solves", content=body)
        assert (response.status_code in (413, 422), limit in response.json()["detail"]) == (True, True), limit


def test_a_large_request_holds_up_neither_polls_nor_small_requests(guarded, client):
    """Its process is frozen in the middle of it, which no other request may notice."""
    (api,) = guarded.children("api")
    url = client.post("/v1/solves", json=QUICK).headers["location"]
    large = json.dumps(one_machine(20_000))
    processes = eventually(lambda: len(found := api.children()) == 2 and found)
    eventually(lambda: all(process.status() == "sleeping" for process in processes))
    read = {process: process.io_counters().read_chars for process in processes}
    with ThreadPoolExecutor() as pool:
        posting = pool.submit(client.post, "/v1/solves", content=large)
        (busy,) = eventually(
            lambda: [p for p in processes if p.io_counters().read_chars - read[p] >= len(large)]
        )
        busy.suspend()
        try:
            assert client.get(url).status_code == 200
            assert client.post("/v1/check", json={"problem": QUICK["problem"]}).json()["valid"]
        finally:
            busy.resume()
        assert posting.result().status_code == 202


def test_dead_offload_processes_are_replaced(guarded, client):
    (api,) = guarded.children("api")
    processes = api.children()
    kill(*processes)
    eventually(lambda: not any(process.is_running() for process in processes))
    assert client.post("/v1/solves", json=QUICK).status_code == 202
