"""The API's side of the offload processes. Only JSON and bytes cross: nothing is pickled."""

import asyncio
import io
import json
from asyncio.subprocess import PIPE, Process
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from dataclasses import asdict
from typing import IO, Any, TypeVar, cast

from app.settings import Settings
from pitstop.errors import Fault, InvalidRequestError, TooLargeError
from workers.processes import python_module

CHUNK_BYTES = 2**18
LARGE_BYTES = 2**18  # calls beyond this size leave one process free for small ones
RETIRING_BYTES = 2**23  # a process that has handled this much at once is replaced, to give its memory back

Answer = TypeVar("Answer", bound=bytes | tuple[bytes, ...])


class OffloadInterruptedError(Exception):
    """The process died during the call."""


class OffloadPool:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._idle: asyncio.Queue[asyncio.Task[Process]] = asyncio.Queue()
        self._large = asyncio.Semaphore(max(1, settings.offload_processes - 1))
        self._first = [asyncio.create_task(self._start()) for _ in range(settings.offload_processes)]
        for slot in self._first:
            self._idle.put_nowait(slot)

    async def started(self) -> None:
        await asyncio.wait(self._first)

    async def aclose(self) -> None:
        while not self._idle.empty():
            await _end(await self._idle.get_nowait())

    async def run(
        self, function: Callable[..., Answer], *blobs: bytes | IO[bytes], **keywords: Any
    ) -> Answer:
        """Calls a module-level function with the blobs as bytes, and with `limits` if it has that parameter.

        Keywords must be JSON. Its InvalidRequestError is raised here.
        """
        files = [io.BytesIO(blob) if isinstance(blob, bytes) else blob for blob in blobs]
        sizes = [file.seek(0, io.SEEK_END) for file in files]
        call = {"module": function.__module__, "function": function.__name__}
        async with self._large if sum(sizes) > LARGE_BYTES else nullcontext():
            head, answers = await self._call({**call, "keywords": keywords, "sizes": sizes}, files)
        match head["kind"]:
            case "one":
                return cast(Answer, answers[0])
            case "several":
                return cast(Answer, tuple(answers))
            case "invalid" | "too_large" as kind:
                refusal = TooLargeError if kind == "too_large" else InvalidRequestError
                raise refusal(head["code"], [Fault(*fault) for fault in head["errors"]])
            case "out_of_memory":
                raise self._too_costly("max_memory_mb")
        raise RuntimeError(head["traceback"])

    async def _call(self, call: dict[str, Any], files: Sequence[IO[bytes]]) -> tuple[Any, list[bytes]]:
        slot, reusable = await self._take(), False
        try:
            async with asyncio.timeout(self._settings.max_offload_seconds):
                head, answers = await _exchange(slot.result(), call, files)
            reusable = head["kind"] != "out_of_memory" and sum(call["sizes"] + head["sizes"]) < RETIRING_BYTES
        except TimeoutError:
            raise self._too_costly("max_offload_seconds") from None
        except (OSError, EOFError) as error:
            raise OffloadInterruptedError from error
        finally:
            self._idle.put_nowait(slot if reusable else asyncio.create_task(self._start(after=slot)))
        return head, answers

    async def _take(self) -> asyncio.Task[Process]:
        """Prefers a process that has finished starting, and replaces one that died while idle."""
        slots = [await self._idle.get()]
        slots += [self._idle.get_nowait() for _ in range(self._idle.qsize())]
        slot, *others = sorted(slots, key=lambda slot: not slot.done())
        for other in others:
            self._idle.put_nowait(other)
        if slot.done() and (slot.exception() or slot.result().returncode is not None):
            slot = asyncio.create_task(self._start())
        try:
            await asyncio.wait([slot])
        except asyncio.CancelledError:
            self._idle.put_nowait(slot)
            raise
        return slot

    async def _start(self, after: asyncio.Task[Process] | None = None) -> Process:
        if after and not after.exception():
            await _end(after.result())
        limits = json.dumps(asdict(self._settings.limits))
        process = await asyncio.create_subprocess_exec(
            *python_module("app.offload", str(self._settings.max_memory_mb), limits),
            stdin=PIPE,
            stdout=PIPE,
            limit=RETIRING_BYTES,
        )
        assert process.stdout
        await process.stdout.readline()
        return process

    def _too_costly(self, limit: str) -> TooLargeError:
        most = getattr(self._settings, limit)
        message = f"This request needs more than the limit {limit} of {most:g}. Send a smaller one."
        return TooLargeError("too_costly", [Fault("", message)])


async def _exchange(
    process: Process, call: dict[str, Any], files: Sequence[IO[bytes]]
) -> tuple[Any, list[bytes]]:
    assert process.stdin and process.stdout
    process.stdin.write(json.dumps(call).encode() + b"\n")
    for file in files:
        file.seek(0)
        while chunk := file.read(CHUNK_BYTES):
            process.stdin.write(chunk)
            await process.stdin.drain()
    head = json.loads(await process.stdout.readuntil())
    return head, [await process.stdout.readexactly(size) for size in head["sizes"]]


async def _end(process: Process) -> None:
    with suppress(ProcessLookupError):
        process.kill()
    await process.communicate()
