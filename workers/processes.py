"""What the service asks of the operating system for its child processes."""

import ctypes
import os
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

_PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None


def python_module(module: str, *arguments: str) -> list[str]:
    """-P keeps the working folder, where users have their own app.py, off the path."""
    return [sys.executable, "-P", "-m", module, *arguments]


def tied_to_this_process() -> Callable[[], None]:
    """For a new child to call: Linux then kills it when this process dies, however that happens."""
    parent = os.getpid()

    def tie() -> None:
        if _prctl:
            _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(1)

    return tie


def exit_when_orphaned() -> None:
    """The same tie, made by a Python child itself, and on any system."""
    parent = os.getppid()

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if _prctl:
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    else:
        threading.Thread(target=watch, daemon=True).start()


def limit_memory(megabytes: int) -> None:
    """Makes allocation fail beyond this size, here and in each child. 0 is no limit."""
    if megabytes:
        with suppress(ValueError):  # the system's own limit is lower
            _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes * 2**20, ceiling))
