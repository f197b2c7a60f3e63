"""Prometheus metrics. Those of solves are counted in Redis, so every API process reports the same."""

from collections.abc import Iterator

from fastapi import Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, REGISTRY, Histogram, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from workers.store import Statistics

REQUEST_SECONDS = Histogram(
    "pitstop_http_request_seconds",
    "Time that this API process took to answer, `wait` included.",
    ["operation", "status"],
    buckets=(0.005, 0.025, 0.1, 0.5, 2.5, 10, 60),
)

_HISTOGRAMS = {
    "wait_seconds": "Time from acceptance until a worker first took the solve.",
    "solve_seconds": "Time from then until the solve ended.",
    "gap": "Proven gap of the solves that ended with a schedule.",
}
_OUTCOMES = ("optimal", "feasible", "infeasible", "unknown", "failed", "cancelled")
_CAUSES = ("died", "overdue", "returned")


class _Stored(Collector):
    def __init__(self, statistics: Statistics | None) -> None:
        self._statistics = statistics

    def collect(self) -> Iterator[Metric]:
        yield GaugeMetricFamily("pitstop_redis_up", "Whether Redis answers.", self._statistics is not None)
        if self._statistics is None:
            return
        queued, running, workers, totals = self._statistics
        yield GaugeMetricFamily("pitstop_queue_depth", "Solves waiting for a worker.", queued)
        yield GaugeMetricFamily("pitstop_running", "Solves that a worker holds.", running)
        yield GaugeMetricFamily("pitstop_workers", "Workers heard from within a lease.", workers)
        yield CounterMetricFamily("pitstop_submitted", "Solves accepted.", totals.get("submitted", 0))
        yield _counter(totals, "finished", "Solves ended.", "outcome", _OUTCOMES)
        yield _counter(totals, "retries", "Solves queued again.", "cause", _CAUSES)
        for name, meaning in _HISTOGRAMS.items():
            yield _histogram(totals, name, meaning)


def _counter(
    totals: dict[str, float], name: str, meaning: str, label: str, values: tuple[str, ...]
) -> Metric:
    counter = CounterMetricFamily(f"pitstop_{name}", meaning, labels=[label])
    for value in values:
        counter.add_metric([value], totals.get(f"{name}:{value}", 0))
    return counter


def _histogram(totals: dict[str, float], name: str, meaning: str) -> Metric:
    counts = {key.partition(":")[2]: count for key, count in totals.items() if key.startswith(f"{name}:")}
    total = counts.pop("sum")
    buckets = sorted(counts.items(), key=lambda bucket: float(bucket[0]))
    return HistogramMetricFamily(f"pitstop_{name}", meaning, buckets, total)


def exposition(statistics: Statistics | None) -> Response:
    text = generate_latest(_Stored(statistics)) + generate_latest(REGISTRY)
    return Response(text, media_type=CONTENT_TYPE_PLAIN_0_0_4)
