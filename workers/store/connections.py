"""Redis clients that fail quickly, and one error for every way in which Redis can refuse."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import redis
import redis.asyncio
import redis.asyncio.retry
import redis.retry
from redis.backoff import NoBackoff

TIMEOUT_SECONDS = 5

_OPTIONS: dict[str, Any] = {
    "socket_timeout": TIMEOUT_SECONDS,
    "socket_connect_timeout": 2,
    # These two spare each work horse a handshake.
    "protocol": 2,
    "driver_info": None,
}


class StoreUnavailableError(Exception):
    """Redis is down, loading, full or read-only. Trying again later is safe."""


@contextmanager
def reaching_redis() -> Iterator[None]:
    try:
        yield
    except (redis.RedisError, OSError) as error:
        raise StoreUnavailableError(str(error)) from error


def connect(url: str) -> redis.Redis:
    # One retry replaces a connection that a restart broke. Every step of the store is safe to repeat.
    retry = redis.retry.Retry(NoBackoff(), 1, (redis.ConnectionError,))
    return redis.Redis.from_url(url, retry=retry, **_OPTIONS)


def connect_async(url: str) -> redis.asyncio.Redis:
    retry = redis.asyncio.retry.Retry(NoBackoff(), 1, (redis.ConnectionError,))
    pool = redis.asyncio.BlockingConnectionPool.from_url(
        url, max_connections=32, timeout=TIMEOUT_SECONDS, retry=retry, **_OPTIONS
    )
    return redis.asyncio.Redis.from_pool(pool)
