"""A live bar with the objective and the gap, where standard error is a terminal."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from app.cli.terminal import escaped
from app.figures import amount, percent

if TYPE_CHECKING:
    from pitstop import Progress

BAR_WIDTH = 20


@contextmanager
def progress_bar(label: str, time_limit: float) -> Iterator[Callable[["Progress"], None] | None]:
    """Gives the function to pass as `on_progress`."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    began = time.monotonic()
    figures = "no schedule yet"

    def note(progress: "Progress") -> None:
        nonlocal figures
        if progress.objective is not None:
            figures = f"objective {amount(progress.objective)}  gap {percent(progress.gap)}"

    def line() -> Table:
        seconds = time.monotonic() - began
        grid = Table.grid(padding=(0, 2))
        bar = ProgressBar(time_limit, seconds, BAR_WIDTH)
        grid.add_row(Text(escaped(label)), bar, Text(f"{seconds:.1f} s"), Text(figures))
        return grid

    with Live(console=Console(stderr=True), get_renderable=line, transient=True, redirect_stdout=False):
        yield note
