from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Header, Query, Request, Response

from app.dependencies import Body, Offload, Owner, SolveId, Store, require_schedule
from app.errors import documented
from app.models import Solve, SolveList
from app.offload.tasks import prepare_submission
from app.responses import json_response, page_response, solve_response, unpacked
from app.routes import json_body
from pitstop.schema import Schedule, SolveRequest
from workers.store import Status, StoreUnavailableError, Submission

router = APIRouter(prefix="/solves", tags=["solves"])

STOPPING_SECONDS = 2

Wait = Annotated[
    float,
    Query(ge=0, le=60, description="Hold the answer back this many seconds, or until done.", examples=[30]),
]
IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        max_length=255,
        description="Makes a retry safe: the same key and body give the same solve.",
        examples=["week-2-run-1"],
    ),
]
_LOCATION = {"Location": {"description": "The solve's URL.", "schema": {"type": "string"}}}


@router.post(
    "",
    operation_id="createSolve",
    summary="Start a solve",
    status_code=202,
    response_model=Solve,
    responses={
        200: {"model": Solve, "description": "Done within `wait`.", "headers": _LOCATION},
        202: {"description": "Accepted: the solve will end, whatever fails.", "headers": _LOCATION},
        **documented(409, 413, 422, 429),
    },
    openapi_extra=json_body(SolveRequest),
)
async def create_solve(
    request: Request,
    owner: Owner,
    body: Body,
    solves: Store,
    offload: Offload,
    wait: Wait = 0,
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Validates the request, stores it and queues it."""
    submission, packed = await offload.run(prepare_submission, body)
    record = await solves.submit(owner, Submission.model_validate_json(submission), packed, idempotency_key)
    request.state.solve_id = record.id
    if wait:
        with suppress(StoreUnavailableError):  # it is accepted all the same, and the caller needs its id
            record = await solves.wait(owner, record.id, wait)
    response = await solve_response(record, 200 if wait and record.done else 202)
    response.headers["Location"] = f"/v1/solves/{record.id}"
    return response


@router.get(
    "", operation_id="listSolves", summary="List solves", response_model=SolveList, responses=documented(422)
)
async def list_solves(
    owner: Owner,
    solves: Store,
    status: Annotated[Status | None, Query(description="Only these solves.", examples=["running"])] = None,
    limit: Annotated[int, Query(ge=1, le=1000, description="The most to return.", examples=[20])] = 50,
    cursor: Annotated[
        str | None,
        Query(pattern=r"^[0-9]{0,18}$", description="A page's `next_cursor`.", examples=["1799643600000000"]),
    ] = None,
) -> Response:
    """Newest first, without schedules."""
    return await page_response(*await solves.page(owner, status, cursor, limit))


@router.get(
    "/{id}",
    operation_id="getSolve",
    summary="Read a solve",
    response_model=Solve,
    responses=documented(404, 422),
)
async def get_solve(solve_id: SolveId, owner: Owner, solves: Store, wait: Wait = 0) -> Response:
    """Its result is the best so far, and has the schedule once the solve is done."""
    return await solve_response(await solves.wait(owner, solve_id, wait))


@router.get(
    "/{id}/schedule",
    operation_id="getSchedule",
    summary="Read the best schedule so far",
    response_model=Schedule,
    responses=documented(404, 409),
)
async def get_schedule(solve_id: SolveId, owner: Owner, solves: Store) -> Response:
    """It has passed the checker, even while the solve runs."""
    record = require_schedule(await solves.get_best(owner, solve_id))
    return json_response(await unpacked(record.schedule))


@router.get(
    "/{id}/request",
    operation_id="getRequest",
    summary="Read a solve's request",
    response_model=None,
    responses={200: {"content": json_body(SolveRequest)["requestBody"]["content"]}, **documented(404)},
)
async def get_request(solve_id: SolveId, owner: Owner, solves: Store) -> Response:
    """It can be posted again as it is."""
    return json_response(await unpacked(await solves.get_request(owner, solve_id)))


@router.post(
    "/{id}/stop",
    operation_id="stopSolve",
    summary="Stop a solve",
    response_model=Solve,
    responses=documented(404),
)
async def stop_solve(solve_id: SolveId, owner: Owner, solves: Store) -> Response:
    """Ends the search and keeps the best schedule. Harmless when the solve is done.

    The answer waits a moment for the worker, and so is usually `done`.
    """
    await solves.stop(owner, solve_id)
    return await solve_response(await solves.wait(owner, solve_id, STOPPING_SECONDS))


@router.delete(
    "/{id}", operation_id="deleteSolve", summary="Delete a solve", status_code=204, responses=documented(404)
)
async def delete_solve(solve_id: SolveId, owner: Owner, solves: Store) -> None:
    """Stops it, and erases its request and result."""
    await solves.delete(owner, solve_id)
