"""Soaks the service in solves while its processes are killed, and checks that none is lost.

    python -m benchmarks.soak

Runs once with kills and once without, as restarts would hide a leak. Then it times polls while a 20,000-job
request is validated. The exit status is 1 if a solve was lost, duplicated, changed, failed or refused.
"""

import argparse
import json
import random
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from pathlib import Path

import httpx
import psutil
import redis

import pitstop
from benchmarks.instances import Json
from benchmarks.serving import milliseconds, service, spread
from tests.live import LiveServer, eventually, kill
from tests.workers.shops import QUICK, one_machine

VICTIMS = ("horse", "highs", "worker", "api", "redis", "everything")
LOST_SECONDS = 300


def request_of(number: int) -> Json:
    """Most are proved at once. Every fifth runs for up to half a second, with HiGHS beside it."""
    draw = random.Random(number)
    job_count = draw.randint(60, 120) if number % 5 == 0 else draw.randint(4, 12)
    return {**one_machine(job_count, time_limit=0.5, seed=number), "name": str(number)}


def persist(send: Callable[[], httpx.Response]) -> httpx.Response:
    """Retries as the manual tells callers to."""

    def answer() -> httpx.Response | None:
        with suppress(httpx.TransportError):
            if (response := send()).status_code not in (429, 503):
                return response
        time.sleep(0.2)
        return None

    response: httpx.Response = eventually(answer, LOST_SECONDS)
    return response


def run_one(server: LiveServer, number: int) -> Json | None:
    """The finished solve, or None if it was lost."""
    headers = {"Idempotency-Key": str(number)}
    accepted = persist(lambda: server.client.post("/v1/solves", json=request_of(number), headers=headers))
    url, deadline = accepted.raise_for_status().headers["location"], time.monotonic() + LOST_SECONDS
    while time.monotonic() < deadline:
        response = persist(lambda: server.client.get(url, params={"wait": 30}))
        if response.status_code == 404:
            break
        solve: Json = response.raise_for_status().json()
        if solve["done"]:
            return solve
    return None


def strike(server: LiveServer, draw: random.Random) -> str | None:
    """Kills one kind of process, among those that exist at this moment."""
    with suppress(psutil.NoSuchProcess):
        targets = {role: server.children(role) for role in ("worker", "api", "redis")}
        targets["horse"] = [horse for worker in targets["worker"] for horse in worker.children()]
        targets["highs"] = [child for horse in targets["horse"] for child in horse.children()]
        victim = draw.choice([name for name in VICTIMS if targets.get(name, True)])
        if victim != "everything":
            kill(draw.choice(targets[victim]))
            return victim
        kill(*server.family())
        server.process.wait()
        server.start()
        server.ready()
        return victim
    return None


def megabytes(server: LiveServer) -> float:
    """Resident in the processes that outlive a solve, apart from Redis."""
    with suppress(psutil.NoSuchProcess):
        (api,) = eventually(lambda: server.children("api"))
        lasting = [server.process, api, *api.children(), *server.children("worker")]
        return round(sum(process.memory_info().rss for process in lasting) / 2**20, 1)
    return megabytes(server)


def listed(server: LiveServer) -> Iterator[Json]:
    cursor = ""
    while cursor is not None:
        page = persist(partial(server.client.get, f"/v1/solves?limit=200&cursor={cursor}")).json()
        yield from page["items"]
        cursor = page["next_cursor"]


def faults_in(server: LiveServer, answers: list[Json | None]) -> Counter[str]:
    faults = Counter(dict.fromkeys(("lost", "duplicated", "changed", "failed", "refused"), 0))
    stored = Counter(solve["name"] for solve in listed(server))
    for number, solve in enumerate(answers):
        faults["duplicated"] += stored[str(number)] > 1
        if solve is None or not stored[str(number)]:
            faults["lost"] += 1
            continue
        faults["changed"] += server.read(solve["id"]) != solve
        if solve["status"] != "succeeded" or not solve["result"]["schedule"]:
            faults["failed"] += 1
            continue
        report = pitstop.check(request_of(number)["problem"], solve["result"]["schedule"])
        faults["refused"] += not report.valid or report.objective != solve["result"]["objective"]
    return faults


def soak(server: LiveServer, options: argparse.Namespace, kill_every: float | None) -> Json:
    draw, kills, memory = random.Random(options.seed), Counter[str | None](), dict[str, float]()
    began = time.monotonic()
    with ThreadPoolExecutor(options.clients) as pool:
        running = [pool.submit(run_one, server, number) for number in range(options.solves)]
        while unfinished := wait(running, draw.uniform(0.5, 1.5) * (kill_every or 0.5)).not_done:
            if quarter := 4 * (len(running) - len(unfinished)) // len(running):
                memory.setdefault(f"{25 * quarter}%", megabytes(server))
            if kill_every:
                kills[strike(server, draw)] += 1
    seconds = round(time.monotonic() - began, 1)
    faults = faults_in(server, [future.result() for future in running])
    with redis.Redis(unix_socket_path=str(Path(server.folder, ".pitstop", "valkey.sock"))) as store:
        redis_megabytes = round(store.info()["used_memory"] / 2**20, 1)
    return {
        "seconds": seconds,
        "kills": {victim: kills[victim] for victim in VICTIMS if kills[victim]},
        "requeued": len(server.events("solve requeued")),
        "faults": faults,
        "megabytes": memory | {"100%": megabytes(server), "redis": redis_megabytes},
    }


def polling(server: LiveServer) -> Json:
    poll = partial(server.client.get, f"/v1/solves/{server.submit(QUICK)}")
    idle = [milliseconds(poll) for _ in range(300)]
    post = partial(server.client.post, "/v1/solves", content=json.dumps(one_machine(20_000)))
    busy = []
    with ThreadPoolExecutor(1) as pool:
        posts = [pool.submit(milliseconds, post) for _ in range(5)]
        while not posts[-1].done():
            busy.append(milliseconds(poll))
    return {"idle": spread(idle), "validating": spread(busy), "posts": spread([p.result() for p in posts])}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--solves", type=int, default=1000)
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--kill-every", type=float, default=3, help="mean seconds between kills")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    faults = 0
    for name, kill_every in (("with_kills", options.kill_every), ("without_kills", None)):
        with service(workers=options.workers) as server:
            figures = soak(server, options, kill_every)
        faults += figures["faults"].total()
        print(json.dumps({name: figures}), flush=True)
    with service(workers=0) as server:
        print(json.dumps({"polling": polling(server)}))
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
