"""A real server for the benchmarks of the service, and a stopwatch on its answers."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import httpx

from benchmarks.instances import Json
from tests.live import LiveServer


@contextmanager
def service(**settings: object) -> Iterator[LiveServer]:
    with tempfile.TemporaryDirectory() as folder:
        server = LiveServer(folder, **settings)
        try:
            yield server.ready()
        finally:
            server.stop()


def solved(server: LiveServer, request: object, stop_reason: str) -> httpx.Response:
    response: httpx.Response = server.client.post("/v1/solves?wait=60", json=request)
    assert response.json()["result"]["stop_reason"] == stop_reason, response.text
    return response


def milliseconds(send: Callable[[], httpx.Response]) -> float:
    began = time.perf_counter()
    send().raise_for_status()
    return 1000 * (time.perf_counter() - began)


def spread(times: list[float]) -> Json:
    ninety_ninth = statistics.quantiles(times, n=100, method="inclusive")[-1]
    figures = {"median_ms": statistics.median(times), "p99_ms": ninety_ninth, "max_ms": max(times)}
    return {"count": len(times)} | {name: round(figure, 1) for name, figure in figures.items()}
