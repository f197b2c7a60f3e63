"""The `pitstop` command. Each subcommand imports what it needs when it runs, so that all start quickly."""

import os
import sys
from typing import Annotated

import typer

from app.cli.check import check
from app.cli.compare import compare
from app.cli.files import FileError
from app.cli.methods import methods
from app.cli.service import serve, worker
from app.cli.solve import solve
from app.cli.terminal import BAD_INPUT, NO_SCHEDULE, tell
from pitstop.errors import InvalidRequestError

__all__ = ["main"]

cli = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in serve, worker, solve, check, compare, methods:
    cli.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"pitstop {version('pitstop')}")
        raise typer.Exit


@cli.callback()
def _pitstop(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Schedules jobs around machine maintenance, and proves how good each schedule is."""


def main() -> None:
    # NumPy would start a thread for each core, and reserve memory for it, in every process.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        cli(prog_name="pitstop")
    except InvalidRequestError as error:
        for pointer, message in error.errors:
            tell(f"error: {message}" + (f" (at {pointer})" if pointer else ""))
        tell(f"Refused with the code {error.code}.")
        sys.exit(BAD_INPUT)
    except FileError as error:
        tell(f"error: {error}")
        sys.exit(BAD_INPUT)
    except Exception as error:
        if os.environ.get("PITSTOP_TRACEBACK"):
            raise
        tell(f"error: Pitstop failed with {error!r}. Set PITSTOP_TRACEBACK=1 to see where.")
        sys.exit(NO_SCHEDULE)
