"""Times, figures and a result's quality, in a planner's words."""

import math
import re

from app.exports.board import Board
from app.figures import amount
from pitstop.clock import Clock
from pitstop.schema import Problem, Result

_OBJECTIVES = {
    "makespan": "Makespan",
    "weighted_completion": "Weighted completion time",
    "weighted_tardiness": "Weighted tardiness",
}
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


def printable(text: str) -> str:
    """Nothing that XML forbids or that a terminal would act on."""
    return _UNPRINTABLE.sub("\ufffd", text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def when(clock: Clock, grains: int) -> str:
    if clock.start is None:
        return amount(clock.number(grains))
    instant = clock.instant(grains)
    return f"{instant:%a} {instant.day} {instant:%b %H:%M}" + (f":{instant:%S}" if instant.second else "")


def how_long(clock: Clock, grains: int) -> str:
    if clock.start is None:
        return amount(clock.number(grains))
    minutes, milliseconds = divmod(grains, 60_000)
    parts = [
        (minutes // 1440, "d"),
        (minutes // 60 % 24, "h"),
        (minutes % 60, "min"),
        (milliseconds / 1000, "s"),
    ]
    return " ".join(f"{count:g} {unit}" for count, unit in parts if count) or "0 min"


def overview(board: Board) -> str:
    facts = [f"{counted(len(board.ends), 'job')} on {counted(len(board.lanes), 'machine')}"]
    if board.clock.start:
        year = board.clock.instant(board.end).year
        facts.append(f"{when(board.clock, 0)} to {when(board.clock, board.end)}, {year} ({board.clock.zone})")
    else:
        facts.append(f"done at {when(board.clock, board.end)}")
    facts += [f"{len(board.late):,} late"] if board.late else []
    facts += [f"{len(board.rejected):,} left out"] if board.rejected else []
    return " · ".join(facts)


def quality(problem: Problem, result: Result) -> str:
    if result.objective is None:
        verdict = "No schedule exists." if result.outcome == "infeasible" else "No schedule was found."
        return f"{verdict} {result.explanation or ''}".strip()
    value = f"{_OBJECTIVES[problem.objective]} {amount(result.objective)}"
    cost, least_cost = result.rejection_cost or 0, result.rejection_lower_bound or 0
    if result.outcome == "optimal":
        return f"{value}{f', rejection cost {amount(cost)}' if cost else ''}: proved to be the best possible."
    if not cost:
        return f"{value}: {_distance(result.objective, result.lower_bound or 0)}."
    return (
        f"Rejection cost {amount(cost)}: {_distance(cost, least_cost)}. "
        f"{value}: {_distance(result.objective, result.lower_bound or 0)} at that cost."
    )


def _distance(value: float, bound: float) -> str:
    """Measured from the bound and rounded up, so that "at most" is true. The result's `gap` is smaller."""
    if value <= bound:
        return "the best possible"
    if value > 2 * bound:
        return f"at most {amount(value - bound)} above the best possible"
    percent = 100 * (value - bound) / bound
    scale = 100 if percent < 0.1 else 10
    return f"at most {max(1, math.ceil(percent * scale - 1e-9)) / scale:g}% above the best possible"
