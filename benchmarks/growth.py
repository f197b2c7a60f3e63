"""What ten times the jobs costs in time and memory, at each stage that every solve goes through.

    python -m benchmarks.growth [JOBS]

Time is CPU time, and its ratio the median of nine pairs of runs, since a machine's speed drifts. Memory is
the peak that Python and NumPy allocate during the stage, which leaves out the C's own arrays. Each ratio is
the worst of four classes. JOBS is 1000 by default.
"""

import json
import sys
import time
import tracemalloc
from collections.abc import Callable
from statistics import median

from benchmarks.instances import draw
from pitstop.checker import judge
from pitstop.compile import compile_problem
from pitstop.incumbent import Incumbent
from pitstop.limits import Limits
from pitstop.reading import read_solve_request
from pitstop.search.general import first_attempt
from pitstop.solving import validate
from pitstop.timetable import Timetable
from workers.records import pack

CLASSES = ("krim-cl1d1", "rejection", "flow-c1t1", "plant-parallel")
AMPLE_SECONDS = 600
PAIRS = 9

Stage = Callable[[], object]


def stages(name: str, jobs: int) -> dict[str, Stage]:
    body, limits = json.dumps({"problem": draw(name, jobs, 0)}).encode(), Limits()
    request = read_solve_request(body, limits)
    compiled = compile_problem(request.problem)

    def validating() -> None:
        given = read_solve_request(body, limits)
        validate(given.problem, given.options, limits)

    def first_schedule() -> Timetable:
        incumbent = Incumbent.lasting(AMPLE_SECONDS)
        first_attempt(compiled.instance, incumbent, None)
        assert incumbent.best, f"no first schedule for {name}"
        return incumbent.best

    def storing() -> list[bytes]:
        documents = request.model_dump_json(exclude_unset=True), schedule.model_dump_json()
        return [pack(document.encode()) for document in documents]

    timetable = first_schedule()
    schedule = compiled.schedule(timetable)
    return {
        "validating": validating,
        "first schedule": first_schedule,
        "checking": lambda: judge(request.problem, compiled.schedule(timetable)),
        "storing": storing,
    }


def time_ratio(small: Stage, large: Stage) -> float:
    def pair() -> float:
        small()  # refills the caches, or the large run would make the small one look slow
        seconds = cpu_seconds(small)
        return cpu_seconds(large) / seconds

    return median(pair() for _ in range(PAIRS))


def memory_ratio(small: Stage, large: Stage) -> float:
    return peak_bytes(large) / peak_bytes(small)


def cpu_seconds(stage: Stage) -> float:
    began = time.process_time()
    stage()
    return time.process_time() - began


def peak_bytes(stage: Stage) -> float:
    tracemalloc.start()
    try:
        stage()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def main(jobs: int) -> None:
    measures = {"Time": time_ratio, "Memory": memory_ratio}
    ratios: dict[str, dict[str, list[tuple[float, str]]]] = {title: {} for title in measures}
    for name in CLASSES:
        small, large = stages(name, jobs), stages(name, 10 * jobs)
        for title, measure in measures.items():
            for stage in small:
                ratio = measure(small[stage], large[stage])
                ratios[title].setdefault(stage, []).append((ratio, name))
    for title, by_stage in ratios.items():
        worst = ("{} {:.1f}x ({})".format(stage, *max(each)) for stage, each in by_stage.items())
        print(f"{title} at {10 * jobs:,} jobs against {jobs:,}: {', '.join(worst)}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
