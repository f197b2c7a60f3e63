"""The commands that run the service."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from app.cli.options import given
from app.cli.terminal import BAD_INPUT, tell

RedisUrl = Annotated[
    str | None, typer.Option(metavar="URL", help="The Redis to use, such as redis://host:6379/0.")
]


def serve(
    host: Annotated[str | None, typer.Option(help="The address to listen on. Default: 127.0.0.1.")] = None,
    port: Annotated[int | None, typer.Option(help="The port; 0 takes a free one. Default: 8000.")] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="0 runs the API alone. Default: one for every two cores.")
    ] = None,
    data_dir: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where its own Redis keeps solves. Default: .pitstop.")
    ] = None,
    redis_url: RedisUrl = None,
) -> None:
    """Run the API, its workers and, unless given one, a Redis.

    Every setting is also a PITSTOP_* variable.
    """
    from app.serving import run_service
    from app.settings import Settings

    flags = given(host=host, port=port, workers=workers, data_dir=data_dir, redis_url=redis_url)
    with _refusing_plainly():
        run_service(Settings(**flags), _announce)


def worker(redis_url: RedisUrl = None) -> None:
    """Run one worker, on any host that reaches the service's Redis."""
    from app.serving import run_worker
    from workers.settings import WorkerSettings

    with _refusing_plainly():
        settings = WorkerSettings(**given(redis_url=redis_url))
        if settings.redis_url is None:
            _refuse("A worker needs the service's Redis. Give --redis-url or set PITSTOP_REDIS_URL.")
        run_worker(settings)


def _announce(url: str) -> None:
    print(f"Pitstop is ready at {url} (API docs: {url}/docs). Ctrl-C stops it.", flush=True)


@contextmanager
def _refusing_plainly() -> Iterator[None]:
    from pydantic import ValidationError

    from workers.supervisor import StartupError

    try:
        yield
    except ValidationError as error:
        fault = error.errors()[0]
        name, cause = str(fault["loc"][0]), fault["msg"].removeprefix("Value error, ")
        _refuse(f"The setting {name} (PITSTOP_{name.upper()}) is wrong: {cause}.")
    except StartupError as error:
        _refuse(str(error))


def _refuse(message: str) -> NoReturn:
    tell(f"error: {message}")
    raise typer.Exit(BAD_INPUT)
