from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.dependencies import Body, Offload
from app.errors import documented
from app.responses import json_response
from app.tables import JobsImport, SetupsImport, TableOptions, offloaded

router = APIRouter(prefix="/imports", tags=["tables"], responses=documented(413, 422))

Options = Annotated[TableOptions, Query()]

_FILE_BODY = {
    "requestBody": {
        "description": "A CSV or XLSX file as it is saved. Its format is told from its content.",
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}


@router.post(
    "/jobs",
    operation_id="importJobs",
    summary="Read a table of jobs",
    response_model=JobsImport,
    openapi_extra=_FILE_BODY,
)
async def import_jobs(body: Body, options: Options, offload: Offload) -> Response:
    """One job to a row. All errors come at once, each with a pointer such as `/rows/4/Due date`."""
    return json_response(await offload.run(offloaded.import_jobs, body, options=options.model_dump()))


@router.post(
    "/setups",
    operation_id="importSetups",
    summary="Read a table of setups",
    response_model=SetupsImport,
    openapi_extra=_FILE_BODY,
)
async def import_setups(body: Body, options: Options, offload: Offload) -> Response:
    """A matrix, or rows of from, to and duration. The family `maintenance` stands for a stop."""
    return json_response(await offload.run(offloaded.import_setups, body, options=options.model_dump()))
