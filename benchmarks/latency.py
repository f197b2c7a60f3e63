"""Times the service from POST to proved answer, and its throughput with one worker and with two.

python -m benchmarks.latency
"""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import httpx

from benchmarks.soak import milliseconds, service, spread
from tests.live import LiveServer, eventually, stored_request
from tests.workers.shops import endless

TWELVE_JOBS = stored_request("twelve-jobs-9712")
# A fixed amount of work. Solves that end by the clock would scale even on one core.
SEARCH = endless(iteration_limit=1000)


def solved(server: LiveServer, request: object, stop_reason: str) -> httpx.Response:
    response = server.client.post("/v1/solves?wait=60", json=request)
    assert response.json()["result"]["stop_reason"] == stop_reason, response.text
    return response


def solves_a_second(server: LiveServer, count: int, request: object, stop_reason: str) -> float:
    began = time.perf_counter()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: solved(server, request, stop_reason), range(count)))
    return round(count / (time.perf_counter() - began), 2)


def measure(workers: int) -> dict[str, object]:
    with service(workers=workers, threads=1) as server:
        eventually(lambda: len(server.events("worker started")) == workers)
        answer = partial(solved, server, TWELVE_JOBS, "proved")
        return {
            "workers": workers,
            "twelve_jobs": spread([milliseconds(answer) for _ in range(100)]),
            "twelve_jobs_a_second": solves_a_second(server, 200, TWELVE_JOBS, "proved"),
            "searches_a_second": solves_a_second(server, 20, SEARCH, "iteration_limit"),
        }


if __name__ == "__main__":
    for count in (1, 2):
        print(json.dumps(measure(count)), flush=True)
