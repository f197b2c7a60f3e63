"""Files, the standard streams and exit statuses."""

import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path

NO_SCHEDULE = 1
BAD_INPUT = 2


class Format(StrEnum):
    JSON = "json"
    TABLE = "table"


class FileError(Exception):
    """A file cannot be read or written. Its text says which, and why."""


def read_file(path: Path) -> bytes:
    """`-` is standard input."""
    try:
        return sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    except OSError as error:
        raise FileError(f"Cannot read {path}: {error.strerror}.") from None


def check_writable(path: Path, inputs: Sequence[Path | None]) -> None:
    """So that a slip in a path shows before the search, not after it."""
    if not os.access(path, os.F_OK):
        is_writable = os.access(path.parent, os.W_OK) and path.parent.is_dir()
    elif any(given and given.exists() and given.samefile(path) for given in inputs):
        raise FileError(f"Cannot write {path}: it is also an input. Choose another name.")
    else:
        is_writable = os.access(path, os.W_OK) and not path.is_dir()
    if not is_writable:
        raise FileError(f"Cannot write {path}. Name a file in a folder that exists and may be written to.")


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise FileError(f"Cannot write {path}: {error.strerror}.") from None


def answer(text: str) -> None:
    """Writes to standard output, in UTF-8 whatever the locale."""
    try:
        sys.stdout.buffer.write(text.encode() + b"\n")
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise  # Typer ends quietly when the reader has gone
    except OSError as error:
        raise FileError(f"Cannot write the answer: {error.strerror}.") from None


def tell(text: str) -> None:
    print(printable(text), file=sys.stderr)


def printable(text: str) -> str:
    """Ids come from callers, and must not steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def columns(rows: Sequence[Sequence[str]], align: str) -> str:
    """`align` has a `<` or a `>` for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    cells = (zip(row, align, widths, strict=True) for row in rows)
    return "\n".join(
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in row).rstrip() for row in cells
    )


def number(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,}" if isinstance(value, int) else f"{value:,.3f}".rstrip("0").rstrip(".")


def percent(share: float | None) -> str:
    if share is None:
        return "-"
    return "<0.01%" if 0 < share < 0.0001 else f"{share:.2%}"


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C or SIGTERM sets the event, so that the best schedule is kept. The second kills."""
    stop = threading.Event()
    signals = signal.SIGINT, signal.SIGTERM

    def interrupt(*_: object) -> None:
        stop.set()
        for each in signals:
            signal.signal(each, signal.SIG_DFL)

    handlers = {each: signal.signal(each, interrupt) for each in signals}
    try:
        yield stop
    finally:
        for each, handler in handlers.items():
            signal.signal(each, handler)
