from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse

from app.dependencies import Offload, Store
from app.errors import ApiError, documented
from app.metrics import exposition
from app.models import Health
from workers.store import StoreUnavailableError

router = APIRouter(tags=["operations"])


@router.head("/healthz", include_in_schema=False)  # load balancers often probe with HEAD
@router.get("/healthz", operation_id="getHealth", summary="Liveness")
async def get_health() -> Health:
    """The API process answers."""
    return Health(ok=True)


@router.head("/readyz", include_in_schema=False)
@router.get("/readyz", operation_id="getReadiness", summary="Readiness", responses=documented(503))
async def get_readiness(solves: Store, offload: Offload) -> Health:
    """Redis answers and a worker is up."""
    await offload.started()
    if not (await solves.statistics()).workers:
        raise ApiError(503, "no_worker", "No worker is up. Solves are accepted, and wait for one.")
    return Health(ok=True)


@router.get("/metrics", operation_id="getMetrics", summary="Metrics", response_class=PlainTextResponse)
async def get_metrics(solves: Store) -> Response:
    """In Prometheus's text format."""
    try:
        statistics = await solves.statistics()
    except StoreUnavailableError:
        statistics = None
    return exposition(statistics)
