"""The two ways in which the engine fails: the caller's input, or our own fault."""

from collections.abc import Sequence
from typing import NamedTuple


class Fault(NamedTuple):
    """One thing to change: where it is, as a JSON pointer into the request, and a sentence."""

    pointer: str
    message: str


class InvalidRequestError(ValueError):
    """The request cannot be solved as it is written. `code` is stable; `errors` says what to change."""

    def __init__(self, code: str, errors: Sequence[Fault]) -> None:
        super().__init__(code, errors)
        self.code = code
        self.errors = list(errors)

    def __str__(self) -> str:
        return "\n".join(f"{pointer or '/'}: {message}" for pointer, message in self.errors)


class TooLargeError(InvalidRequestError):
    """The request is past one of the `Limits`."""


class EngineError(RuntimeError):
    """A method gave a schedule that the checker refuses, or a bound that a schedule disproves."""


def pointer_to(*path: str | int) -> str:
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)
