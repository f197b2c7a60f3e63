"""`pitstop serve` and `pitstop worker`: which processes run, and in what order they start."""

import ipaddress
import logging
import os
import secrets
import socket
from collections.abc import Callable
from contextlib import ExitStack
from http.client import HTTPConnection, HTTPException

from app.settings import Settings
from pitstop.cores import usable_cores
from workers.embedded import embedded_valkey
from workers.logs import configure_logs
from workers.processes import python_module
from workers.settings import WorkerSettings
from workers.store import StoreUnavailableError, connect
from workers.store.suitability import UnsuitableRedisError, shortcomings
from workers.supervisor import Child, StartupError, Supervisor

log = logging.getLogger(__name__)


def run_service(settings: Settings, announce: Callable[[str], None]) -> None:
    """Returns after SIGINT or SIGTERM, once every child has ended."""
    configure_logs("serve", settings.log_level)
    with ExitStack() as stack:
        embedded = None
        if settings.redis_url is None:
            embedded = stack.enter_context(embedded_valkey(settings.data_dir, settings.redis_memory_mb))
            settings = settings.model_copy(update={"redis_url": embedded.url})
        listener = stack.enter_context(_listen(settings))
        supervisor = stack.enter_context(Supervisor())
        if embedded:
            supervisor.start(embedded.child)
        else:
            _inspect_redis(settings)
        # With its own Redis no other `serve` can share a seat, so seats can outlast this process too.
        workers = _workers(settings, "local" if embedded else _unique_seat())
        command = python_module("app", str(listener.fileno()))
        supervisor.start(Child("api", command, _environment(settings), [listener.fileno()]), *workers)
        host, port = _reachable_address(listener)
        if supervisor.started(lambda: _answers(host, port, "/readyz" if workers else "/healthz")):
            announce(f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}")
        supervisor.watch()


def run_worker(settings: WorkerSettings) -> None:
    from workers.worker import SolveWorker  # the engine, which `serve` itself has no use for

    configure_logs("worker", settings.log_level)
    _inspect_redis(settings)
    SolveWorker(settings, seat=_unique_seat()).run()


def _unique_seat() -> str:
    return f"{socket.gethostname()}-{secrets.token_hex(4)}"


def _inspect_redis(settings: WorkerSettings) -> None:
    """One that does not answer is no reason not to start: it may be starting too."""
    assert settings.redis_url is not None
    try:
        with connect(settings.redis_url) as redis:
            for shortcoming in shortcomings(redis):
                log.warning(shortcoming)
    except UnsuitableRedisError as error:
        raise StartupError(str(error)) from error
    except StoreUnavailableError as error:
        log.warning("waiting for Redis", extra={"cause": str(error)})


def _listen(settings: Settings) -> socket.socket:
    """The socket outlives the API process, so callers wait for its restart instead of being refused."""
    try:
        found = socket.getaddrinfo(settings.host, settings.port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        listener = socket.create_server(address, family=family, backlog=2048)
    except (OSError, UnicodeError) as error:
        cause = os.strerror(error.errno) if type(error) is OSError and error.errno else error
        message = f"Cannot listen on {settings.host}:{settings.port}: {cause}. Give another --host or --port."
        raise StartupError(message) from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    if not settings.keys and not ipaddress.ip_address(address[0]).is_loopback:
        log.warning(
            f"Listening on {settings.host} with no API key: whoever reaches it can read and delete every "
            "solve. Set PITSTOP_API_KEYS."
        )
    return listener


def _reachable_address(listener: socket.socket) -> tuple[str, int]:
    host, port, *_ = listener.getsockname()
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host), port


def _answers(host: str, port: int, path: str) -> bool:
    connection = HTTPConnection(host, port, timeout=0.5)
    try:
        connection.request("GET", path)
        return connection.getresponse().status == 200
    except (OSError, HTTPException):
        return False
    finally:
        connection.close()


def _workers(settings: Settings, name: str) -> list[Child]:
    cores = usable_cores()
    # Two cores each let search and proof run side by side.
    count = max(1, cores // 2) if settings.workers is None else settings.workers
    threads = settings.threads or max(1, cores // max(1, count))
    environment = _environment(settings) | {"PITSTOP_THREADS": str(threads)}
    environment.pop("PITSTOP_API_KEYS", None)
    return [Child("worker", python_module("workers", f"{name}-{seat}"), environment) for seat in range(count)]


def _environment(settings: Settings) -> dict[str, str]:
    """Children read their settings from it, which keeps passwords off command lines."""
    return {**os.environ, "PITSTOP_REDIS_URL": str(settings.redis_url)}
