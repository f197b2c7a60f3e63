"""The line between a worker and the work horse that it forks for one attempt."""

import os
import select
import signal
import socket
import threading
from contextlib import suppress
from dataclasses import dataclass, field

from workers.store import Attempts

STOP = b"s"  # end the search, and make its result final
HAND_BACK = b"h"  # end the search, and store its result for the next attempt
SEARCHED = b"d"  # from the horse: from now on it only waits for Redis


@dataclass
class Assignment:
    """The horse's end of the line, and all else that it needs for its attempt."""

    store: Attempts
    line: socket.socket
    threads: int
    began_ns: int  # as if earlier attempts had run just before this one
    time_limit: float  # from then
    stop: threading.Event = field(default_factory=threading.Event)
    handing_back: bool = False

    def listen(self) -> None:
        threading.Thread(target=self._obey, daemon=True).start()

    def report_searched(self) -> None:
        self.line.send(SEARCHED)

    def _obey(self) -> None:
        with suppress(OSError):
            while order := self.line.recv(1):
                self.handing_back = order == HAND_BACK
                self.stop.set()
        os.killpg(os.getpid(), signal.SIGKILL)  # the worker is dead


class Horse:
    """The worker's end of the line."""

    def __init__(self, pid: int, line: socket.socket) -> None:
        self.pid = pid
        self.searching = True
        self.status: int | None = None
        self._line = line
        self._ordered = False

    def order(self, order: bytes) -> None:
        """The first order stands."""
        if not self._ordered:
            self._ordered = True
            with suppress(OSError):
                self._line.send(order)

    def wait(self, seconds: float, *bells: socket.socket) -> bool:
        """Returns early if a bell rings or the horse ends, and says whether it still runs."""
        ready, _, _ = select.select([self._line, *bells], [], [], seconds)
        if self._line in ready:
            try:
                self.searching = self._line.recv(1) != SEARCHED
            except OSError:
                return False
            if self.searching:  # the line is closed
                return False
        # A frozen horse counts as dead. Its line may also outlive it, in a child of its own.
        pid, status = os.waitpid(self.pid, os.WNOHANG | os.WUNTRACED)
        if pid and not os.WIFSTOPPED(status):
            self.status = status
        return not pid

    def end(self) -> int:
        """Kills what is left of the horse and its children, and returns its exit code."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)
        if self.status is None:
            _, self.status = os.waitpid(self.pid, 0)
        self._line.close()
        return os.waitstatus_to_exitcode(self.status)
