"""What every way of solving has in common."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.plan import Plan

# What `iteration_limit` counts in `auto`; `native/annealing.h` says the same.
MOVES_PER_ITERATION = 1000


@dataclass(frozen=True)
class Settings:
    """The caller's options that a method obeys itself. The incumbent holds the clock and the gap."""

    seed: int = 0  # in [0, 2**63)
    threads: int = 1
    iteration_limit: int | None = None  # on reaching it, call `incumbent.stop("iteration_limit")`
    parameters: Mapping[str, float] = field(default_factory=dict)  # defaults filled in, where there are any
    start: Plan | None = None  # from `start_from`; may lack jobs, or break their deadlines


Task = Callable[[Instance, Incumbent, Settings], None]


@dataclass(frozen=True)
class Parameter:
    name: str
    description: str
    default: float | None  # None where it depends on the problem
    least: float = 0
    most: float = 1e9
    whole: bool = True


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    problems: tuple[str, ...]
    run: Task
    fits: Callable[[Instance], bool]
    # For a method that fits but could be too large: a sentence giving the size, or None if all is well.
    too_large: Callable[[Instance], str | None] = lambda _: None
    parameters: tuple[Parameter, ...] = ()
    reference: str | None = None
