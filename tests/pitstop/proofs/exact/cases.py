import json
from fractions import Fraction
from functools import cache
from pathlib import Path

from pitstop.checker import judge
from pitstop.errors import InvalidRequestError
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.proofs.exact import prove
from pitstop.timetable import Cost
from tests.support.compiling import compiled
from tests.support.exhaustive import optimum
from tests.support.tiny import tiny_problem, waiting_problem

REQUESTS = Path(__file__).parents[3] / "requests"


def requested(name):
    return json.loads((REQUESTS / f"{name}.json").read_text())["problem"]


def proved(problem):
    """The compiled problem, and the incumbent as `prove` leaves it."""
    built, incumbent = compiled(problem), Incumbent.lasting(60)
    prove(built.instance, incumbent, Settings())
    assert incumbent.stop_reason == "proved"
    return built, incumbent


def checked_cost(built, timetable):
    verdict = judge(built.problem, built.schedule(timetable))
    assert not verdict.violations
    return verdict.rejection_cost, verdict.objective


@cache
def tiny_cases():
    """(problem, compiled, optimal cost in ticks or None) for tiny problems that are not refused."""
    cases = []
    for problem in [*map(tiny_problem, range(160)), *map(waiting_problem, range(60))]:
        try:
            built = compiled(problem)
        except InvalidRequestError:
            continue
        cases.append((problem, built, (best := optimum(problem)) and _in_ticks(built, best)))
    return cases


def _in_ticks(built, best):
    units = built.rejection(1), built.objective(1)
    ticks = [value / unit if value else Fraction(0) for value, unit in zip(best, units, strict=False)]
    assert all(value.denominator == 1 for value in ticks)
    return Cost(*map(int, ticks))
