"""Sets results that the papers print beside ours, on draws from their distributions.

python -m benchmarks.papers [gvns zhou greedy multistart tabu nesello flow]

No figure is a time, and every search runs to its own end, so the table is the same on any machine.
"""

import sys
from statistics import fmean

import pitstop
from benchmarks.instances import CLASSES, draw

AMPLE_SECONDS = 600


def draws(prefix, jobs, each):
    return [draw(name, jobs, seed) for name in CLASSES if name.startswith(prefix) for seed in range(each)]


def solve(problem, method, **options):
    result = pitstop.solve(problem, {"method": method, "time_limit": AMPLE_SECONDS, "threads": 1, **options})
    if result.stop_reason not in ("finished", "proved"):
        sys.exit(f"{method} did not run to its end: {result.stop_reason}.")
    return result


def values(problems, method, runs=1):
    """The best of some runs on each problem."""
    return [min(solve(problem, method, seed=seed).objective for seed in range(runs)) for problem in problems]


def optima(problems):
    results = [solve(problem, "auto") for problem in problems]
    if any(result.outcome != "optimal" for result in results):
        sys.exit("An optimum was not proved.")
    return [result.objective for result in results]


def bounds(problems, *names):
    return [max(known[name] for name in names) for known in map(pitstop.published_bounds, problems)]


def above(found, bases):
    return f"{100 * fmean(value / base - 1 for value, base in zip(found, bases, strict=True)):.2f}%"


def gvns():
    """Table 7, which compares means."""
    for jobs, printed in ((15, "0.12%"), (20, "0.19%")):
        problems = draws("krim-cl1d1", jobs, 15)
        ours = above([sum(values(problems, "gvns", runs=10))], [sum(optima(problems))])
        yield f"`gvns`, best of 10, above the optimum, {jobs} jobs", printed, ours


def zhou():
    """Tables 10 and 13."""
    problems = draws("zhou", 15, 10)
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


def greedy():
    """Thesis, tables 3.20 and 3.22."""
    for kind, printed in {"cl1d0": "3.74%", "cl1d1": "5.73%", "cl2d0": "10.80%", "cl2d1": "12.45%"}.items():
        problems = draws(f"krim-{kind}", 100, 15)
        ours = above(better_fit(problems), bounds(problems, "krim-lb1", "krim-lb3"))
        yield f"WSPT first or best fit above LB1 and LB3, 100 jobs, {kind}", printed, ours
    problems = draws("krim-cl2d0", 100, 15)
    without_stops = better_fit(problems)
    for uptime in (98, 100):
        for problem in problems:
            problem["machines"][0]["maintenance"][0] |= {"uptime": uptime, "duration": 2}
        yield (
            f"What a stop of 2 adds to cl2d0, with an uptime of {uptime}",
            "2.01%",
            above(better_fit(problems), without_stops),
        )


def better_fit(problems):
    return list(map(min, values(problems, "wspt-first-fit"), values(problems, "wspt-best-fit")))


def multistart():
    """Thesis, table 4.11."""
    problems = draws("textile", 10, 20)
    best = optima(problems)
    for method, runs in (("multistart-descent", 1), ("multistart-gvns", 10)):
        ours = above(values(problems, method, runs), best)
        yield f"`{method}`, best of {runs}, above the optimum, 10 jobs", "0.00%", ours


def tabu():
    """Thesis, tables 5.1 and 5.9. Its searches last an hour, and these a few rounds."""
    problems = draws("rejection", 200, 10)
    starts = [solve(problem, "greedy-rejection") for problem in problems]
    mean = fmean(start.rejection_cost for start in starts)
    yield "`greedy-rejection`, mean rejection cost, 200 jobs", "11,463", f"{mean:,.0f}"
    for method, rounds, printed in (
        ("multi-tabu", 1, ("-25.7%", "-38.4%")),
        ("consistent-tabu", 10, ("-22.9%", "-40.9%")),
    ):
        results = [solve(problem, method, parameters={"rounds": rounds}) for problem in problems]
        for cost, figure in zip(("rejection_cost", "objective"), printed, strict=True):
            ours = above(*([getattr(result, cost) for result in each] for each in (results, starts)))
            yield f"`{method}`, `rounds` {rounds}: `{cost}` against the greedy rule's", figure, ours
    backwards = [run_backwards(problem, result) for problem, result in zip(problems, results, strict=True)]
    yield (
        "That `objective` against the same schedule run backwards",
        "",
        above([r.objective for r in results], backwards),
    )


def run_backwards(problem, result):
    weight = {job["id"]: job["weight"] for job in problem["jobs"]}
    runs = [row for row in result.schedule.activities if row.type == "job"]
    last_end = {row.machine: row.end for row in runs}
    return sum(weight[row.job] * (last_end[row.machine] - row.start) for row in runs)


def nesello():
    """Table 6."""
    problems = draws("pacheco", 15, 5)
    proved = sum(solve(problem, "iterative-arc-time-p").outcome == "optimal" for problem in problems)
    yield "`iterative-arc-time-p`, optima proved, 15 jobs", "60 of 60", f"{proved} of {len(problems)}"


def flow():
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


def main(names):
    if not set(names) <= set(STUDIES):
        sys.exit(__doc__)
    print("| Study | Result | Printed | Ours |\n|---|---|---|---|")
    for name in names or STUDIES:
        for row in STUDIES[name]():
            print("|", " | ".join((name, *row)), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
