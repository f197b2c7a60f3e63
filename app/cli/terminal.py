"""The standard streams, signals and exit statuses."""

import json
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from app.cli.files import FileError

NO_SCHEDULE = 1
BAD_INPUT = 2


def answer(text: str) -> None:
    """Writes to standard output, in UTF-8 whatever the locale."""
    try:
        sys.stdout.buffer.write(text.encode() + b"\n")
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise  # Typer ends quietly when the reader has gone
    except OSError as error:
        raise FileError(f"Cannot write the answer: {error.strerror}.") from None


def answer_items(items: list[dict[str, object]]) -> None:
    """A list as JSON, in the form that the API gives lists."""
    answer(json.dumps({"items": items}, indent=2, ensure_ascii=False))


def tell(text: str) -> None:
    print(escaped(text), file=sys.stderr)


def escaped(text: str) -> str:
    """Ids come from callers, and must not steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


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
