"""Section 4: the algorithm that tries one number of windows after another, and the two standalone models."""

import math
from collections.abc import Callable

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.method import Settings
from pitstop.published.milp import (
    Formulation,
    Size,
    in_smith_order,
    milp_method,
    minimise,
    minimise_or_refute,
    report_infeasible,
)
from pitstop.published.nesello import PAPER, arc_time, compact
from pitstop.published.shapes import OneMachine


def fewest_windows(machine: OneMachine) -> int:
    """(34): every job takes its duration, and the shortest setup of all ahead of it."""
    table = machine.setup_table()
    table.flat[:: len(table) + 1] = table.max()
    return -(-(machine.job_count * int(table.min()) + int(machine.duration.sum())) // machine.uptime)


def _iterate(
    formulate: Callable[[Instance, int], Formulation],
    instance: Instance,
    incumbent: Incumbent,
    settings: Settings,
) -> None:
    machine, can_prove = OneMachine.of(instance), True
    for windows in range(fewest_windows(machine), machine.job_count + 1):
        # A model's bound holds for its own number of windows. A schedule with more ends after `beyond`.
        beyond = windows * machine.period
        formulation = formulate(instance, windows)
        can_prove = can_prove and formulation.can_prove

        def on_bound(bound: int, most: int = beyond if can_prove else 0) -> None:
            incumbent.raise_bound(min(bound, most))

        if minimise(formulation, instance, incumbent, settings, on_bound).bound < math.inf:
            return
        on_bound(beyond)
        if incumbent.should_stop():
            return
    if can_prove:
        report_infeasible(instance, incumbent)


def standalone_compact(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    minimise_or_refute(compact.formulate(instance, None), instance, incumbent, settings)


def standalone_arc_time_p(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    minimise_or_refute(arc_time.one_window(instance, None), instance, incumbent, settings)


def iterative_compact(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    _iterate(compact.formulate, instance, incumbent, settings)


def iterative_arc_time(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    _iterate(arc_time.whole_horizon, instance, incumbent, settings)


def iterative_arc_time_m(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    _iterate(arc_time.window_by_window, instance, incumbent, settings)


def iterative_arc_time_p(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    _iterate(arc_time.one_window, instance, incumbent, settings)


def _size_by_window(instance: Instance) -> Size:
    """The iterations end by the number of windows that any one schedule has."""
    timetable = in_smith_order(instance).timetable(instance)
    windows = (
        timetable.cost.objective // OneMachine.of(instance).period + 1 if timetable else instance.job_count
    )
    return arc_time.size(instance, windows)


_STANDALONE, _ITERATIVE = "with a free number of windows", "for one number of windows after another"

METHODS = tuple(
    milp_method(PAPER, name, summary, task, size)
    for name, summary, task, size in (
        ("milp-compact", f"The compact MILP (CF), {_STANDALONE}.", standalone_compact, compact.size),
        (
            "milp-arc-time-p",
            f"The arc-time MILP of one window (ATF-P), {_STANDALONE}.",
            standalone_arc_time_p,
            arc_time.size,
        ),
        ("iterative-compact", f"The compact MILP (CF), {_ITERATIVE}.", iterative_compact, compact.size),
        (
            "iterative-arc-time",
            f"The arc-time MILP of the whole horizon (ATF), {_ITERATIVE}.",
            iterative_arc_time,
            _size_by_window,
        ),
        (
            "iterative-arc-time-m",
            f"The arc-time MILP by window (ATF-M), {_ITERATIVE}.",
            iterative_arc_time_m,
            _size_by_window,
        ),
        (
            "iterative-arc-time-p",
            f"The arc-time MILP of one window (ATF-P), {_ITERATIVE}.",
            iterative_arc_time_p,
            arc_time.size,
        ),
    )
)
