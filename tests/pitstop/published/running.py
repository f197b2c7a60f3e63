"""Problems for the published methods, and a way to run one with no other source of bounds."""

import json
import random
from pathlib import Path

import pitstop
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.published import METHODS
from pitstop.registry import parameters_for
from tests.support.compiling import compiled
from tests.support.tiny import published_problem

BY_NAME = {method.name: method for method in METHODS}
NESELLO = [name for name, method in BY_NAME.items() if method.reference.startswith("Nesello")]
EXACT = {
    "A": ["milp-precedence", "milp-position"],
    "B": ["milp-setups-batches", "milp-setups-dummies"],
    "C": NESELLO,
    "D": ["milp-lexicographic"],
    "E": ["milp-flow"],
}


def example(name):
    return json.loads((Path(__file__).parents[2] / "requests" / f"{name}.json").read_text())["problem"]


def one_machine(durations, weights, uptime, stop):
    jobs = enumerate(zip(durations, weights, strict=True), 1)
    return {
        "objective": "weighted_completion",
        "machines": [{"id": "M1", "maintenance": [{"policy": "fixed", "uptime": uptime, "duration": stop}]}],
        "jobs": [{"id": f"J{i}", "duration": duration, "weight": weight} for i, (duration, weight) in jobs],
    }


def awkward(letter, seed, jobs):
    """B or C with setups far from any triangle inequality. A job may fit only between others, or nowhere."""
    rng, problem = random.Random(seed), published_problem(letter, seed, jobs)
    machine, ids = problem["machines"][0], [job["id"] for job in problem["jobs"]]
    for job in problem["jobs"]:
        job["duration"] = rng.randint(1, 3)
    machine["maintenance"][0] |= {"uptime": rng.randint(8, 13), "duration": rng.choice([0, 0, 1, 4])}
    times = [0, 0, 1, 1, 2, 7, 9]
    machine["setups"]["matrix"] = [[0 if a == b else rng.choice(times) for b in ids] for a in ids]
    for side in ("after_maintenance", "before_maintenance"):
        machine["setups"][side] = {name: rng.choice(times) for name in ids}
    return problem


def run(name, problem, parameters=None, seconds=60, **settings):
    """The incumbent, whose schedule has passed the checker, and the compiled problem."""
    method, built, incumbent = BY_NAME[name], compiled(problem), Incumbent.lasting(seconds)
    assert method.fits(built.instance)
    method.run(
        built.instance, incumbent, Settings(parameters=parameters_for(method, parameters or {}), **settings)
    )
    if incumbent.best:
        report = pitstop.check(problem, built.schedule(incumbent.best))
        assert report.violations == []
        assert report.objective == float(built.objective(incumbent.best.cost.objective))
    return incumbent, built


def cost(name, problem, parameters=None, **settings):
    """The rejection cost and the objective, in the caller's units."""
    incumbent, built = run(name, problem, parameters, **settings)
    return built.rejection(incumbent.best.cost.rejection), built.objective(incumbent.best.cost.objective)
