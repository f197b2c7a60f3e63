"""Puts the HTTP API together."""

from collections.abc import AsyncIterator
from contextlib import aclosing, asynccontextmanager
from functools import cache, partial

from fastapi import APIRouter, Depends, FastAPI
from fastapi_offline import FastAPIOffline

from app.auth import Keys
from app.dependencies import Service, authenticate
from app.errors import documented, handle_errors
from app.middleware import BlanksDropped, Observed
from app.offload import OffloadPool
from app.routes import engine, exports, imports, operations, page, solves
from app.settings import Settings
from app.spec import describe
from workers.store import Solves

V1_ROUTERS: list[APIRouter] = [solves.router, exports.router, imports.router, engine.router]
OPEN_ROUTERS: list[APIRouter] = [operations.router, page.router]


@asynccontextmanager
async def _running(settings: Settings, app: FastAPI) -> AsyncIterator[None]:
    assert settings.redis_url is not None
    async with (
        aclosing(OffloadPool(settings)) as offload,
        aclosing(Solves(settings.redis_url, settings.max_queued, settings.retention_seconds)) as store,
    ):
        app.state.service = Service(settings, Keys(settings.keys), store, offload)
        yield


def create_app(settings: Settings) -> FastAPI:
    app = FastAPIOffline(
        title="Pitstop",
        redoc_url=None,
        redirect_slashes=False,
        lifespan=partial(_running, settings),
        swagger_ui_parameters={"validatorUrl": None},  # the default calls a public host
    )
    for router in V1_ROUTERS:
        app.include_router(
            router, prefix="/v1", dependencies=[Depends(authenticate)], responses=documented(401, 503)
        )
    for router in OPEN_ROUTERS:
        app.include_router(router)
    handle_errors(app)
    app.add_middleware(Observed)
    app.add_middleware(BlanksDropped)
    app.openapi = cache(partial(describe, app))  # type: ignore[method-assign]
    return app
