from fastapi import APIRouter, Response

from app.dependencies import Body, Offload
from app.errors import documented
from app.models import MethodList
from app.offload.tasks import judge_request
from app.responses import json_response
from app.routes import json_body
from pitstop.registry import methods
from pitstop.schema import CheckReport, CheckRequest

router = APIRouter(tags=["engine"])


@router.post(
    "/check",
    operation_id="checkSchedule",
    summary="Check a schedule",
    response_model=CheckReport,
    responses=documented(413, 422),
    openapi_extra=json_body(CheckRequest),
)
async def check_schedule(body: Body, offload: Offload) -> Response:
    """Judges a schedule by the rules and recomputes its objective. With none, validates the problem alone."""
    return json_response(await offload.run(judge_request, body))


@router.get("/methods", operation_id="listMethods", summary="List the methods")
async def list_methods() -> MethodList:
    """The values of `options.method`, with the problems that each fits and its parameters."""
    return MethodList(items=methods())
