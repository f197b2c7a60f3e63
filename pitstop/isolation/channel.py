"""Messages between a solve and its child: JSON, with arrays as raw bytes behind it."""

import json
import socket
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from pitstop.instance import Instance, Ints, Objective, Rule, SetupTimes, Station
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.timetable import Cost, Timetable

Message = dict[str, Any]

_TYPES: dict[str, Any] = {
    kind.__name__: kind
    for kind in (Cost, Instance, Objective, Plan, Rule, Settings, SetupTimes, Station, Timetable)
}


class Channel:
    """One thread may send while another receives."""

    def __init__(self, connection: socket.socket) -> None:
        self._connection = connection
        self._incoming = connection.makefile("rb")

    def send(self, message: Message) -> None:
        arrays: dict[int, tuple[int, Ints]] = {}
        body = _encode(message, arrays)
        shapes = [array.shape for _, array in arrays.values()]
        self._connection.sendall(json.dumps([shapes, body]).encode() + b"\n")
        for _, array in arrays.values():
            self._connection.sendall(np.ascontiguousarray(array, np.int64).reshape(-1).data)

    def receive(self) -> Message | None:
        """None once the other side is gone, even in the middle of a message."""
        try:
            line = self._incoming.readline()
            if not line.endswith(b"\n"):
                return None
            shapes, body = json.loads(line)
            arrays = [np.empty(shape, np.int64) for shape in shapes]
            if any(self._incoming.readinto(array.reshape(-1).data) < array.nbytes for array in arrays):
                return None
        except OSError:
            return None
        message: Message = _decode(body, arrays)
        return message

    def close(self) -> None:
        self._incoming.close()
        self._connection.close()


def _encode(value: Any, arrays: dict[int, tuple[int, Ints]]) -> Any:
    """Anything but a plain value becomes [tag, parts]. An array that is used twice is sent once."""
    if isinstance(value, np.ndarray):
        return ["array", arrays.setdefault(id(value), (len(arrays), value))[0]]
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Mapping):
        return ["map", [_encode(pair, arrays) for pair in value.items()]]
    tag = type(value).__name__
    if is_dataclass(value):
        parts = [getattr(value, field.name) for field in fields(value)]
    elif isinstance(value, Objective):
        parts = [int(value)]
    elif isinstance(value, tuple | list):
        parts = list(value)
    else:
        return value
    return [tag if tag in _TYPES else "tuple", [_encode(part, arrays) for part in parts]]


def _decode(value: Any, arrays: list[Ints]) -> Any:
    if not isinstance(value, list):
        return value
    tag, content = value
    if tag == "array":
        return arrays[content]
    parts = tuple(_decode(part, arrays) for part in content)
    if tag == "tuple":
        return parts
    return dict(parts) if tag == "map" else _TYPES[tag](*parts)
