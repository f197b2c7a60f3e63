"""A schedule as Pitstop returns it, and the looser form in which callers may send one."""

from typing import Annotated, Any, Literal

from pydantic import Field

from pitstop.schema.base import TAKES_WHOLE_FLOATS, Figure, Number, RequestModel, ResponseModel, about

ActivityType = Literal["job", "setup", "maintenance"]

_ROWS = [{"machine": "M1", "type": "job", "job": "WO-0041", "start": 0, "end": 90}]


def _where_it_applies(description: str, example: object) -> Any:
    return about(description, example, default=None, exclude_if=lambda value: value is None)


class Activity(ResponseModel):
    """One row of a schedule. Intervals are half-open."""

    machine: str = about("The machine's id.", "M1")
    type: ActivityType = about("What the machine does.", "job")
    start: Figure = about("When it begins.", 0)
    end: Figure = about("When it ends.", 90)
    job: str | None = _where_it_applies("The job that runs, or that a setup prepares or clears.", "WO-0041")
    rule: int | None = _where_it_applies("For maintenance: the index in the machine's list of rules.", 0)
    start_at: str | None = _where_it_applies("With a calendar: exact start.", "2027-01-11T06:00:00+01:00")
    end_at: str | None = _where_it_applies("With a calendar: exact end.", "2027-01-11T07:30:00+01:00")
    metadata: dict[str, str] | None = _where_it_applies("The job's metadata.", {"client": "Nord"})


class Schedule(ResponseModel):
    """What every machine does, and the jobs left out."""

    activities: list[Activity] = about("Rows by machine, then by time.", _ROWS)
    rejected: list[str] = about("Ids of the jobs left out.", ["WO-0042"])


class GivenActivity(RequestModel):
    """A row that a caller sends. Either pair of times is enough, and timestamps win."""

    machine: str = about("The machine's id.", "M1")
    type: ActivityType = about("What the machine does.", "job")
    start: Number | None = about("When it begins.", 0, default=None)
    end: Number | None = about("When it ends.", 90, default=None)
    job: str | None = about("The job that runs, or that a setup prepares or clears.", "WO-0041", default=None)
    rule: Annotated[int, Field(strict=True), TAKES_WHOLE_FLOATS] | None = about(
        "For maintenance: the index in the machine's list of rules.", 0, default=None
    )
    start_at: str | None = about("`start` as a timestamp.", "2027-01-11T06:00:00+01:00", default=None)
    end_at: str | None = about("`end` as a timestamp.", "2027-01-11T07:30:00+01:00", default=None)
    metadata: dict[str, str] | None = about("Not used; a result's rows carry it.", {"a": "b"}, default=None)


class GivenSchedule(RequestModel):
    """A schedule to check or to start from. A result's schedule can be sent as it is."""

    activities: list[GivenActivity] = about("Rows, in any order.", _ROWS, default_factory=list)
    rejected: list[str] = about("Ids of the jobs left out.", ["WO-0042"], default_factory=list)
