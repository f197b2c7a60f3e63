from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from app.dependencies import Offload, Scheduled
from app.errors import documented
from app.exports.offloaded import export_csv, export_gantt
from app.exports.spreadsheet import Separator

router = APIRouter(prefix="/solves/{id}", tags=["solves"], responses=documented(404, 409))


def _file(media_type: str, description: str) -> dict[int | str, dict[str, Any]]:
    content = {media_type: {"schema": {"type": "string", "format": "binary"}}}
    return {200: {"description": description, "content": content}}


@router.get(
    "/schedule.csv",
    operation_id="getScheduleCsv",
    summary="Get the schedule as CSV",
    response_class=Response,
    responses=_file("text/csv", "A row for each activity and each rejected job.") | documented(422),
)
async def get_schedule_csv(
    scheduled: Scheduled,
    offload: Offload,
    separator: Annotated[
        Separator, Query(description="`semicolon` also writes decimal commas.", examples=["semicolon"])
    ] = "comma",
) -> Response:
    """The best schedule so far, for a spreadsheet: UTF-8 with a byte-order mark, and no cell a formula."""
    table = await offload.run(export_csv, scheduled.request, scheduled.result, separator=separator)
    disposition = f'attachment; filename="schedule-{scheduled.id}.csv"'
    return Response(table, media_type="text/csv", headers={"Content-Disposition": disposition})


@router.get(
    "/gantt.svg",
    operation_id="getGanttChart",
    summary="Get the schedule as a Gantt chart",
    response_class=Response,
    responses=_file("image/svg+xml", "The chart."),
)
async def get_gantt_chart(scheduled: Scheduled, offload: Offload) -> Response:
    """The best schedule so far, wrapped so that its jobs stay readable, and laid out for A4 landscape."""
    chart = await offload.run(export_gantt, scheduled.request, scheduled.result)
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    return Response(chart, media_type="image/svg+xml", headers={"Content-Security-Policy": policy})
