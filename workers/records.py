"""What goes into the store, and what comes out."""

import zlib
from typing import Literal

from pydantic import BaseModel, Json
from pydantic_core import from_json

from pitstop.schema import Notice, Result, SolveRequest

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
CutShort = Literal["stopped", "worker_lost", "out_of_memory", "internal_error"]


def pack(document: bytes) -> bytes:
    """Requests and schedules stay in memory for days, and shrink several times over."""
    return zlib.compress(document, 1)


def unpack(packed: bytes) -> bytes:
    return zlib.decompress(packed)


def parse_request(document: bytes) -> SolveRequest:
    """One that was validated before it was stored.

    `model_validate_json` takes twice the time and memory: it builds a tree of its own, and then the plain
    data that the models' validators ask for.
    """
    return SolveRequest.model_validate(from_json(document))


class Submission(BaseModel):
    """What is kept beside a validated request."""

    name: str | None
    fingerprint: str
    time_limit: float
    warnings: str  # as JSON
    limits: str  # as JSON: those it was accepted under, which a worker's own must not undo


class Record(BaseModel):
    """A solve as it is stored. Times are milliseconds since the epoch."""

    id: str
    name: str | None = None
    status: Status
    created_at: int
    started_at: int | None = None
    finished_at: int | None = None
    expires_at: int | None = None
    warnings: Json[list[Notice]]
    summary: Json[Result] | None = None  # the result without its schedule
    cut_short: CutShort | None = None  # why it ended, if its search did not
    # Packed, and empty unless asked for.
    schedule: bytes = b""
    request: bytes = b""

    @property
    def done(self) -> bool:
        return self.status not in ("queued", "running")
