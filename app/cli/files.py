"""The files that a command reads and writes."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path


class FileError(Exception):
    """A file cannot be read or written. Its text says which, and why."""


def read_file(path: Path) -> bytes:
    """`-` is standard input."""
    try:
        return sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()
    except OSError as error:
        raise FileError(f"Cannot read {path}: {error.strerror}.") from None


def check_writable(outputs: Sequence[Path], inputs: Sequence[Path | None]) -> None:
    """So that a slip in a path shows before the search, not after it."""
    for path in outputs:
        _check_output(path, inputs)
    if len(set(map(os.path.realpath, outputs))) < len(outputs):
        raise FileError(f"Cannot write two files to {outputs[-1]}. Give each a name of its own.")


def _check_output(path: Path, inputs: Sequence[Path | None]) -> None:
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
