"""What happens around every request."""

import logging
import time

from fastapi import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.errors import answer_error
from app.metrics import REQUEST_SECONDS

log = logging.getLogger(__name__)


class BlanksDropped:
    """`?status=` is absent, as an empty field of a body is: forms and URL templates send such blanks."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if query := scope.get("query_string"):
            filled = (pair for pair in query.split(b"&") if pair.partition(b"=")[1:] != (b"=", b""))
            scope = {**scope, "query_string": b"&".join(filled)}
        await self._app(scope, receive, send)


class Observed:
    """A log line, a measurement, and an answer even to our own faults."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        began, status = time.monotonic(), 0

        async def sending(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], (b"x-content-type-options", b"nosniff")]
            await send(message)

        try:
            await self._app(scope, receive, sending)
        except Exception as error:
            if status:
                raise
            await (await answer_error(Request(scope), error))(scope, receive, sending)
        finally:
            _record(scope, status, time.monotonic() - began)
        return None


def _record(scope: Scope, status: int, seconds: float) -> None:
    """Headers and the URL stay out of the log: a caller may have put a key in either."""
    operation = getattr(scope.get("route"), "operation_id", None) or "other"
    REQUEST_SECONDS.labels(operation, status).observe(seconds)
    about = {"operation": operation, "status": status, "seconds": round(seconds, 4)}
    if status not in (401, 404) and "id" in scope.get("path_params", ()):
        about["solve_id"] = scope["path_params"]["id"]
    about |= scope.get("state", {})
    routine = scope["method"] == "GET" and (status < 400 or operation == "getReadiness")
    log.log(logging.DEBUG if routine else logging.INFO, "request", extra=about)
