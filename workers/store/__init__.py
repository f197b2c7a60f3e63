"""The solve store: the only code that knows Redis keys.

A solve's record is the truth, and its RQ job is only a ticket to it. Both are written in one Lua script, and
every later write names its attempt, so that a stale worker changes nothing.
"""

from workers.records import CutShort, Record, Status, Submission, pack, unpack
from workers.store.attempts import Attempt, Attempts, Cause, Claim, Inputs
from workers.store.connections import StoreUnavailableError, connect
from workers.store.solves import (
    IdempotencyConflictError,
    NewerFormatError,
    NoSuchSolveError,
    QueueFullError,
    Solves,
    Statistics,
)
from workers.store.tickets import solve_queue

__all__ = [
    "Attempt",
    "Attempts",
    "Cause",
    "Claim",
    "CutShort",
    "IdempotencyConflictError",
    "Inputs",
    "NewerFormatError",
    "NoSuchSolveError",
    "QueueFullError",
    "Record",
    "Solves",
    "Statistics",
    "Status",
    "StoreUnavailableError",
    "Submission",
    "connect",
    "pack",
    "solve_queue",
    "unpack",
]
