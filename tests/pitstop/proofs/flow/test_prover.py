import json
import random
from pathlib import Path

import pytest

from benchmarks.instances import draw
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.proofs import flow
from pitstop.proofs.flow import line
from tests.pitstop.proofs.judging import Case, reported, tiny_cases
from tests.support.compiling import compiled
from tests.support.tiny import published_problem

REQUESTS = Path(__file__).parents[3] / "requests"


def two_machines(seed, jobs=4):
    """The published problem, with stops of any length and a first window that may be short."""
    rng, problem = random.Random(seed), published_problem("E", seed, jobs=jobs)
    change = {"duration": rng.choice([0, 1, 3]), "used": rng.choice([0, 0, 4, 9])}
    for machine in problem["machines"]:
        machine["maintenance"][0] |= change
    return problem


@pytest.mark.parametrize("seed", range(12))
def test_small_lines_are_solved(seed):
    case = Case(two_machines(seed))
    incumbent = reported(flow.prove, case.instance, Settings())
    assert case.judge(incumbent)
    assert incumbent.stop_reason == "proved"


@pytest.mark.parametrize(("name", "optimum"), [("flow-27", 27), ("flow-overtaking-32", 32)])
def test_the_machines_orders_may_differ(name, optimum):
    made = compiled(json.loads((REQUESTS / f"{name}.json").read_text())["problem"])
    incumbent = reported(flow.prove, made.instance, Settings())
    assert made.objective(incumbent.lower_bound) == made.objective(incumbent.best.cost.objective) == optimum


def test_holds_on_any_flow_shop():
    cases = tiny_cases(range(60), shop="flow", objective="makespan", jobs=3)
    cases = [case for case in cases if flow.fits(case.instance)]
    assert len(cases) > 15
    for case in cases:
        case.judge(reported(flow.prove, case.instance, Settings()))


def test_the_end_windows_close_what_each_machine_alone_leaves_open():
    instance = compiled(draw("flow-c1t1", 25, 1)).instance
    incumbent = Incumbent.lasting(600)
    incumbent.raise_bound(346)
    incumbent.listeners.append(lambda: incumbent.lower_bound < 353 or incumbent.control.put(0, 1))
    line.prove(instance, incumbent, 0)
    assert incumbent.lower_bound == 353
