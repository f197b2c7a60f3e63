"""The bodies of a solve and of a check."""

from typing import Annotated

from pydantic import Field

from pitstop.schema.base import TAKES_WHOLE_FLOATS, NonNegative, Number, Positive, RequestModel, about
from pitstop.schema.problem import Problem
from pitstop.schema.schedule import GivenSchedule

Count = Annotated[int, Field(strict=True, ge=1, le=2**53), TAKES_WHOLE_FLOATS]
Seed = Annotated[int, Field(strict=True, ge=-(2**63), lt=2**63), TAKES_WHOLE_FLOATS]

_PROBLEM = {
    "objective": "weighted_completion",
    "machines": [{"id": "M1", "maintenance": [{"policy": "fixed", "uptime": 54, "duration": 1}]}],
    "jobs": [{"id": "J1", "duration": 6, "weight": 10}, {"id": "J2", "duration": 15, "weight": 14}],
}
_SCHEDULE = {"activities": [{"machine": "M1", "type": "job", "job": "J1", "start": 0, "end": 6}]}


class Options(RequestModel):
    """How to solve."""

    method: str = about("One of the names under `/v1/methods`.", "auto", default="auto")
    time_limit: Positive = about("Wall-clock seconds from when a worker takes the solve.", 10, default=10)
    gap: NonNegative = about("Stop once the proven gap is at most this: 0.01 is 1%.", 0.01, default=0)
    seed: Seed = about("Seeds the search.", 1, default=0)
    iteration_limit: Count | None = about(
        "Ends the search after this many iterations. On one thread such a run is repeatable.",
        1000,
        default=None,
    )
    threads: Count | None = about(
        "The most cores to use. Default: the worker's share of them.", 2, default=None
    )
    parameters: dict[str, Number] = about(
        "Overrides a published method's defaults.", {"shakes": 80}, default_factory=dict
    )
    start_from: GivenSchedule | None = about(
        "A schedule to start from; it may be stale or partial. If it is valid, the result is no worse.",
        _SCHEDULE,
        default=None,
    )


class SolveRequest(RequestModel):
    """A problem and how to solve it."""

    name: str | None = about("A label for people.", "Week 2", default=None)
    problem: Problem = about("What to schedule.", _PROBLEM)
    options: Options = about("How to solve.", {"time_limit": 10}, default_factory=Options)


class CheckRequest(RequestModel):
    """A problem, and perhaps a schedule for it."""

    problem: Problem = about("The problem.", _PROBLEM)
    schedule: GivenSchedule | None = about(
        "The schedule to judge. Absent: only the problem is validated.", _SCHEDULE, default=None
    )
