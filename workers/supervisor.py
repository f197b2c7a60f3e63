"""Keeps child processes running, and ends them in order."""

import logging
import signal
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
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
    log_file: Path | None = None  # if it does not log to standard error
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

    def restart_when_due(self) -> None:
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
        self._stopping = False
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

    def started(self, is_ready: Callable[[], bool]) -> bool:
        """Waits until all is ready, or a signal comes. A child that fails by itself before then is fatal."""
        while not self._stopping and not is_ready():
            time.sleep(TICK_SECONDS)
            for child in chain(*self._tiers):
                if (child.process.poll() or 0) > 0:
                    where = child.log_file or "its output above"
                    raise StartupError(f"The {child.role} process did not start. See {where}.")
                if child.process.returncode is not None:
                    child.restart_when_due()
        return not self._stopping

    def watch(self) -> None:
        """Restarts children until a signal comes."""
        while not self._stopping:
            for child in chain(*self._tiers):
                if child.process.poll() is not None:
                    child.restart_when_due()
            time.sleep(TICK_SECONDS)

    def _ask_to_stop(self, *_: object) -> None:
        self._stopping = True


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
