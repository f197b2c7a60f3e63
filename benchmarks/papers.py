"""Sets results that the papers print beside ours, on draws from their distributions.

python -m benchmarks.papers [gvns zhou greedy multistart tabu nesello flow]

No figure is a time, and every search runs to its own end, so a machine's speed does not show.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean, stdev

import pitstop
from benchmarks.instances import CLASSES, Json, draw
from pitstop.schema import Result

AMPLE_SECONDS = 600

Row = tuple[str, str, str]  # what is measured, the printed figure, and ours


def draws(prefix: str, jobs: int, each: int) -> list[Json]:
    return [draw(name, jobs, seed) for name in CLASSES if name.startswith(prefix) for seed in range(each)]


def solve(problem: Json, method: str, **options: object) -> Result:
    result = pitstop.solve(problem, {"method": method, "time_limit": AMPLE_SECONDS, "threads": 1, **options})
    if result.stop_reason not in ("finished", "proved"):
        sys.exit(f"{method} did not run to its end: {result.stop_reason}.")
    return result


def costs(results: Iterable[Result], field: str = "objective") -> list[float]:
    return [getattr(result, field) for result in results]


def values(problems: list[Json], method: str, runs: int = 1, **parameters: float) -> list[float]:
    """The best of some runs on each problem."""
    return [
        min(costs(solve(problem, method, seed=seed, parameters=parameters) for seed in range(runs)))
        for problem in problems
    ]


def optima(problems: list[Json]) -> list[float]:
    results = [solve(problem, "auto") for problem in problems]
    if any(result.outcome != "optimal" for result in results):
        sys.exit("An optimum was not proved.")
    return costs(results)


def bounds(problems: list[Json], *names: str) -> list[float]:
    return [max(known[name] for name in names) for known in map(pitstop.published_bounds, problems)]


def above(found: Iterable[float], bases: Iterable[float]) -> str:
    return with_error(
        [100 * (value / base - 1) for value, base in zip(found, bases, strict=True)], "{:.2f}% ± {:.2f}"
    )


def with_error(figures: Sequence[float], form: str) -> str:
    """The mean and its standard error."""
    return form.format(fmean(figures), stdev(figures) / len(figures) ** 0.5)


def gvns() -> Iterator[Row]:
    """Table 7."""
    for jobs, printed in ((15, "0.12%"), (20, "0.19%")):
        problems = draws("krim-cl1d1", jobs, 15)
        ours = above(values(problems, "gvns", runs=10), optima(problems))
        yield f"`gvns`, best of 10, above the optimum, {jobs} jobs", printed, ours


def zhou() -> Iterator[Row]:
    """Tables 10 and 13. Their 80 problems leave a standard error of a point, so this draws 400."""
    problems = draws("zhou", 15, 50)
    best = optima(problems)
    printed = {
        "wspt-full-batch-lis": "2.30%",
        "wspt-full-batch": "10.89%",
        "wspt-first-fit": "4.43%",
        "wspt-best-fit": "9.69%",
        "wspt-next-fit": "",
    }
    for method, figure in printed.items():
        yield f"`{method}` above the optimum, 15 jobs", figure, above(values(problems, method), best)


def greedy() -> Iterator[Row]:
    """Thesis, table 3.20."""
    for kind, printed in {"cl1d0": "2.99%", "cl1d1": "5.11%", "cl2d0": "10.28%", "cl2d1": "12.06%"}.items():
        problems = draws(f"krim-{kind}", 1000, 15)
        better = map(min, values(problems, "wspt-first-fit"), values(problems, "wspt-best-fit"))
        ours = above(better, bounds(problems, "krim-lb1", "krim-lb3"))
        yield f"WSPT first or best fit above LB1 and LB3, 1,000 jobs, {kind}", printed, ours


def multistart() -> Iterator[Row]:
    """Thesis, table 4.11."""
    problems = draws("textile", 10, 20)
    best = optima(problems)
    for method, runs in (("multistart-descent", 1), ("multistart-gvns", 10)):
        ours = above(values(problems, method, runs), best)
        yield f"`{method}`, best of {runs}, above the optimum, 10 jobs", "0.00%", ours
    yield (
        "`multistart-descent` with `starts` 1000",
        "",
        above(values(problems, "multistart-descent", starts=1000), best),
    )


def tabu() -> Iterator[Row]:
    """Thesis, tables 5.1 and 5.9. Its searches last an hour, and these a few rounds."""
    problems = draws("rejection", 200, 10)
    starts = [solve(problem, "greedy-rejection") for problem in problems]
    mean = with_error(costs(starts, "rejection_cost"), "{:,.0f} ± {:,.0f}")
    yield "`greedy-rejection`, mean rejection cost, 200 jobs", "11,463", mean
    for method, rounds, printed in (
        ("multi-tabu", 1, ("-25.7%", "-38.4%")),
        ("consistent-tabu", 5, ("-22.9%", "-40.9%")),
    ):
        results = [solve(problem, method, parameters={"rounds": rounds}) for problem in problems]
        for cost, figure in zip(("rejection_cost", "objective"), printed, strict=True):
            ours = above(costs(results, cost), costs(starts, cost))
            yield f"`{method}`, `rounds` {rounds}: `{cost}` against the greedy rule's", figure, ours
    backwards = [run_backwards(problem, result) for problem, result in zip(problems, results, strict=True)]
    yield "That `objective` against the same schedule run backwards", "", above(costs(results), backwards)


def run_backwards(problem: Json, result: Result) -> float:
    assert result.schedule
    weight: dict[str | None, float] = {job["id"]: job["weight"] for job in problem["jobs"]}
    runs = [row for row in result.schedule.activities if row.type == "job"]
    last_end = {row.machine: row.end for row in runs}
    return sum(weight[row.job] * (last_end[row.machine] - row.start) for row in runs)


def nesello() -> Iterator[Row]:
    """Table 6."""
    problems = draws("pacheco", 10, 5)
    proved = sum(solve(problem, "iterative-arc-time-p").outcome == "optimal" for problem in problems)
    yield "`iterative-arc-time-p`, optima proved, 10 jobs", "60 of 60", f"{proved} of {len(problems)}"


def flow() -> Iterator[Row]:
    """Tables 4 and 5, whose deviations are fractions. They take the best of 10 runs, and this one run."""
    for case, (small, large) in enumerate((("2.1%", "11.9%"), ("0%", "7.9%"), ("1.0%", "6.3%")), 1):
        problems = draws(f"flow-c{case}t1", 10, 10)
        yield (
            f"`flow-vns` above the optimum, 10 jobs, case {case}",
            small,
            above(values(problems, "flow-vns"), optima(problems)),
        )
        problems = draws(f"flow-c{case}t1", 40, 10)
        ours = above(values(problems, "flow-vns"), bounds(problems, "flow-lb"))
        yield f"`flow-vns` above the paper's bound, 40 jobs, case {case}", large, ours


STUDIES = {study.__name__: study for study in (gvns, zhou, greedy, multistart, tabu, nesello, flow)}


def main(names: list[str]) -> None:
    if not set(names) <= set(STUDIES):
        sys.exit(__doc__)
    print("| Study | Result | Printed | Ours |\n|---|---|---|---|")
    for name in names or STUDIES:
        for row in STUDIES[name]():
            print("|", " | ".join((name, *row)), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
