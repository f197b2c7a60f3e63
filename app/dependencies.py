"""What routes ask for. All are coroutines, as FastAPI would send a plain function to a thread."""

from collections.abc import AsyncIterator
from tempfile import SpooledTemporaryFile
from typing import IO, Annotated, NamedTuple

from fastapi import Depends, Path, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from app.auth import Keys
from app.errors import ApiError
from app.offload import OffloadPool
from app.responses import result_json, unpacked
from app.settings import Settings
from workers.store import Record, Solves

BODY_BYTES_IN_MEMORY = 2**20

_bearer = HTTPBearer(auto_error=False, scheme_name="apiKey", description="Needed if PITSTOP_API_KEYS is set.")


class Service(NamedTuple):
    """What lives as long as the API process."""

    settings: Settings
    keys: Keys
    solves: Solves
    offload: OffloadPool


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def authenticate(
    request: Request, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> str:
    return service_of(request).keys.owner(given.credentials if given else None)


async def _solves(request: Request) -> Solves:
    return service_of(request).solves


async def _offload(request: Request) -> OffloadPool:
    return service_of(request).offload


async def _body(request: Request) -> AsyncIterator[IO[bytes]]:
    """Whatever its Content-Type. A large body waits on disk, so that many at once cost little memory."""
    most = service_of(request).settings.max_body_bytes
    message = f"The body is larger than the limit max_body_bytes of {most:,}. Send a smaller one."
    if int(request.headers.get("content-length", 0)) > most:
        raise ApiError(413, "body_too_large", message)
    with SpooledTemporaryFile(BODY_BYTES_IN_MEMORY) as body:
        async for chunk in request.stream():
            if body.tell() + len(chunk) > most:
                raise ApiError(413, "body_too_large", message)
            body.write(chunk)
        yield body


Owner = Annotated[str, Depends(authenticate)]
Store = Annotated[Solves, Depends(_solves)]
Offload = Annotated[OffloadPool, Depends(_offload)]
Body = Annotated[IO[bytes], Depends(_body)]
SolveId = Annotated[
    str, Path(alias="id", description="The solve's id.", examples=["3f2a9c41d07b4e6f8a15c2d9e7b06431"])
]


def require_schedule(record: Record) -> Record:
    if not record.schedule:
        advice = "It ended without one." if record.done else "Ask again later."
        raise ApiError(409, "no_schedule", f"This solve has no schedule. {advice}")
    return record


class ScheduledSolve(NamedTuple):
    id: str
    request: bytes  # a SolveRequest as JSON
    result: bytes  # a Result as JSON, with the best schedule so far


async def _scheduled(solve_id: SolveId, owner: Owner, solves: Store) -> ScheduledSolve:
    record = require_schedule(await solves.get_best(owner, solve_id, with_request=True))
    return ScheduledSolve(record.id, await unpacked(record.request), await result_json(record))


Scheduled = Annotated[ScheduledSolve, Depends(_scheduled)]
