"""Draw problems from the papers' distributions, as a request gives them.

python -m benchmarks.instances CLASS JOBS SEED > request.json
python -m benchmarks.instances --list
"""

import json
import sys
from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

Json = dict[str, Any]
Table = list[list[int]]


def machine(name: str, uptime: int, duration: int, policy: str = "fixed") -> Json:
    return {"id": name, "maintenance": [{"policy": policy, "uptime": uptime, "duration": duration}]}


def problem(objective: str, machines: list[Json], jobs: list[Json], **extra: object) -> Json:
    jobs = [{"id": f"J{i + 1}", **job} for i, job in enumerate(jobs)]
    return {"objective": objective, **extra, "machines": machines, "jobs": jobs}


def with_setups(target: Json, table: Table) -> Json:
    """Attach a square table whose row and column 0 stand for maintenance."""
    families = [f"J{i}" for i in range(1, len(table))]
    target["setups"] = {
        "families": families,
        "matrix": [row[1:] for row in table[1:]],
        "after_maintenance": dict(zip(families, table[0][1:], strict=True)),
        "before_maintenance": {family: row[0] for family, row in zip(families, table[1:], strict=True)},
    }
    return target


def square(size: int, draw: Callable[[], int]) -> Table:
    return [[0 if i == j else draw() for j in range(size)] for i in range(size)]


def shortest_paths(table: Table) -> Table:
    for k, via in enumerate(table):
        for row in table:
            row[:] = [min(direct, row[k] + onward) for direct, onward in zip(row, via, strict=True)]
    return table


def banded(rng: Random, width: int, shares: list[int]) -> int:
    """From a histogram whose bands have one width."""
    band = rng.choices(range(len(shares)), shares)[0]
    return band * width + rng.randint(1, width)


def krim(rng: Random, n: int, low: int, high: int, cycle: int | None, stops_take_time: bool) -> Json:
    durations = [rng.randint(low, high) for _ in range(n)]
    cycle = cycle or 4 * sum(durations) // n
    stop = int(0.02 * cycle + 0.5) if stops_take_time else 0
    jobs = [{"duration": duration, "weight": rng.randint(1, n)} for duration in durations]
    return problem("weighted_completion", [machine("M1", max(cycle - stop, *durations), stop)], jobs)


def zhou(rng: Random, n: int, low: int, high: int, cycle: int, stop: int) -> Json:
    jobs = [{"duration": rng.randint(low, high), "weight": rng.randint(1, 10)} for _ in range(n)]
    return problem("weighted_completion", [machine("M1", cycle - stop, stop)], jobs)


def textile(rng: Random, n: int, cycle: int, stop: int) -> Json:
    """The thesis's histograms as drawn; closing them under shortest paths would flatten them."""
    table = square(n + 1, lambda: banded(rng, 5, [26, 23, 20, 12, 10, 6, 2, 1]))
    jobs = [
        {"duration": banded(rng, 50, [10, 14, 25, 19, 18, 7, 5, 2]), "weight": rng.randint(20, 50)}
        for _ in range(n)
    ]
    return problem("weighted_completion", [with_setups(machine("M1", cycle - stop, stop), table)], jobs)


def nesello(rng: Random, n: int, low: int, high: int, cycle_ratio: int) -> Json:
    lengths = [rng.randint(low, high) for _ in range(n + 1)]
    table = square(n + 1, lambda: rng.randint(low, high))
    cycle = cycle_ratio * max(length + max(row) for length, row in zip(lengths, table, strict=True))
    return makespan_with_setups(lengths, table, cycle)


def pacheco(rng: Random, n: int, low: int, high: int, cycle_ratio: float) -> Json:
    lengths = [rng.randint(low, high) for _ in range(n + 1)]
    table = shortest_paths(square(n + 1, lambda: rng.randint(low, high)))
    longest_alone = max(table[0][i] + lengths[i] + table[i][0] + lengths[0] for i in range(1, n + 1))
    return makespan_with_setups(lengths, table, int(cycle_ratio * longest_alone / 2))


def makespan_with_setups(lengths: list[int], table: Table, cycle: int) -> Json:
    stop, *durations = lengths
    target = with_setups(machine("M1", cycle - stop, stop), table)
    return problem("makespan", [target], [{"duration": duration} for duration in durations])


def rejection(rng: Random, n: int) -> Json:
    """The thesis's week of 7200 minutes at its sizes; elsewhere scaled so that some jobs still miss it."""
    jobs = []
    for _ in range(n):
        duration, priority = rng.randint(30, 120), rng.choice([10, 20, 30])
        cost = rng.randint(priority * duration // 2, 2 * priority * duration)
        jobs.append({"duration": duration, "weight": priority + rng.randint(10, 30), "rejection_cost": cost})
    machines = [machine("M1", 480, 20, "flexible"), machine("M2", 360, 15, "flexible")]
    return problem("weighted_completion", machines, jobs, horizon=7200 if 200 <= n <= 220 else 34 * n)


def flow(rng: Random, n: int, first: tuple[int, int], second: tuple[int, int], factor: int) -> Json:
    jobs = [{"durations": {"M1": rng.randint(*first), "M2": rng.randint(*second)}} for _ in range(n)]
    uptime = factor * max(max(job["durations"].values()) for job in jobs)
    return problem("makespan", [machine(m, uptime, 1) for m in ("M1", "M2")], jobs, shop="flow")


def plant(rng: Random, n: int, count: int, shop: str) -> Json:
    """No paper's class: families, due dates, releases, both kinds of maintenance and a closure, together."""
    families = [f"F{i}" for i in range(1, 9)]
    span = n * 75 // (count if shop == "parallel" else 1)
    machines = []
    for i in range(count):
        target = machine(f"M{i + 1}", 1380, 60) if i % 2 else machine(f"M{i + 1}", 600, 30, "flexible")
        target["maintenance"][0]["used"] = rng.randint(0, 300)
        closed = rng.randint(span // 4, span // 2)
        target["downtime"] = [{"start": closed, "end": closed + 240}]
        target["setups"] = {
            "families": families,
            "matrix": square(len(families), lambda: rng.randint(5, 45)),
            "after_maintenance": {family: rng.randint(5, 20) for family in families},
        }
        machines.append(target)
    jobs = []
    for _ in range(n):
        able = machines if shop == "flow" else rng.sample(machines, rng.randint(1, count))
        base, release = rng.randint(15, 110), max(0, rng.randint(-span // 2, span // 2))
        jobs.append(
            {
                "durations": {m["id"]: max(1, round(base * rng.uniform(0.8, 1.3))) for m in able},
                "weight": rng.randint(1, 10),
                "family": rng.choice(families),
                "release": release,
                "due": release + base + rng.randint(0, span // 2),
            }
        )
    return problem("weighted_tardiness", machines, jobs, shop=shop)


def decimal(rng: Random, n: int, base: str) -> Json:
    """Another class with its durations measured to three decimals, as an ERP would give them."""
    drawn = CLASSES[base](rng, n)
    for job in drawn["jobs"]:
        job["duration"] = round(job["duration"] - 0.9 * rng.random(), 3)
    return drawn


# By name: draws a problem of so many jobs. The names spell the papers' parameters.
CLASSES: dict[str, Callable[[Random, int], Json]] = {}
for y in (0, 1):
    CLASSES[f"krim-cl1d{y}"] = partial(krim, low=20, high=100, cycle=None, stops_take_time=bool(y))
    CLASSES[f"krim-cl2d{y}"] = partial(krim, low=25, high=50, cycle=100, stops_take_time=bool(y))
for lo, hi in ((1, 15), (5, 20)):
    for t in (30, 50):
        for d in (3, 10):
            CLASSES[f"zhou-p{hi}t{t}d{d}"] = partial(zhou, low=lo, high=hi, cycle=t, stop=d)
for b, (t, d) in enumerate(((720, 24), (720, 48), (1200, 24), (1200, 48)), 1):
    CLASSES[f"textile-b{b}"] = partial(textile, cycle=t, stop=d)
for s, (lo, hi) in enumerate(((2, 4), (5, 10), (10, 20)), 1):
    for a in (2, 3, 4):
        CLASSES[f"nesello-s{s}a{a}"] = partial(nesello, low=lo, high=hi, cycle_ratio=a)
for s, (lo, hi) in enumerate(((2, 8), (4, 12), (5, 20)), 1):
    for ratio in (2.25, 2.5, 3, 4):
        CLASSES[f"pacheco-s{s}a{ratio}"] = partial(pacheco, low=lo, high=hi, cycle_ratio=ratio)
CLASSES["rejection"] = rejection
for c, spans in enumerate((((1, 20), (1, 20)), ((2, 20), (1, 10)), ((1, 10), (2, 20))), 1):
    for f in (1, 2):
        CLASSES[f"flow-c{c}t{f}"] = partial(flow, first=spans[0], second=spans[1], factor=f)
CLASSES["plant-parallel"] = partial(plant, count=4, shop="parallel")
CLASSES["plant-flow"] = partial(plant, count=3, shop="flow")
CLASSES["decimal-krim"] = partial(decimal, base="krim-cl1d1")
CLASSES["decimal-textile"] = partial(decimal, base="textile-b1")


def draw(name: str, n: int, seed: int | str) -> Json:
    return CLASSES[name](Random(f"{name}/{n}/{seed}"), n)


if __name__ == "__main__":
    if sys.argv[1:] == ["--list"]:
        print("\n".join(CLASSES))
    elif len(sys.argv) == 4 and sys.argv[1] in CLASSES:
        json.dump({"problem": draw(sys.argv[1], int(sys.argv[2]), sys.argv[3])}, sys.stdout)
    else:
        sys.exit(__doc__)
