"""How many more solves two workers finish than one, with a thread each, through a real server.

python -m benchmarks.throughput [SECONDS]

Each server is kept busy for about SECONDS (15).
"""

import math
import sys

from benchmarks.latency import SEARCH, solves_a_second
from benchmarks.soak import service
from tests.live import eventually


def rate(workers: int, seconds: float) -> float:
    with service(workers=workers, threads=1) as server:
        eventually(lambda: len(server.events("worker started")) == workers)
        # The first solves warm each worker, and tell how many will fill the time.
        estimate = solves_a_second(server, workers, SEARCH, "iteration_limit")
        count = workers * max(1, math.ceil(seconds * estimate / workers))
        return solves_a_second(server, count, SEARCH, "iteration_limit")


def main(seconds: float) -> None:
    one, two = rate(1, seconds), rate(2, seconds)
    print(f"Solves a second: {one:.2f} with one worker, {two:.2f} with two, or {two / one:.2f} times as many")


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 15)
