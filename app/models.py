"""What the API answers, beyond the engine's own models."""

from datetime import datetime

from pitstop.schema import MethodInfo, Notice, Result
from pitstop.schema.base import ResponseModel, about
from workers.records import Status

_ID = "3f2a9c41d07b4e6f8a15c2d9e7b06431"
_FAULT = {"pointer": "/problem/jobs/1/id", "message": "Two jobs have the id J1. Give each its own."}
_FAILURE = {
    "type": "about:blank",
    "title": "Internal Server Error",
    "status": 500,
    "code": "worker_lost",
    "detail": "The solve's worker died three times.",
    "errors": [{"pointer": "", "message": "The solve's worker died three times."}],
}
_RESULT = {
    "outcome": "optimal",
    "objective": 354,
    "rejection_cost": 0,
    "lower_bound": 354,
    "rejection_lower_bound": 0,
    "gap": 0,
    "stop_reason": "proved",
    "explanation": None,
    "method": "auto",
    "seconds": 0.01,
    "trace": [],
    "warnings": [],
}


class ErrorItem(ResponseModel):
    """One thing that is wrong."""

    pointer: str = about("JSON pointer into the request; empty for the whole of it.", _FAULT["pointer"])
    message: str = about("What is wrong, and what to change.", _FAULT["message"])


class ProblemDetails(ResponseModel):
    """An error, in the form of RFC 9457."""

    type: str = about("Always `about:blank`: `code` tells errors apart.", "about:blank")
    title: str = about("The HTTP status in words.", "Unprocessable Content")
    status: int = about("The HTTP status.", 422)
    code: str = about("Stable name of the kind of error.", "duplicate_id")
    detail: str = about("The first message of `errors`.", _FAULT["message"])
    errors: list[ErrorItem] = about("What is wrong, and where.", [_FAULT])


class Solve(ResponseModel):
    """A request to schedule, and what has become of it."""

    id: str = about("Names the solve in URLs. It cannot be guessed.", _ID)
    name: str | None = about("The request's label.", "Week 2")
    status: Status = about(
        "`failed` is Pitstop's fault; `cancelled` was stopped before it began.", "succeeded"
    )
    done: bool = about("Whether the solve has ended. It then no longer changes.", True)
    created_at: datetime = about("When it was accepted.", "2027-01-11T05:00:00Z")
    started_at: datetime | None = about("When a worker first took it.", "2027-01-11T05:00:01Z")
    finished_at: datetime | None = about("When it ended.", "2027-01-11T05:00:11Z")
    expires_at: datetime | None = about("When it will be erased; null until it ends.", "2027-01-18T05:00:11Z")
    warnings: list[Notice] = about("About the request.", [])
    result: Result | None = about("Null until there is something to say, then the best so far.", _RESULT)
    error: ProblemDetails | None = about("Why it failed; otherwise null.", _FAILURE)


class SolveList(ResponseModel):
    """One page of solves."""

    items: list[Solve] = about("Newest first, without schedules.", [])
    next_cursor: str | None = about("The `cursor` of the next page; null on the last.", "1799643600000000")


class MethodList(ResponseModel):
    """The ways of solving."""

    items: list[MethodInfo] = about("Every value that `options.method` takes.", [])


class Health(ResponseModel):
    """All is well."""

    ok: bool = about("Always true: trouble is answered with an error.", True)
