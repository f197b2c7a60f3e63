"""The child's main program: takes a task from the channel, runs it, and says how it ended."""

import ctypes
import importlib
import os
import signal
import socket
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from pitstop.errors import EngineError
from pitstop.incumbent import Incumbent
from pitstop.isolation.channel import Channel
from pitstop.isolation.mirror import Mirror

PR_SET_PDEATHSIG = 1


def serve(descriptor: int) -> None:
    _yield_to_parent()
    channel = Channel(socket.socket(fileno=descriptor))
    order = channel.receive()
    if order is None:
        return
    incumbent = Incumbent(order["deadline_ns"], order["gap_goal"], order["began_ns"])
    mirror = Mirror(incumbent, channel)
    mirror.apply(order["news"])
    threading.Thread(target=mirror.keep_sending, daemon=True).start()
    threading.Thread(target=_listen, args=(channel, mirror), daemon=True).start()
    try:
        task = getattr(importlib.import_module(order["module"]), order["task"])
        task(order["instance"], incumbent, order["settings"])
    except Exception as error:
        _leave(mirror, error)
    _leave(mirror, None)


def _yield_to_parent() -> None:
    """Dies with the parent, and first when memory runs out. Elsewhere `_listen` notices the parent's end."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        with suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text("1000")


def _listen(channel: Channel, mirror: Mirror) -> None:
    try:
        while news := channel.receive():
            mirror.apply(news)
    except EngineError as error:
        _leave(mirror, error)
    os._exit(0)


def _leave(mirror: Mirror, error: Exception | None) -> NoReturn:
    with suppress(OSError):
        mirror.send(ending=type(error).__name__ if error else "done", detail=str(error))
    os._exit(0)
