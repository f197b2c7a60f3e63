"""The store as the API uses it."""

import asyncio
import hashlib
import json
import secrets
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from workers.records import Record, Status, Submission
from workers.store.connections import connect_async, reaching_redis
from workers.store.endings import Endings
from workers.store.scripts import GROWS, READS, TIDIES, scripts
from workers.store.tickets import ticket


class NoSuchSolveError(LookupError):
    """It never was, has expired, was deleted, or is another owner's."""


class NewerFormatError(Exception):
    """A later version wrote the record."""


class IdempotencyConflictError(Exception):
    """The key was used with another request."""


class QueueFullError(Exception):
    """As many solves wait as are allowed to."""


class Statistics(NamedTuple):
    queued: int
    running: int
    workers: int
    totals: dict[str, float]  # "name" or "name:label"; a histogram's labels are its bounds and "sum"


_REFUSALS = {
    b"missing": NoSuchSolveError,
    b"newer": NewerFormatError,
    b"conflict": IdempotencyConflictError,
    b"full": QueueFullError,
}
_STEPS = {
    "submit": GROWS,
    "read": READS,
    "stop": TIDIES,
    "delete": TIDIES,
    "page": TIDIES,
    "statistics": READS,
}


def _record(view: bytes, schedule: bytes = b"", request: bytes = b"") -> Record:
    record = Record.model_validate_json(view)
    record.schedule, record.request = schedule, request
    return record


class Solves:
    """Every method raises StoreUnavailableError while Redis cannot serve it."""

    def __init__(self, url: str, max_queued: int, retention_seconds: float) -> None:
        self._redis = connect_async(url)
        self._max_queued = max_queued
        self._retention = round(retention_seconds * 1000)
        sources = scripts("solves.lua", _STEPS)
        self._scripts = {step: self._redis.register_script(source) for step, source in sources.items()}
        self.endings = Endings(self._redis)

    async def aclose(self) -> None:
        await self.endings.close()
        await self._redis.aclose()

    async def submit(
        self, owner: str, submission: Submission, request: bytes, idempotency_key: str | None
    ) -> Record:
        """Stores and enqueues the packed request, or returns the solve that the key already names."""
        solve_id = secrets.token_hex(16)
        key = hashlib.sha256(idempotency_key.encode()).hexdigest() if idempotency_key else ""
        given = json.dumps({**submission.model_dump(exclude_none=True), "retention": self._retention})
        arguments = owner, solve_id, key, self._max_queued, given, request, *ticket(solve_id, 1)
        return _record(*await self._run("submit", *arguments))

    async def get_best(self, owner: str, solve_id: str, *, with_request: bool = False) -> Record:
        """The record with its best schedule so far."""
        blobs = ("schedule", "request") if with_request else ("schedule",)
        return _record(*await self._run("read", owner, solve_id, *blobs))

    async def get_request(self, owner: str, solve_id: str) -> bytes:
        _, request = await self._run("read", owner, solve_id, "request")
        return bytes(request)

    async def wait(self, owner: str, solve_id: str, seconds: float) -> Record:
        """The record, with its schedule once it is done. Holds back for up to `seconds` until it is."""
        deadline = asyncio.get_running_loop().time() + seconds
        with self.endings.watch(solve_id) as news:
            while True:
                news.clear()
                record = _record(*await self._run("read", owner, solve_id, "final_schedule"))
                if record.done or self.endings.closed or asyncio.get_running_loop().time() >= deadline:
                    return record
                with suppress(TimeoutError):
                    async with asyncio.timeout_at(deadline):
                        await news.wait()

    async def stop(self, owner: str, solve_id: str) -> None:
        await self._run("stop", owner, solve_id)

    async def delete(self, owner: str, solve_id: str) -> None:
        await self._run("delete", owner, solve_id)

    async def page(
        self, owner: str, status: Status | None, cursor: str | None, limit: int
    ) -> tuple[Iterator[Record], str | None]:
        """Records, newest first, and the cursor of the next page."""
        following, *views = await self._run("page", owner, status or "all", cursor or "+inf", limit)
        return map(_record, views), str(int(float(following))) if following else None

    async def statistics(self) -> Statistics:
        queued, running, workers, totals = await self._run("statistics")
        counts = {name: float(total) for name, total in json.loads(totals).items()}
        return Statistics(queued, running, workers, counts)

    async def _run(self, step: str, *arguments: Any) -> list[Any]:
        with reaching_redis():
            verdict, *answer = await self._scripts[step](args=arguments)
        if verdict in _REFUSALS:
            raise _REFUSALS[verdict]
        return list(answer)
