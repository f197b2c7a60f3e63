"""Runs rounds of annealing in C, and reports what they find."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from pitstop.incumbent import Incumbent, now_ns
from pitstop.instance import NEVER, Instance, Ints
from pitstop.method import Settings
from pitstop.search.windows import _native
from pitstop.search.windows.layout import Layout
from pitstop.search.windows.successors import cheap_successors

# As in `native/annealing.h`.
MOVES_PER_ITERATION = 1000
# C returns this often to report a record: every few tens of milliseconds, and more rarely where reports are dear.
LEAST_MOVES_PER_REPORT = 100_000
MOVES_PER_REPORT_AND_JOB = 100
# Of the time left, a round may cool for this share. It needs the rest to get rid of overflow.
COOLING_SHARE = 0.92


class Aim(IntEnum):
    COMPLETION = 0
    MAKESPAN = 1
    REJECTION = 2


class Round(NamedTuple):
    """One fall in temperature, in the order that C reads it."""

    aim: Aim
    moves: int
    hot: float
    cold: float
    overflow_share: float  # how often a window overflows at first
    band_from: float = 0  # only this part of the windows, by time, may change
    band_to: float = 1
    firm_rejection: bool = True  # the rejection cost may not rise even for a while
    squeeze: bool = False  # flexible machines meet the makespan goal with one window fewer
    least_rejection: int = 0  # an aim of rejection is met at this cost
    rejection_to_beat: int = NEVER
    objective_to_beat: int = NEVER
    seed: int = 0
    end_ns: int = 0


class Annealer:
    """One thread's rounds on one instance."""

    def __init__(self, instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        self.instance, self.incumbent = instance, incumbent
        self.rng = np.random.default_rng(settings.seed)
        self.is_repeatable = settings.iteration_limit is not None
        self.moves_left = (
            (settings.iteration_limit or 0) * MOVES_PER_ITERATION if self.is_repeatable else NEVER
        )
        self._successors = cheap_successors(instance, self.rng)
        self._moves_done, self._spent_ns = 0, 1

    def should_stop(self) -> bool:
        if self.moves_left <= 0:
            self.incumbent.stop("iteration_limit")
        return self.incumbent.should_stop()

    def moves_in_reach(self) -> float:
        """How many more moves the solve has room for, at the pace so far."""
        if self.is_repeatable or not self._moves_done:
            return self.moves_left
        return self.incumbent.seconds_left() * 1e9 * self._moves_done / self._spent_ns

    def seat(self, layout: Layout, window_counts: Ints, aim: Aim) -> Layout:
        """Gives every job a window, and offers the result."""
        return self._finish(self._begin(layout, window_counts, Round(aim, 1, 2, 1, 0)))

    def run(self, layout: Layout, window_counts: Ints, round: Round) -> Layout:
        """Offers records as they come, and the layout that the round ends with, which it returns."""
        began = now_ns()
        handle, goes_on = self._begin(layout, window_counts, self._timed(round)), True
        stride = max(LEAST_MOVES_PER_REPORT, MOVES_PER_REPORT_AND_JOB * self.instance.job_count)
        while goes_on and not self.should_stop():
            moves, goes_on = _native.advance(handle, min(stride, self.moves_left))
            self.moves_left -= moves
            self._moves_done += moves
            if record := _native.take_record(handle):
                self.incumbent.offer(Layout.of_places(self.instance, record).timetable())
        self._spent_ns += now_ns() - began
        return self._finish(handle)

    def _timed(self, round: Round) -> Round:
        if best := self.incumbent.best:
            round = round._replace(
                rejection_to_beat=best.cost.rejection, objective_to_beat=best.cost.objective
            )
        end_ns = now_ns() + int(COOLING_SHARE * 1e9 * self.incumbent.seconds_left())
        return round._replace(
            moves=max(1, min(round.moves, int(COOLING_SHARE * self.moves_left))),
            seed=int(self.rng.integers(2**63)),
            end_ns=0 if self.is_repeatable else end_ns,
        )

    def _begin(self, layout: Layout, window_counts: Ints, round: Round) -> object:
        seats = layout.within(window_counts).seats
        return _native.begin(
            self.instance, self.incumbent.control, self._successors, window_counts, seats, round
        )

    def _finish(self, handle: object) -> Layout:
        layout = Layout.of_places(self.instance, _native.current(handle))
        self.incumbent.offer(layout.timetable())
        return layout
