"""What a solve and a check answer."""

from typing import Literal

from pitstop.schema.base import Figure, ResponseModel, about
from pitstop.schema.schedule import Schedule

Outcome = Literal["optimal", "feasible", "infeasible", "unknown"]


class Notice(ResponseModel):
    """A warning: something the caller should know, though the work went ahead."""

    code: str = about("Stable name of the kind of warning.", "rounded")
    message: str = about("A sentence for people.", "0.12345 was rounded to 0.123.")
    pointer: str | None = about("JSON pointer into the request.", "/problem/jobs/0/duration", default=None)


class TracePoint(ResponseModel):
    """The state of a solve at one moment."""

    seconds: float = about("Time since the solve began.", 0.02)
    objective: Figure | None = about("The best objective by then.", 9712)
    lower_bound: Figure | None = about("The best bound by then.", 9650)


class Result(ResponseModel):
    """The best schedule, and how far it can be from the best possible."""

    outcome: Outcome = about("`optimal` and `infeasible` come only with a proof.", "optimal")
    objective: Figure | None = about("Recomputed by the checker; null without a schedule.", 9712)
    rejection_cost: Figure | None = about("Recomputed by the checker; null without a schedule.", 0)
    lower_bound: Figure | None = about(
        "No valid schedule whose rejection cost is at most this one's has a lower objective.", 9712
    )
    rejection_lower_bound: Figure | None = about("No valid schedule has a lower rejection cost.", 0)
    gap: Figure | None = about(
        "(value - bound) / value, of the objective or the rejection cost, whichever is larger.", 0
    )
    stop_reason: str | None = about(
        "Null while running, then `proved`, `gap`, `time_limit`, `iteration_limit`, `finished` or `stopped`.",
        "proved",
    )
    explanation: str | None = about(
        "For `infeasible` and `unknown`: why there is no schedule.", "bread and cake cannot both be on time."
    )
    method: str = about("The method that ran.", "auto")
    seconds: float = about("Wall-clock time spent.", 0.02)
    trace: list[TracePoint] = about(
        "How objective and bound closed in.", [{"seconds": 0.02, "objective": 9712, "lower_bound": 9650}]
    )
    warnings: list[Notice] = about("About the request and the run.", [])
    schedule: Schedule | None = about(
        "Present once the solve is done.", {"activities": [], "rejected": []}, default=None
    )


class Violation(ResponseModel):
    """One way in which a schedule breaks the rules."""

    code: str = about("Stable name of the rule.", "overlap")
    message: str = about("A sentence for people.", "J2 overlaps J1 on M1.")
    job: str | None = about("The job at fault, if one is.", "J2", default=None)
    machine: str | None = about("The machine at fault, if one is.", "M1", default=None)


class CheckReport(ResponseModel):
    """The checker's verdict."""

    valid: bool = about("Whether no rule is broken.", True)
    violations: list[Violation] = about("The broken rules.", [])
    objective: Figure | None = about("The schedule's objective, if it has one.", 9712)
    rejection_cost: Figure | None = about("The schedule's rejection cost, if it has one.", 0)
    warnings: list[Notice] = about("About the request.", [])


class ParameterInfo(ResponseModel):
    """A number that tunes a published method."""

    name: str = about("Its key in `options.parameters`.", "shakes")
    description: str = about("What it does.", "How many shakes to try.")
    default: Figure | None = about("The paper's value; null where that depends on the problem.", 5)


class MethodInfo(ResponseModel):
    """A value for `options.method`."""

    name: str = about("The method's name.", "gvns")
    summary: str = about("What it does.", "General variable neighbourhood search.")
    problems: list[str] = about("The problems that it fits.", ["any"])
    parameters: list[ParameterInfo] = about("What `options.parameters` may override.", [])
    reference: str | None = about("Where it was published.", "Krim et al. 2019")
