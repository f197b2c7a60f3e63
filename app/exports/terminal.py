"""A schedule as a table in a terminal."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from app.exports.board import Bar, Board, Lane
from app.exports.wording import how_long, overview, printable, quality, when
from pitstop.schema import Result, SolveRequest

_STYLES = {"job": "", "setup": "dim", "maintenance": "yellow"}


def print_plan(request: SolveRequest, result: Result, console: Console) -> None:
    def say(sentence: str, style: str = "") -> None:
        console.print(Text(printable(sentence), style), soft_wrap=True)

    if request.name:
        say(request.name, "bold")
    if result.schedule is not None:
        board = Board(request.problem, result.schedule)
        for lane in board.lanes:
            if lane.bars:
                console.print(_table(board, lane), "")
        if board.rejected:
            say(f"Left out: {', '.join(board.rejected)}")
        say(overview(board))
    say(quality(request.problem, result), "bold")
    for warning in result.warnings:
        say(f"Warning: {warning.message}", "yellow")


def _table(board: Board, lane: Lane) -> Table:
    heading = Text(printable(lane.machine.id), "bold")
    table = Table(title=heading, title_justify="left", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    rows = [_cells(board, bar) for bar in lane.bars]
    headers = [header for header in rows[0] if any(row[header] for row in rows)]
    for header in headers:
        table.add_column(header, justify="left" if header in ("What", "Family") else "right", overflow="fold")
    for bar, row in zip(lane.bars, rows, strict=True):
        cells = (Text(printable(row[header]), "red" if header == "Late by" else "") for header in headers)
        table.add_row(*cells, style=_STYLES[bar.type])
    return table


def _cells(board: Board, bar: Bar) -> dict[str, str]:
    late = board.lateness(bar)
    return {
        "Start": when(board.clock, bar.start),
        "End": when(board.clock, bar.end),
        "What": {"job": bar.name, "setup": "  setup", "maintenance": f"[{bar.name}]"}[bar.type],
        "Family": (bar.family or "") if bar.type == "job" else "",
        "Late by": how_long(board.clock, late) if late else "",
    }
