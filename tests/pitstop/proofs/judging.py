"""Holds what a bound reports against exhaustive search."""

from functools import cache

from pitstop.errors import InvalidRequestError
from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER
from tests.support.compiling import compiled
from tests.support.exhaustive import best_by_job_set
from tests.support.tiny import tiny_problem


class Case:
    def __init__(self, problem):
        self.problem, self.compiled = problem, compiled(problem)
        self.instance = self.compiled.instance
        self.optima = best_by_job_set(problem)

    def judge(self, incumbent):
        """Fails on a false claim, and says whether the bounds meet the optimum."""
        assert incumbent.conflict is None or not self.optima, self.problem
        for optimum in self.optima:
            assert self.compiled.rejection(incumbent.rejection_bound) <= optimum.rejection_cost, self.problem
            assert self.bound(incumbent, optimum.rejection_cost) <= optimum.objective, self.problem
        if not self.optima:
            return incumbent.conflict is not None
        cost, objective = min(optimum[:2] for optimum in self.optima)
        return (self.compiled.rejection(incumbent.rejection_bound), self.bound(incumbent, cost)) == (
            cost,
            objective,
        )

    def bound(self, incumbent, cost):
        bounds = incumbent.bounds_by_cap().items()
        covering = (bound for cap, bound in bounds if cap == NEVER or self.compiled.rejection(cap) >= cost)
        return self.compiled.objective(max(covering))


@cache
def tiny_case(seed, **shape):
    """None for a problem that is refused before it is solved."""
    try:
        return Case(tiny_problem(seed, **shape))
    except InvalidRequestError:
        return None


def tiny_cases(seeds, **shape):
    return filter(None, (tiny_case(seed, **shape) for seed in seeds))


def reported(task, instance, *arguments):
    incumbent = Incumbent.lasting(600)
    task(instance, incumbent, *arguments)
    return incumbent
