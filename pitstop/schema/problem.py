"""The shop, its machines and its jobs, as callers write them."""

from typing import Annotated, Literal

from pydantic import Field

from pitstop.schema.base import Name, NonNegative, Number, Positive, RequestModel, about

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
TimeUnit = Literal["second", "minute", "hour", "day"]
ClockTime = Annotated[str, Field(pattern=r"^(([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?|24:00(:00)?)$")]


class Calendar(RequestModel):
    """Ties the problem's numbers to dates."""

    start: str = about("The RFC 3339 instant of time 0.", "2027-01-11T06:00:00+01:00")
    time_unit: TimeUnit = about("The elapsed time that the number 1 stands for.", "minute")
    time_zone: str | None = about(
        "IANA zone of shifts and of timestamps without an offset. Default: the offset of `start`.",
        "Europe/Paris",
        default=None,
    )


class Job(RequestModel):
    """A piece of work. Give exactly one of `duration` and `durations`."""

    id: Name = about("Unique among the jobs.", "WO-0041")
    duration: Positive | None = about("Its time on any machine.", 90, default=None)
    durations: dict[str, Positive] | None = about(
        "Time by machine id: the machines that may run it, or in a flow shop those it visits.",
        {"M1": 90},
        default=None,
    )
    weight: NonNegative = about("Higher is more urgent.", 3, default=1)
    rejection_cost: Positive | None = about(
        "The job may be left out at this cost. Absent: it must run.", 500, default=None
    )
    family: str | None = about("Its key in the setups. Default: the job's id.", "navy", default=None)
    release: Number | None = about("Earliest start.", 0, default=None)
    release_at: str | None = about("`release` as a timestamp.", "2027-01-11T08:00:00+01:00", default=None)
    due: Number | None = about("Soft end: later counts as tardiness.", 480, default=None)
    due_at: str | None = about("`due` as a timestamp.", "2027-01-14T16:00:00+01:00", default=None)
    deadline: Number | None = about("Hard end.", 960, default=None)
    deadline_at: str | None = about("`deadline` as a timestamp.", "2027-01-15T16:00:00+01:00", default=None)
    resumable: bool = about(
        "It may pause for downtime and closed hours, never for maintenance.", True, default=False, strict=True
    )
    metadata: dict[str, str] | None = about("Echoed on the job's rows.", {"client": "Nord"}, default=None)


class MaintenanceRule(RequestModel):
    """Stops that recur. Rules are independent of each other."""

    policy: Literal["fixed", "flexible"] = about(
        "`fixed` stops by the clock; `flexible` stops are placed by the solver, by time worked.", "fixed"
    )
    uptime: Positive = about("Time between two stops: elapsed if fixed, worked at most if flexible.", 480)
    duration: NonNegative = about("Length of a stop.", 20)
    used: NonNegative = about("The part of `uptime` already spent at time 0.", 60, default=0)
    name: str | None = about("A label for charts.", "Filter change", default=None)


class Changeover(RequestModel):
    """The setup between two families."""

    from_family: Name = about("Family of the earlier job.", "navy")
    to_family: Name = about("Family of the later job.", "white")
    duration: NonNegative = about("Length of the setup.", 45)


class Setups(RequestModel):
    """Changeover times by family, as `families` with `matrix` or as `changeovers`."""

    families: list[Name] | None = about("Rows and columns of `matrix`.", ["navy", "white"], default=None)
    matrix: list[list[NonNegative]] | None = about(
        "Changeover times: row from, column to.", [[0, 45], [10, 0]], default=None
    )
    changeovers: list[Changeover] | None = about(
        "Changeover times as rows.",
        [{"from_family": "navy", "to_family": "white", "duration": 45}],
        default=None,
    )
    default: NonNegative | None = about(
        "Time for a pair of different families that is not given.", 30, default=None
    )
    after_maintenance: dict[str, NonNegative] | None = about(
        "Setup by family behind a stop. If given, maintenance resets the setup.", {"navy": 8}, default=None
    )
    before_maintenance: dict[str, NonNegative] | None = about(
        "Clearing by family ahead of a stop. If given, maintenance resets the setup.",
        {"navy": 12},
        default=None,
    )


class Downtime(RequestModel):
    """A closure that is not maintenance."""

    start: Number | None = about("When it begins.", 600, default=None)
    start_at: str | None = about("`start` as a timestamp.", "2027-01-12T06:00:00+01:00", default=None)
    end: Number | None = about("When it ends.", 840, default=None)
    end_at: str | None = about("`end` as a timestamp.", "2027-01-12T10:00:00+01:00", default=None)


class Shift(RequestModel):
    """Weekly opening hours, by the wall clock of the calendar's zone."""

    days: list[Weekday] = about("Days on which the shift begins.", ["mon", "tue"], min_length=1)
    start: ClockTime = about("When it begins.", "06:00")
    end: ClockTime = about("When it ends; at or before `start` is on the next day.", "14:00")


class Machine(RequestModel):
    """A resource that runs one job at a time."""

    id: Name = about("Unique among the machines.", "M1")
    maintenance: list[MaintenanceRule] = about(
        "Any number of fixed rules, and at most one flexible.",
        [{"policy": "fixed", "uptime": 480, "duration": 20}],
        default_factory=list,
    )
    setups: Setups | None = about("Changeover times.", {"default": 15}, default=None)
    initial_family: str | None = about(
        "What it is set up for at time 0. Default: as just after maintenance.", "navy", default=None
    )
    downtime: list[Downtime] = about(
        "Closures; they may overlap.", [{"start": 600, "end": 840}], default_factory=list
    )
    shifts: list[Shift] = about(
        "If given, the machine is closed at all other hours. Needs a `calendar`.",
        [{"days": ["mon"], "start": "06:00", "end": "14:00"}],
        default_factory=list,
    )
    pinned: list[str] = about("Jobs that it runs first, in this order.", ["WO-0041"], default_factory=list)


class Problem(RequestModel):
    """What to schedule. Rejection cost is minimised first, the objective second."""

    objective: Literal["weighted_completion", "makespan", "weighted_tardiness"] = about(
        "What to minimise over the accepted jobs.", "weighted_completion"
    )
    shop: Literal["parallel", "flow"] = about(
        "`parallel`: a job runs once, on one machine. `flow`: it visits its machines in their order.",
        "parallel",
        default="parallel",
    )
    horizon: Number | None = about("Every accepted job ends by this time.", 7200, default=None)
    horizon_at: str | None = about("`horizon` as a timestamp.", "2027-01-16T06:00:00+01:00", default=None)
    calendar: Calendar | None = about(
        "Needed for timestamps and shifts.",
        {"start": "2027-01-11T06:00:00+01:00", "time_unit": "minute", "time_zone": "Europe/Paris"},
        default=None,
    )
    machines: list[Machine] = about("The machines.", [{"id": "M1"}], min_length=1)
    jobs: list[Job] = about("The jobs.", [{"id": "WO-0041", "duration": 90}])
