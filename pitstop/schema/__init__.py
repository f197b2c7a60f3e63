"""The wire format: what callers send and get."""

from pitstop.schema.problem import (
    Calendar,
    Changeover,
    Downtime,
    Job,
    Machine,
    MaintenanceRule,
    Problem,
    Setups,
    Shift,
)
from pitstop.schema.request import CheckRequest, Options, SolveRequest
from pitstop.schema.result import (
    CheckReport,
    MethodInfo,
    Notice,
    Outcome,
    ParameterInfo,
    Result,
    TracePoint,
    Violation,
)
from pitstop.schema.schedule import Activity, GivenActivity, GivenSchedule, Schedule

__all__ = [
    "Activity",
    "Calendar",
    "Changeover",
    "CheckReport",
    "CheckRequest",
    "Downtime",
    "GivenActivity",
    "GivenSchedule",
    "Job",
    "Machine",
    "MaintenanceRule",
    "MethodInfo",
    "Notice",
    "Options",
    "Outcome",
    "ParameterInfo",
    "Problem",
    "Result",
    "Schedule",
    "Setups",
    "Shift",
    "SolveRequest",
    "TracePoint",
    "Violation",
]
