"""Stored records as answers. A schedule is spliced in as the JSON that it is stored as, never parsed."""

import asyncio
import json
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from fastapi import Response

from app.errors import problem_details
from app.models import Solve
from pitstop.errors import Fault
from pitstop.schema import Notice, Result
from workers.store import Record, unpack

_UNPACKED_IN_PLACE = 2**14  # bytes; more goes to a thread, where zlib lets go of the GIL

_ENDINGS = {
    "worker_lost": "The solve's worker died three times, so the search was given up.",
    "out_of_memory": "The solve needed more memory than the limit max_memory_mb allows.",
    "internal_error": "Pitstop failed on this solve. The worker's log has the cause, under the solve's id.",
}


def json_response(body: bytes, status: int = 200) -> Response:
    return Response(body, status, media_type="application/json")


async def unpacked(packed: bytes) -> bytes:
    return unpack(packed) if len(packed) <= _UNPACKED_IN_PLACE else await asyncio.to_thread(unpack, packed)


def as_solve(record: Record) -> Solve:
    """Without its schedule."""
    error = None
    if record.status == "failed" and record.cut_short:
        error = problem_details(500, record.cut_short, [Fault("", _ENDINGS[record.cut_short])])
    return Solve(
        id=record.id,
        name=record.name,
        status=record.status,
        done=record.done,
        created_at=_instant(record.created_at),
        started_at=_instant(record.started_at) if record.started_at else None,
        finished_at=_instant(record.finished_at) if record.finished_at else None,
        expires_at=_instant(record.expires_at) if record.expires_at else None,
        warnings=record.warnings,
        result=_result(record),
        error=error,
    )


async def solve_response(record: Record, status: int = 200) -> Response:
    if not record.done or record.summary is None:
        return json_response(_light_json(record), status)
    head = as_solve(record).model_dump_json(exclude={"result"}).encode()
    return json_response(_with_member(head, "result", await result_json(record)), status)


async def page_response(records: Iterable[Record], next_cursor: str | None) -> Response:
    items = []
    for record in records:
        items.append(_light_json(record))
        await asyncio.sleep(0)  # a long page must not hold up other requests
    head = json.dumps({"next_cursor": next_cursor}).encode()
    return json_response(_with_member(head, "items", b"[%s]" % b",".join(items)))


async def result_json(record: Record) -> bytes:
    result = _result(record)
    assert result is not None
    schedule = await unpacked(record.schedule) if record.schedule else b"null"
    return _with_member(result.model_dump_json(exclude={"schedule"}).encode(), "schedule", schedule)


def _light_json(record: Record) -> bytes:
    return as_solve(record).model_dump_json(exclude={"result": {"schedule"}}).encode()


def _with_member(document: bytes, name: str, value: bytes) -> bytes:
    return b'%s,"%s":%s}' % (document[:-1], name.encode(), value)


def _result(record: Record) -> Result | None:
    result, ending = record.summary, record.cut_short
    if result is None or ending is None:
        return result
    notices = [Notice(code=ending, message=_ENDINGS[ending])] if ending in _ENDINGS else []
    stop_reason = "proved" if result.outcome in ("optimal", "infeasible") else "stopped"
    return result.model_copy(update={"stop_reason": stop_reason, "warnings": result.warnings + notices})


def _instant(milliseconds: int) -> datetime:
    return datetime.fromtimestamp(0, UTC) + timedelta(milliseconds=milliseconds)
