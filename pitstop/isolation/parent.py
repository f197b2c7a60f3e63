"""Gives the child its task, watches it, and kills it."""

import signal
import socket
import threading
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress

from pitstop.errors import EngineError
from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.isolation.channel import Channel, Message
from pitstop.isolation.mirror import Mirror
from pitstop.isolation.process import Process, new_process
from pitstop.method import Settings, Task

# With the solving process itself, a solve then stays under 1 GB.
MEMORY_LIMIT = 750 * 2**20
TURN_SECONDS = 0.02
OUT_OF_MEMORY = {"ending": "MemoryError"}


def run_isolated(
    task: Task,
    instance: Instance,
    incumbent: Incumbent,
    settings: Settings,
    *,
    in_turns: bool = False,
    takes_schedules: bool = True,
) -> None:
    """Runs a module-level task until it returns or the incumbent stops. If it dies, that is a warning.

    `in_turns` shares one core between the child and this process's C loops. Without `takes_schedules`, only
    the child's bounds count.
    """
    if incumbent.should_stop():
        return
    try:
        child = new_process()
    except OSError as error:
        _report({"ending": "OSError", "detail": str(error)}, incumbent)
        return
    channel = Channel(child.connection)
    mirror = Mirror(incumbent, channel, takes_schedules)
    order = {"module": task.__module__, "task": task.__name__, "instance": instance, "settings": settings}
    order |= {
        "deadline_ns": incumbent.deadline_ns,
        "began_ns": incumbent.began_ns,
        "gap_goal": incumbent.gap_goal,
    }
    threading.Thread(
        target=_speak, args=(channel, mirror, order | {"news": mirror.news()}), daemon=True
    ).start()
    with ThreadPoolExecutor(1) as pool:
        listening = pool.submit(_listen, channel, mirror)
        try:
            verdict = _watch(child, listening, incumbent, in_turns)
        finally:
            child.send_signal(signal.SIGKILL)
            mirror.finish()
            # Ends the listener at once, while the kernel may still be freeing a large child.
            with suppress(OSError):
                child.connection.shutdown(socket.SHUT_RDWR)
    channel.close()
    status = child.wait()
    _report(
        listening.result() or verdict or {"ending": "crash", "detail": f"exit status {status}"}, incumbent
    )


def _speak(channel: Channel, mirror: Mirror, order: Message) -> None:
    with suppress(OSError):
        channel.send(order)
        mirror.keep_sending()


def _listen(channel: Channel, mirror: Mirror) -> Message | None:
    """Returns the child's last word, if it had one."""
    while news := channel.receive():
        mirror.apply(news)
        if "ending" in news:
            return news
    return None


def _watch(
    child: Process, listening: Future[Message | None], incumbent: Incumbent, in_turns: bool
) -> Message | None:
    """Returns why the child must go, or None if it went by itself."""
    while not incumbent.should_stop():
        if child.resident_bytes() > MEMORY_LIMIT:
            return OUT_OF_MEMORY
        if in_turns:
            child.send_signal(signal.SIGSTOP)
            wait([listening], TURN_SECONDS)
            child.send_signal(signal.SIGCONT)
            incumbent.rest(TURN_SECONDS)
        if wait([listening], TURN_SECONDS).done:
            return None
    return {"ending": "done"}


def _report(last_word: Message, incumbent: Incumbent) -> None:
    ending, kept = last_word["ending"], "The best schedule and bound so far are kept."
    if ending == EngineError.__name__:
        raise EngineError(last_word["detail"])
    if ending == MemoryError.__name__:
        incumbent.warn("proof_out_of_memory", f"The proof ran short of memory. {kept}")
    elif ending != "done":
        incumbent.warn(
            "proof_failed", f"The proof's process failed ({ending}: {last_word['detail']}). {kept}"
        )
