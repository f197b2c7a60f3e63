"""The two ways to a child: a fresh interpreter, or a fork that was made while that was safe."""

import gc
import os
import select
import signal
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from pitstop.isolation.child import serve

# Where a child finds its connection: behind the three standard streams.
DESCRIPTOR = 3


@dataclass(frozen=True)
class Process:
    """A child that waits for its order. It leads a process group, which Ctrl-C does not reach."""

    pid: int
    connection: socket.socket

    def send_signal(self, number: signal.Signals) -> None:
        with suppress(ProcessLookupError):
            os.kill(self.pid, number)

    def resident_bytes(self) -> int:
        try:
            return int(Path(f"/proc/{self.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        except OSError:
            return 0

    def wait(self) -> int | None:
        """Its exit code; None in a program that leaves its children to the system."""
        try:
            return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        except ChildProcessError:
            return None

    def discard(self) -> None:
        self.send_signal(signal.SIGKILL)
        self.connection.close()
        self.wait()


_standing_by: list[Process] = []


def new_process() -> Process:
    """The one on standby, or else a fresh one."""
    while _standing_by:
        waiting = _standing_by.pop()
        # It says nothing before its order, so only its end can be there to read.
        if not select.select([waiting.connection], [], [], 0)[0]:
            return waiting
        waiting.discard()
    return _spawn()


@contextmanager
def standby() -> Iterator[None]:
    """Spares the next isolated task the third of a second that an interpreter takes to load.

    A fork of a process with threads may hang, so it does nothing unless Linux shows that there are none. Nor
    does it if NumPy would start some in the child, or if a standard stream is closed.
    Enter it once the engine is imported, but not with much else in memory, as the fork holds on to that.
    """
    with suppress(OSError):
        for stream in range(DESCRIPTOR):
            os.fstat(stream)
        if len(_own("task")) == 1 and os.environ.get("OPENBLAS_NUM_THREADS") == "1":
            _standing_by.append(_fork())
    try:
        yield
    finally:
        while _standing_by:
            _standing_by.pop().discard()


def _spawn() -> Process:
    command = [sys.executable, "-P", "-m", "pitstop.isolation", str(DESCRIPTOR)]
    environment = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    with _connection() as (ours, theirs):
        streams = [
            (os.POSIX_SPAWN_DUP2, theirs.fileno(), DESCRIPTOR),
            *((os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_RDWR, 0) for stream in (0, 1)),
        ]
        pid = os.posix_spawn(
            sys.executable, command, os.environ | environment, file_actions=streams, setpgroup=0
        )
    return Process(pid, ours)


def _fork() -> Process:
    with _connection() as (ours, theirs):
        if not (pid := os.fork()):
            _become_child(theirs)
    return Process(pid, ours)


@contextmanager
def _connection() -> Iterator[tuple[socket.socket, socket.socket]]:
    """Our end and the child's. Only ours stays open, and only if the child has started."""
    ours, theirs = socket.socketpair()
    with theirs:
        try:
            yield ours, theirs
        except BaseException:
            ours.close()
            raise


def _become_child(connection: socket.socket) -> NoReturn:
    """Lets go of the parent's signals and files, so that it is as a fresh one would be."""
    try:
        os.setpgid(0, 0)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)
        # Collecting the parent's objects would copy their pages, and close descriptors that are reused.
        gc.freeze()
        os.dup2(connection.fileno(), DESCRIPTOR)
        nothing = os.open(os.devnull, os.O_RDWR)
        for stream in (0, 1):
            os.dup2(nothing, stream)
        os.closerange(DESCRIPTOR + 1, max(_own("fd")) + 1)
        import_module("highspy")
        serve(DESCRIPTOR)
    finally:
        os._exit(1)


def _own(things: str) -> list[int]:
    """The numbers of this process's threads or descriptors."""
    return [int(entry.name) for entry in Path("/proc/self", things).iterdir()]
