"""The API process as `pitstop serve` starts it. The argument is the descriptor of the listening socket."""

import socket
import sys

import uvicorn

from app.api import create_app
from app.settings import Settings
from workers.logs import configure_logs
from workers.processes import exit_when_orphaned


class Server(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Answers those who wait with the solve as it is, rather than cutting them off."""
        await self.config.app.state.service.solves.endings.close()  # type: ignore[union-attr]
        await super().shutdown(sockets)


if __name__ == "__main__":
    exit_when_orphaned()
    settings = Settings()
    configure_logs("api", settings.log_level)
    config = uvicorn.Config(
        create_app(settings),
        log_config=None,
        access_log=False,
        server_header=False,
        lifespan="on",
        timeout_keep_alive=75,  # longer than that of common proxies and clients, which then close first
        timeout_graceful_shutdown=5,
    )
    Server(config).run([socket.socket(fileno=int(sys.argv[1]))])
