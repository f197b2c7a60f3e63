"""The arguments and settings that several commands share."""

import os
from dataclasses import fields
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pitstop.limits import Limits

if TYPE_CHECKING:
    from pitstop.schema import Options


class Format(StrEnum):
    JSON = "json"
    TABLE = "table"


RequestFile = Annotated[
    Path, typer.Argument(metavar="FILE", allow_dash=True, help="A request as JSON; - is standard input.")
]
TimeLimit = Annotated[
    float | None,
    typer.Option(envvar="PITSTOP_TIME_LIMIT", metavar="S", help="Seconds to search. Default: 10."),
]
Threads = Annotated[
    int | None,
    typer.Option(envvar="PITSTOP_THREADS", metavar="N", help="The most cores to use. Default: all."),
]
Seed = Annotated[
    int | None, typer.Option(envvar="PITSTOP_SEED", metavar="K", help="Seeds the search. Default: 0.")
]
OutputFormat = Annotated[
    Format, typer.Option("--format", envvar="PITSTOP_FORMAT", help="For programs, or for people.")
]


def limits_from_environment() -> Limits:
    limits: dict[str, Any] = {}
    for field in fields(Limits):
        variable = f"PITSTOP_{field.name.upper()}"
        if text := os.environ.get(variable):
            try:
                limits[field.name] = float(text) if field.type is float else int(text)
            except ValueError:
                limits[field.name] = 0
            if not limits[field.name] > 0:
                raise typer.BadParameter(f"{text!r} is not a number above 0.", param_hint=variable)
    return Limits(**limits)


def given(**flags: object) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}


def overridden(options: "Options", **flags: object) -> "Options":
    """A request's options, under the flags that were given."""
    from pitstop.reading import read_model

    return read_model(type(options), dict(options) | given(**flags), "/options")
