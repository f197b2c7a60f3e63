"""Keeps child processes running, and ends them in order."""

import logging
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from workers.processes import tied_to_this_process

log = logging.getLogger(__name__)

TICK_SECONDS = 0.05
GRACE_SECONDS = 8
STEADY_SECONDS = 5  # a child that ends sooner is failing to start, and is restarted ever more slowly
LONGEST_PAUSE_SECONDS = 4


class StartupError(Exception):
    """The service cannot start. The message is for whoever started it."""


@dataclass
class Child:
    role: str
    command: Sequence[str]
    environment: Mapping[str, str] | None = None
    descriptors: Sequence[int] = ()
    process: subprocess.Popen[bytes] = field(init=False)
    _started_at: float = 0
    _restart_at: float | None = None
    _pause: float = 0

    def start(self) -> None:
        self.process = subprocess.Popen(
            self.command,
            env=self.environment,
            pass_fds=self.descriptors,
            stdin=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C reaches only the supervisor, which knows the order
            preexec_fn=tied_to_this_process(),
        )
        self._started_at, self._restart_at = time.monotonic(), None
        log.info("child started", extra={"child": self.role, "child_pid": self.process.pid})

    def restart_if_dead(self) -> None:
        if self.process.poll() is None:
            return
        now = time.monotonic()
        if self._restart_at is None:
            about = {"child": self.role, "child_pid": self.process.pid, "exit_code": self.process.returncode}
            log.warning("child ended", extra=about)
            steady = now - self._started_at > STEADY_SECONDS
            self._pause = 0 if steady else min(2 * self._pause + TICK_SECONDS, LONGEST_PAUSE_SECONDS)
            self._restart_at = now + self._pause
        if now >= self._restart_at:
            self.start()


class Supervisor:
    """Children come in tiers, and a tier outlives the later ones, which depend on it."""

    def __init__(self) -> None:
        self.stopping = False
        self._tiers: list[Sequence[Child]] = []

    def __enter__(self) -> Self:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, self._ask_to_stop)
        return self

    def __exit__(self, *_: object) -> None:
        for tier in reversed(self._tiers):
            _end([child.process for child in tier])

    def start(self, *tier: Child) -> None:
        for child in tier:
            child.start()
        self._tiers.append(tier)

    def tick(self) -> None:
        time.sleep(TICK_SECONDS)
        for tier in self._tiers:
            for child in tier:
                if not self.stopping:
                    child.restart_if_dead()

    def _ask_to_stop(self, *_: object) -> None:
        self.stopping = True


def _end(processes: Sequence[subprocess.Popen[bytes]]) -> None:
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for process in processes:
        try:
            process.wait(max(0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
