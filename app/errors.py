"""Every error as `application/problem+json`."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import Match

from app.models import ErrorItem, ProblemDetails
from app.offload import OffloadInterruptedError
from pitstop.errors import Fault, InvalidRequestError, TooLargeError
from workers import store

log = logging.getLogger(__name__)

PROBLEM_JSON = "application/problem+json"
RETRY_AFTER_SECONDS = {429: 5, 503: 2}

# Each status's title, and what it means here.
_STATUSES = {
    400: ("Bad Request", "The body was cut off."),
    401: ("Unauthorized", "The service needs an API key, and none that it knows was sent."),
    404: ("Not Found", "There is no such solve, or it is another key's."),
    405: ("Method Not Allowed", "The route does not take this method."),
    409: ("Conflict", "The solve has no schedule, or the idempotency key was used with another body."),
    413: ("Content Too Large", "The request is past a limit, which the message names."),
    422: ("Unprocessable Content", "The request is wrong; `errors` says where, and what to change."),
    429: ("Too Many Requests", "The queue is full. Try again after `Retry-After` seconds."),
    500: ("Internal Server Error", "A fault of Pitstop."),
    503: ("Service Unavailable", "The service cannot answer now. Try again after `Retry-After` seconds."),
}


class ApiError(Exception):
    def __init__(self, status: int, code: str, message: str, headers: Mapping[str, str] | None = None):
        super().__init__(message)
        self.status = status
        self.code = code
        self.headers = dict(headers or {})


_PLAIN_ERRORS: dict[type[Exception], tuple[int, str, str]] = {
    ClientDisconnect: (400, "incomplete_body", "The connection closed before the body was complete."),
    store.NoSuchSolveError: (
        404,
        "not_found",
        "There is no such solve. It may have expired or been deleted.",
    ),
    store.IdempotencyConflictError: (
        409,
        "idempotency_conflict",
        "This Idempotency-Key was used with another body. Send that body, or use a new key.",
    ),
    store.QueueFullError: (
        429,
        "queue_full",
        "As many solves are waiting as the limit max_queued allows. Try again shortly.",
    ),
    store.StoreUnavailableError: (503, "store_unavailable", "Redis is down or full. Try again shortly."),
    store.NewerFormatError: (
        503,
        "newer_format",
        "A later version of Pitstop stored this solve. Ask that one.",
    ),
    OffloadInterruptedError: (503, "interrupted", "The process reading this request died. Send it again."),
}


def problem_details(status: int, code: str, faults: Sequence[Fault]) -> ProblemDetails:
    return ProblemDetails(
        type="about:blank",
        title=_STATUSES[status][0],
        status=status,
        code=code,
        detail=faults[0].message,
        errors=[ErrorItem(pointer=pointer, message=message) for pointer, message in faults],
    )


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """A route's `responses`, for the errors that it can answer with."""
    retry_after = {"description": "Seconds to wait.", "schema": {"type": "integer"}}
    return {
        status: {
            "description": _STATUSES[status][1],
            "content": {PROBLEM_JSON: {"schema": {"$ref": "#/components/schemas/ProblemDetails"}}},
            **({"headers": {"Retry-After": retry_after}} if status in RETRY_AFTER_SECONDS else {}),
        }
        for status in statuses
    }


def handle_errors(app: FastAPI) -> None:
    for kind in (ApiError, InvalidRequestError, RequestValidationError, HTTPException, *_PLAIN_ERRORS):
        app.add_exception_handler(kind, answer_error)


async def answer_error(request: Request, error: Exception) -> Response:
    if isinstance(error, InvalidRequestError):
        return _response(413 if isinstance(error, TooLargeError) else 422, error.code, error.errors)
    if isinstance(error, RequestValidationError):
        return _response(422, "invalid_parameter", [_parameter_fault(fault) for fault in error.errors()])
    if isinstance(error, store.StoreUnavailableError):
        request.state.cause = str(error)  # for the log
    plain = _as_api_error(request, error)
    return _response(plain.status, plain.code, [Fault("", str(plain))], plain.headers)


def _as_api_error(request: Request, error: Exception) -> ApiError:
    if isinstance(error, ApiError):
        return error
    if type(error) in _PLAIN_ERRORS:
        return ApiError(*_PLAIN_ERRORS[type(error)])
    if isinstance(error, HTTPException) and error.status_code == 405:
        allowed = _allowed_methods(request)
        return ApiError(405, "method_not_allowed", f"This route takes {allowed}.", {"Allow": allowed})
    if isinstance(error, HTTPException):
        return ApiError(404, "not_found", "There is no such route. /docs lists them.")
    log.error("request failed", exc_info=error)
    return ApiError(500, "internal_error", "Pitstop failed on this request. Its log has the cause.")


def _allowed_methods(request: Request) -> str:
    """Starlette names only those of the first route with this path."""
    return ", ".join(
        method
        for method in ("GET", "POST", "DELETE")
        if any(
            route.matches({**request.scope, "method": method})[0] is Match.FULL
            for route in request.app.routes
        )
    )


def _parameter_fault(fault: Mapping[str, Any]) -> Fault:
    place, name, *_ = fault["loc"]
    if fault["type"] == "extra_forbidden":
        return Fault("", f"This route has no {place} parameter `{name}`. /docs lists those that it has.")
    advice = "Send the `next_cursor` of the page before" if name == "cursor" else fault["msg"]
    return Fault("", f"The {place} parameter `{name}` is wrong. {advice}.")


def _response(
    status: int, code: str, faults: Sequence[Fault], headers: Mapping[str, str] | None = None
) -> Response:
    retry = {"Retry-After": str(RETRY_AFTER_SECONDS[status])} if status in RETRY_AFTER_SECONDS else {}
    body = problem_details(status, code, faults).model_dump_json()
    return Response(body, status, {**retry, **(headers or {})}, PROBLEM_JSON)
