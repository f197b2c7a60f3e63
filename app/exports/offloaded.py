"""The exports as the API runs them, in a process of their own, from a stored request and result."""

from app.exports.gantt import gantt_svg
from app.exports.spreadsheet import Separator, schedule_csv
from pitstop.schema import Result
from workers.records import parse_request


def export_csv(request: bytes, result: bytes, *, separator: Separator) -> bytes:
    schedule = Result.model_validate_json(result).schedule
    assert schedule is not None
    return schedule_csv(parse_request(request).problem, schedule, separator)


def export_gantt(request: bytes, result: bytes) -> bytes:
    return gantt_svg(parse_request(request), Result.model_validate_json(result))
