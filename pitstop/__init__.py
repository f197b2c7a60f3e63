"""Schedules jobs around machine maintenance, checks every schedule, and proves how good it is.

>>> import pitstop
>>> jobs = [{"id": "J1", "duration": 6, "weight": 10}, {"id": "J2", "duration": 15, "weight": 14}]
>>> result = pitstop.solve({"objective": "weighted_completion", "machines": [{"id": "M1"}], "jobs": jobs})
>>> result.outcome, result.objective
('optimal', 354)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pitstop.errors import EngineError, InvalidRequestError
    from pitstop.limits import Limits
    from pitstop.published.bounds import published_bounds
    from pitstop.registry import methods
    from pitstop.reporting import Progress
    from pitstop.schema import CheckReport, Options, Problem, Result, Schedule
    from pitstop.solving import check, solve

__all__ = [
    "CheckReport",
    "EngineError",
    "InvalidRequestError",
    "Limits",
    "Options",
    "Problem",
    "Progress",
    "Result",
    "Schedule",
    "check",
    "methods",
    "published_bounds",
    "solve",
]

_HOMES = ("errors", "limits", "schema", "solving", "reporting", "registry", "published.bounds")


def __getattr__(name: str) -> Any:
    """Imports on first use: the proof's child process needs none of these, and must start quickly."""
    if name in __all__:
        for home in _HOMES:
            if hasattr(module := import_module(f"{__name__}.{home}"), name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
