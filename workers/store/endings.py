"""One subscription that wakes every request waiting for a solve to end."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from redis.asyncio import Redis

from workers.store.connections import TIMEOUT_SECONDS, StoreUnavailableError, reaching_redis
from workers.store.scripts import DONE_CHANNEL

RECONNECT_SECONDS = 0.25


class Endings:
    def __init__(self, redis: Redis) -> None:
        self.closed = False
        self._redis = redis
        self._watchers: dict[str, set[asyncio.Event]] = {}
        self._listener = asyncio.create_task(self._listen())

    @contextmanager
    def watch(self, solve_id: str) -> Iterator[asyncio.Event]:
        """An event that is set whenever the solve may have ended."""
        news = asyncio.Event()
        watchers = self._watchers.setdefault(solve_id, set())
        watchers.add(news)
        try:
            yield news
        finally:
            watchers.remove(news)
            if not watchers:
                del self._watchers[solve_id]

    async def close(self) -> None:
        """Ends every wait, now and from now on."""
        self.closed = True
        self._wake(*self._watchers)
        self._listener.cancel()
        await asyncio.wait([self._listener])

    def _wake(self, *solve_ids: str) -> None:
        for solve_id in solve_ids:
            for news in self._watchers.get(solve_id, ()):
                news.set()

    async def _listen(self) -> None:
        while not self.closed:
            with suppress(StoreUnavailableError), reaching_redis():
                await self._relay()
            self._wake(*self._watchers)
            await asyncio.sleep(RECONNECT_SECONDS)

    async def _relay(self) -> None:
        """Returns if Redis falls silent, as it does when a network drops the connection unannounced."""
        async with self._redis.pubsub() as channel:
            await channel.subscribe(DONE_CHANNEL)
            pinged = False
            while not self.closed:
                message = await channel.get_message(timeout=TIMEOUT_SECONDS)
                if message is None and pinged:
                    return
                pinged = message is None
                if message is None:
                    await channel.ping()
                elif message["type"] == "message":
                    self._wake(message["data"].decode())
                elif message["type"] == "subscribe":  # endings before this moment went unheard
                    self._wake(*self._watchers)
