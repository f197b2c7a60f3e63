"""Shortcuts from plain data to the engine's own objects."""

from pitstop.compile import compile_problem
from pitstop.schema import Problem


def compiled(problem):
    return compile_problem(Problem.model_validate(problem))
