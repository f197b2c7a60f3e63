"""Whatever dies, an accepted solve ends and its answer can be read. Real processes, killed by their ids."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress

import psutil
import pytest
import redis

import pitstop
from tests.live import Command, LiveServer, OutsideRedis, eventually, is_alive, kill
from tests.workers.shops import QUICK, endless, one_machine

LEASE_SECONDS = 2


class Rig:
    """A service with two workers, on its own Valkey or on an outside Redis."""

    def __init__(self, server, outside):
        self.server, self.outside = server, outside
        socket = f"unix://{server.folder}/.pitstop/valkey.sock"
        self.redis = redis.Redis.from_url(outside.url if outside else socket)

    def redis_process(self):
        return self.outside.process if self.outside else eventually(lambda: self.server.children("redis"))[0]

    def restart_redis(self):
        """`serve` sees to its own."""
        if self.outside:
            self.outside.stop()
            self.outside.start()

    @contextmanager
    def redis_full(self):
        self.redis.config_set("maxmemory", 1)
        try:
            yield
        finally:
            self.redis.config_set("maxmemory", 0)

    def running(self, request):
        """Submits it, and returns its id once it has stored a schedule."""
        solve_id = self.server.submit(request)
        eventually(lambda: (self.server.read(solve_id)["result"] or {}).get("objective"))
        return solve_id

    def events(self, event, solve_id):
        return [line for line in self.server.events(event) if line["solve_id"] == solve_id]

    def holder(self, solve_id, attempt=1):
        """The worker and the work horse of one attempt, once it has begun."""
        (start,) = eventually(lambda: self.events("solve started", solve_id)[attempt - 1 : attempt])
        worker = psutil.Process(start["pid"])
        return worker, eventually(worker.children)[0]

    def assert_carries_on(self, solve_id, before):
        """Stops the solve once it runs again, and compares it with what it had stored."""
        eventually(lambda: "resumed" in warnings(self.server.read(solve_id)))
        self.server.client.post(f"/v1/solves/{solve_id}/stop")
        solve = self.server.finished(solve_id)
        result = solve["result"]
        assert (solve["status"], result["stop_reason"]) == ("succeeded", "stopped")
        assert solve["started_at"] == before["started_at"]
        assert result["objective"] <= before["result"]["objective"]
        assert result["trace"][0] == before["result"]["trace"][0]
        assert_checked(endless(), solve)


def warnings(solve):
    return {warning["code"] for warning in solve["result"]["warnings"]}


def assert_checked(request, solve):
    report = pitstop.check(request["problem"], solve["result"]["schedule"])
    assert (report.valid, report.objective) == (True, solve["result"]["objective"])


def assert_unavailable(response):
    assert (response.status_code, response.json()["code"]) == (503, "store_unavailable")
    assert int(response.headers["retry-after"]) > 0


@pytest.fixture(scope="module", params=["embedded", "system"])
def shared_rig(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param, numbered=False)
    settings = {"workers": 2, "lease_seconds": LEASE_SECONDS, "offload_processes": 1}
    with ExitStack() as stack:
        outside = None
        if request.param == "system":
            outside = OutsideRedis(request.getfixturevalue("system_redis"), folder)
            stack.callback(outside.stop)
            settings["redis_url"] = outside.url
        server = LiveServer(folder, **settings)
        stack.callback(server.stop)
        yield Rig(server.ready(), outside)


@pytest.fixture
def rig(shared_rig):
    client = shared_rig.server.client
    eventually(lambda: client.get("/readyz").is_success)
    yield shared_rig
    eventually(lambda: client.get("/readyz").is_success)
    for solve in client.get("/v1/solves").json()["items"]:
        client.delete(f"/v1/solves/{solve['id']}")


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP])
def test_the_work_horse_is_killed_or_frozen(rig, how):
    solve_id = rig.running(endless())
    before, (_, horse) = rig.server.read(solve_id), rig.holder(solve_id)
    horse.send_signal(how)
    rig.assert_carries_on(solve_id, before)
    assert not is_alive(horse)


def test_a_resumed_solve_gets_a_little_time_even_if_none_is_left(rig):
    solve_id = rig.server.submit(endless(time_limit=2))
    _, horse = rig.holder(solve_id)
    before = eventually(lambda: rig.server.read(solve_id)["result"])
    kill(horse)
    result = rig.server.finished(solve_id)["result"]
    assert result["stop_reason"] == "time_limit"
    assert result["seconds"] > before["seconds"] + 1.9
    assert result["trace"] == sorted(result["trace"], key=lambda point: point["seconds"])


def test_the_highs_child_is_killed(rig):
    request = one_machine(60, method="milp-position", time_limit=600, threads=1)
    solve_id = rig.server.submit(request)
    _, horse = rig.holder(solve_id)

    def killing_brought_a_second_attempt():
        """The loss of a child that only stands by costs nothing, so its successor has to go too."""
        with suppress(psutil.NoSuchProcess):
            kill(*horse.children())
        return rig.events("solve started", solve_id)[1:]

    eventually(killing_brought_a_second_attempt)
    eventually(lambda: (rig.server.read(solve_id)["result"] or {}).get("objective"))
    rig.server.client.post(f"/v1/solves/{solve_id}/stop")
    assert_checked(request, rig.server.finished(solve_id))


def test_the_worker_is_killed(rig):
    solve_id = rig.running(endless())
    before, (worker, _) = rig.server.read(solve_id), rig.holder(solve_id)
    descendants = worker.children(recursive=True)
    kill(worker)
    rig.assert_carries_on(solve_id, before)
    assert not any(map(is_alive, descendants))
    assert len(rig.server.children("worker")) == 2


def test_the_api_is_killed(rig):
    solve_id = rig.running(endless())
    (api,) = rig.server.children("api")
    descendants = api.children()
    kill(api)
    assert rig.server.read(solve_id)["status"] == "running"
    rig.server.client.post(f"/v1/solves/{solve_id}/stop")
    assert_checked(endless(), rig.server.finished(solve_id))
    assert not any(map(is_alive, descendants))


def test_redis_is_killed_while_a_result_is_ready(rig):
    solve_id = rig.running(endless(time_limit=LEASE_SECONDS + 1))
    # A stopped `serve` cannot restart its Valkey, which makes the outage outlast the search and its lease.
    process = rig.redis_process()
    rig.server.process.suspend()
    try:
        kill(process)
        eventually(lambda: not is_alive(process))
        assert_unavailable(rig.server.client.post("/v1/solves", json=QUICK))
        assert_unavailable(rig.server.client.get(f"/v1/solves/{solve_id}"))
        assert_unavailable(rig.server.client.get("/readyz"))
        assert rig.server.client.get("/healthz").is_success
        assert "pitstop_redis_up 0" in rig.server.client.get("/metrics").text
        time.sleep(LEASE_SECONDS + 1)
    finally:
        rig.server.process.resume()
        rig.restart_redis()
    solve = rig.server.finished(solve_id)
    assert (solve["result"]["stop_reason"], warnings(solve)) == ("time_limit", set())
    assert_checked(endless(), solve)


def test_redis_is_full(rig):
    solve_id = rig.running(endless())
    with rig.redis_full():
        assert_unavailable(rig.server.client.post("/v1/solves", json=QUICK))
        rig.server.client.post(f"/v1/solves/{solve_id}/stop")
        eventually(lambda: [line for line in rig.server.events("waiting for Redis") if solve_id in str(line)])
        assert rig.server.read(solve_id)["status"] == "running"
    solve = rig.server.finished(solve_id)
    assert (solve["result"]["stop_reason"], warnings(solve)) == ("stopped", set())


def test_everything_is_killed_at_once(rig):
    solve_id = rig.running(endless())
    before = rig.server.read(solve_id)
    accepted = [rig.server.submit(QUICK) for _ in range(4)]
    kill(rig.redis_process(), *rig.server.family())
    rig.server.process.wait()
    rig.restart_redis()
    rig.server.start()
    rig.server.ready()
    rig.assert_carries_on(solve_id, before)
    assert [rig.server.finished(other)["result"]["objective"] for other in accepted] == [194] * 4


def test_a_frozen_worker_returns_after_its_solve_was_given_away(rig):
    solve_id = rig.running(endless())
    before, (worker, horse) = rig.server.read(solve_id), rig.holder(solve_id)
    worker.suspend()
    horse.suspend()
    try:
        rig.assert_carries_on(solve_id, before)
        final = rig.server.read(solve_id)
    finally:
        horse.resume()
        worker.resume()
    eventually(lambda: not is_alive(horse))
    assert rig.server.read(solve_id) == final
    assert is_alive(worker)


def test_a_solve_that_kills_three_times_ends_with_its_best_schedule(rig):
    solve_id = rig.running(endless())
    for attempt in (1, 2, 3):
        kill(rig.holder(solve_id, attempt)[1])
    solve = rig.server.finished(solve_id)
    assert (solve["status"], solve["result"]["stop_reason"]) == ("succeeded", "stopped")
    assert "worker_lost" in warnings(solve)
    assert_checked(endless(), solve)
    assert rig.server.solve(QUICK)["status"] == "succeeded"


def test_sigterm_hands_the_solve_back_and_leaves_no_process(rig):
    solve_id = rig.running(endless())
    before, family = rig.server.read(solve_id), rig.server.family()
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(rig.server.client.post, "/v1/solves?wait=60", json=endless())
        eventually(lambda: len(rig.server.client.get("/v1/solves").json()["items"]) == 2)
        assert rig.server.stop() == 0
        assert waiting.result().status_code == 202
    eventually(lambda: not any(map(is_alive, family)), seconds=5)
    assert {line["cause"] for line in rig.events("solve requeued", solve_id)} == {"returned"}
    rig.server.start()
    rig.server.ready()
    rig.assert_carries_on(solve_id, before)


def test_api_processes_and_workers_share_only_redis(system_redis, serve, tmp_path):
    with ExitStack() as stack:
        outside = OutsideRedis(system_redis, tmp_path)
        stack.callback(outside.stop)
        first, second = (serve(redis_url=outside.url, workers=0, offload_processes=1) for _ in range(2))
        assert first.client.get("/readyz").json()["code"] == "no_worker"
        solve_id = first.submit(QUICK)
        alive = tmp_path / "alive"
        worker = Command(tmp_path / "worker", "worker", "--redis-url", outside.url, heartbeat_file=alive)
        stack.callback(worker.stop)
        assert second.finished(solve_id)["result"]["objective"] == 194
        assert first.client.get("/readyz").is_success
        assert alive.exists()
        assert worker.stop(signal.SIGINT) == 0
        assert second.client.get("/readyz").status_code == 503
        assert "secret" not in first.log() + worker.log()
