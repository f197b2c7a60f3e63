"""Reads bytes as JSON, and refuses what a parser would let through in silence."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

from pitstop.collector import collector_paused
from pitstop.errors import Fault, InvalidRequestError, pointer_to
from pitstop.limits import Limits
from pitstop.reading.outline import measure_outline
from pitstop.refusals import MOST_FAULTS, quoted, too_large

_SURROGATE = re.compile("[\ud800-\udfff]")
_ESCAPED_SURROGATE = re.compile(rb"\\u[dD][89a-fA-F]")

Path = tuple[str | int, ...]


class _RepeatingObject(dict[str, Any]):
    repeated: list[str]


@collector_paused()
def read_json(body: bytes, limits: Limits) -> Any:
    """Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark."""
    body = _as_utf8(body)
    longest_string = measure_outline(body, limits)
    document, has_repeats = _parse(_decode(body, "utf-8"))
    # Walking a large document is slow, so it is done only where the bytes give cause.
    if longest_string > limits.max_string_length or _ESCAPED_SURROGATE.search(body):
        _check_strings(document, limits)
    if has_repeats:
        raise InvalidRequestError("duplicate_key", list(islice(_repeated_keys(document), MOST_FAULTS)))
    return document


def _as_utf8(body: bytes) -> bytes:
    encoding = json.detect_encoding(body)
    return body if encoding == "utf-8" else _decode(body, encoding).encode()


def _decode(body: bytes, encoding: str) -> str:
    try:
        return body.decode(encoding)
    except UnicodeDecodeError as error:
        message = f"Byte {error.start:,} is not valid {encoding.upper()} text. Send JSON, saved as UTF-8."
        raise _not_json(message) from None


def _parse(text: str) -> tuple[Any, bool]:
    has_repeats = False

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal has_repeats
        members = dict(pairs)
        if len(members) < len(pairs):
            has_repeats = True
            members = _RepeatingObject(members)
            members.repeated = [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]
        return members

    try:
        return json.loads(text, object_pairs_hook=as_object), has_repeats
    except json.JSONDecodeError as error:
        raise _not_json(_explain(error)) from None
    except ValueError:
        raise _not_json("A number has thousands of digits. Shorten it.") from None
    except RecursionError:
        raise too_large("", "The JSON is nested too deeply to be read", "max_nesting") from None


def _explain(error: json.JSONDecodeError) -> str:
    text, place = error.doc, f"line {error.lineno}, column {error.colno}"
    if not text.strip():
        return "There is nothing to read. Send a JSON object."
    if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
        return f"The JSON is cut off at {place}. Send all of it, and close every quote and bracket."
    near = quoted(text[error.pos : error.pos + 20])
    if text[error.pos] in "]}" and text[: error.pos].rstrip().endswith(","):
        return f"JSON allows no comma ahead of the bracket at {place}. Remove the comma."
    return f"This is not JSON at {place}, near {near}: {error.msg.removesuffix(' at').lower()}."


def _not_json(message: str) -> InvalidRequestError:
    return InvalidRequestError("invalid_json", [Fault("", message)])


def _parts(value: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Every object, key and string, with the path to it. A key has its object's path."""
    yield path, value
    if isinstance(value, dict):
        yield from ((path, key) for key in value)
    if isinstance(value, dict | list):
        for step, member in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(member, str | dict | list):
                yield from _parts(member, (*path, step))


def _check_strings(document: Any, limits: Limits) -> None:
    for path, text in _parts(document):
        if not isinstance(text, str):
            continue
        if len(text) > limits.max_string_length:
            excess = f"The text {quoted(text)} has {len(text):,} characters"
            raise too_large(pointer_to(*path), excess, "max_string_length", limits)
        if _SURROGATE.search(text):
            message = f"The text {quoted(text)} holds half of a surrogate pair. Send whole characters."
            raise InvalidRequestError("invalid_json", [Fault(pointer_to(*path), message)])


def _repeated_keys(document: Any) -> Iterator[Fault]:
    for path, members in _parts(document):
        if isinstance(members, _RepeatingObject):
            for key in members.repeated:
                yield Fault(
                    pointer_to(*path, key), f"The key {quoted(key)} is given more than once. Keep one."
                )
