"""Problems with independent windows, and a checked run of the search on them."""

import random

from pitstop.checker import judge
from pitstop.compile import compile_problem
from pitstop.incumbent import Incumbent
from pitstop.method import Settings
from pitstop.schema import Problem
from pitstop.search import windows
from tests.support.tiny import tiny_problem


def windowed_problem(seed, jobs=None):
    """A tiny parallel shop, less the features that tie windows together."""
    rng = random.Random(f"windowed/{seed}")
    objective = rng.choice(["weighted_completion", "makespan"])
    problem = tiny_problem(seed, jobs=jobs, shop="parallel", objective=objective)
    for job in problem["jobs"]:
        job.pop("release", None)
        job.pop("deadline", None)
    for machine in problem["machines"]:
        machine.pop("downtime", None)
        machine.pop("pinned", None)
        del machine["maintenance"][1:]
        if "setups" in machine and "before_maintenance" not in machine["setups"]:
            machine["setups"].setdefault("after_maintenance", {"a": 0})
    if "horizon" in problem and rng.random() < 0.7:
        problem["horizon"] = round(problem["horizon"] * rng.choice([0.4, 0.6]), 3)
        for job in problem["jobs"]:
            job.setdefault("rejection_cost", rng.randint(1, 6))
    return problem


class Run:
    """One solve by the window search alone."""

    def __init__(self, problem):
        self.problem = Problem.model_validate(problem)
        self.compiled = compile_problem(self.problem)
        self.instance = self.compiled.instance
        self.incumbent = Incumbent.lasting(600)

    def search(self, iterations, seed=0):
        """The best rejection cost and objective, once the checker has passed the schedule."""
        assert windows.fits(self.instance)
        windows.search(self.instance, self.incumbent, Settings(seed=seed, iteration_limit=iterations))
        best = self.incumbent.best
        if best is None:
            return None
        assert not judge(self.problem, self.compiled.schedule(best)).violations
        return self.compiled.rejection(best.cost.rejection), self.compiled.objective(best.cost.objective)
