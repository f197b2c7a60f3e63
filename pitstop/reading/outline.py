"""Holds JSON to the limits before it is parsed, which would take many times its size in memory.

It looks only at quotes, brackets and commas, a slice at a time. Whether the JSON is well formed is
left to the parser.
"""

import re

import numpy as np
from numpy.typing import NDArray

from pitstop.limits import Limits
from pitstop.refusals import too_large

SLICE = 1 << 18
# A character outside the basic plane may be written as two escapes.
MOST_BYTES_PER_CHARACTER = 12

# Lists with a limit of their own, by depth and key.
_NAMED_LISTS = {
    (3, b"jobs"): ("/problem/jobs", "max_jobs"),
    (3, b"machines"): ("/problem/machines", "max_machines"),
}
_KEY_AHEAD = re.compile(rb'"(\w+)"\s*:\s*\Z')

_QUOTE, _OPEN, _CLOSE, _COMMA = 1, 2, 3, 4
_SIGNS = {'"': _QUOTE, "[": _OPEN, "{": _OPEN, "]": _CLOSE, "}": _CLOSE, ",": _COMMA}
_KINDS = bytes(_SIGNS.get(chr(byte), 0) for byte in range(256))

Indices = NDArray[np.intp]


def measure_outline(body: bytes, limits: Limits) -> int:
    """The length in bytes of the longest string. Raises TooLargeError."""
    if b"\\" in body:
        body = body.replace(b"\\\\", b"__").replace(b'\\"', b"__")
    outline = _Outline(body, limits)
    for offset in range(0, len(body), SLICE):
        outline.read_slice(offset)
    return outline.longest_string


class _Outline:
    def __init__(self, body: bytes, limits: Limits) -> None:
        self.body, self.limits = body, limits
        self.longest_string = 0
        self.open_quote: Indices = np.empty(0, np.intp)  # of a string that runs on into the next slice
        self.depth = 0
        self.containers = 0
        self.latest: dict[int, tuple[int, int]] = {}  # by depth: where it opened, and its members so far

    def read_slice(self, offset: int) -> None:
        kinds = np.frombuffer(self.body[offset : offset + SLICE].translate(_KINDS), np.uint8)
        places = np.flatnonzero(kinds != 0)
        kinds, places = kinds[places], places + offset
        is_quote = kinds == _QUOTE
        is_structure = ~is_quote & ((np.cumsum(is_quote) + len(self.open_quote)) % 2 == 0)
        self._measure_strings(places[is_quote])
        if is_structure.any():
            self._measure_structure(kinds[is_structure], places[is_structure])

    def _measure_strings(self, quotes: Indices) -> None:
        quotes = np.concatenate([self.open_quote, quotes])
        paired = len(quotes) // 2 * 2
        self.open_quote = quotes[paired:]
        lengths = quotes[1:paired:2] - quotes[:paired:2] - 1
        self.longest_string = max(self.longest_string, int(lengths.max(initial=0)))
        if self.longest_string > MOST_BYTES_PER_CHARACTER * self.limits.max_string_length:
            excess = (
                f"The text at byte {quotes[2 * lengths.argmax()]:,} is {self.longest_string:,} bytes long"
            )
            raise too_large("", excess, "max_string_length", self.limits)

    def _measure_structure(self, kinds: NDArray[np.uint8], places: Indices) -> None:
        opens, closes = kinds == _OPEN, kinds == _CLOSE
        depths = self.depth + np.cumsum(opens.astype(np.intp) - closes)
        self.depth = int(depths[-1])
        if depths.max() > self.limits.max_nesting:
            raise too_large("", "The JSON is nested too deeply", "max_nesting", self.limits)
        # A row of a schedule and a job each bring a few objects at most.
        self.containers += int(opens.sum())
        if self.containers > 2 * self.limits.max_rows + 4 * self.limits.max_jobs:
            raise too_large("", "The JSON has too many objects and lists", "max_rows", self.limits)
        for depth in range(max(1, depths.min()), depths.max() + 1):
            own = (depths == depth) & ~closes
            self._count_members(depth, opens[own], places[own])

    def _count_members(self, depth: int, opens: NDArray[np.bool_], places: Indices) -> None:
        """An opening bracket and each comma stand for one member."""
        opened_at, members = self.latest.get(depth, (0, 0))
        starts = np.concatenate([[opened_at], places[opens]])
        sizes = np.diff(np.concatenate([[-members], np.flatnonzero(opens), [len(opens)]]))
        self.latest[depth] = (int(starts[-1]), int(sizes[-1]))
        least_limit = min(self.limits.max_machines, self.limits.max_jobs, self.limits.max_rows)
        for index in np.flatnonzero(sizes > least_limit):
            self._check_size(depth, int(starts[index]), int(sizes[index]))

    def _check_size(self, depth: int, start: int, size: int) -> None:
        limits = self.limits
        key = _KEY_AHEAD.search(self.body[max(0, start - 64) : start])
        if key and (depth, key[1]) in _NAMED_LISTS:
            pointer, limit = _NAMED_LISTS[depth, key[1]]
            if size > getattr(limits, limit):
                raise too_large(pointer, f"There are too many {key[1].decode()}", limit, limits)
        elif self.body[start] == ord("{"):
            # The largest objects map families, of which each job may have its own, to times.
            if size > limits.max_jobs + limits.max_families + limits.max_machines:
                raise too_large("", f"The object at byte {start:,} has too many keys", "max_jobs", limits)
        elif size > max(limits.max_rows, limits.max_jobs, limits.max_families):
            raise too_large("", f"The list at byte {start:,} has too many items", "max_rows", limits)
