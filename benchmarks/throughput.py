"""How many more solves two workers finish than one, with a thread each, through a real server.

python -m benchmarks.throughput [SECONDS]

Each server is kept busy for about SECONDS (15). The two take turns, as a shared host's speed drifts.
"""

import math
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from benchmarks.serving import service, solved
from tests.live import LiveServer, eventually
from tests.workers.shops import endless

# A fixed amount of work. Solves that end by the clock would scale even on one core.
SEARCH = endless(iteration_limit=1000)
PAIRS = 5


def solves_a_second(server: LiveServer, count: int) -> float:
    began = time.perf_counter()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: solved(server, SEARCH, "iteration_limit"), range(count)))
    return round(count / (time.perf_counter() - began), 2)


def rate(workers: int, seconds: float) -> float:
    with service(workers=workers, threads=1) as server:
        eventually(lambda: len(server.events("worker started")) == workers)
        # The first solves warm each worker, and tell how many will fill the time.
        estimate = solves_a_second(server, workers)
        count = workers * max(1, math.ceil(seconds * estimate / workers))
        return solves_a_second(server, count)


def main(seconds: float) -> None:
    ratios = []
    for _ in range(PAIRS):
        one, two = rate(1, seconds), rate(2, seconds)
        ratios.append(two / one)
        print(f"Solves a second: {one:.2f} with one worker, {two:.2f} with two", flush=True)
    low, middle, high = min(ratios), statistics.median(ratios), max(ratios)
    print(f"Two finish {middle:.2f} times as many at the median, and {low:.2f} to {high:.2f} in all")


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 15)
