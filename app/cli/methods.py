"""`pitstop methods`: what `--method` can be."""

import shutil
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING

import pitstop
from app.cli.options import Format, OutputFormat
from app.cli.terminal import answer, answer_items

if TYPE_CHECKING:
    from pitstop.schema import MethodInfo

WIDEST = 110


def methods(output: OutputFormat = Format.TABLE) -> None:
    """List the methods, with their problems, parameters and sources."""
    if output is Format.JSON:
        answer_items([method.model_dump() for method in pitstop.methods()])
    else:
        answer("\n\n".join(_entry(method) for method in pitstop.methods()))


def _entry(method: "MethodInfo") -> str:
    width = min(shutil.get_terminal_size().columns, WIDEST)
    wrapper = textwrap.TextWrapper(width, initial_indent="  ", subsequent_indent="    ")
    return "\n".join([method.name, *map(wrapper.fill, _facts(method))])


def _facts(method: "MethodInfo") -> Iterator[str]:
    yield method.summary
    yield f"Problems: {'; '.join(method.problems)}"
    for parameter in method.parameters:
        default = "" if parameter.default is None else f" (default {parameter.default})"
        yield f"Parameter {parameter.name}{default}: {parameter.description}"
    if method.reference:
        yield f"Reference: {method.reference}"
