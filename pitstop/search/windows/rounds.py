"""Runs rounds of annealing in C, within a solve's time or iterations."""

from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from pitstop.incumbent import Incumbent, now_ns
from pitstop.instance import NEVER, Instance, Ints
from pitstop.method import MOVES_PER_ITERATION, Settings
from pitstop.search.windows import _native
from pitstop.search.windows.layout import Layout
from pitstop.search.windows.successors import cheap_successors

# C returns to report a record every few tens of milliseconds, and more rarely where reports are dear.
LEAST_MOVES_PER_REPORT = 50_000
MOVES_PER_REPORT_AND_JOB = 50
# Of the time left, a round may cool for this share. It needs the rest to get rid of overflow.
COOLING_SHARE = 0.85
FIRST_MOVES_PER_JOB = 30
GROWTH = 2.5
SHORT_MOVES_PER_JOB = 300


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
    first_price: float  # of a tick of overflow, beside the weight that waits for it
    agility: float  # over the round, the logarithm of a price can rise by this much
    firm_rejection: bool = True  # the rejection cost may not change
    squeeze: bool = False  # flexible machines meet the makespan goal with one window fewer
    least_rejection: int = 0  # an aim of rejection is met at this cost
    rejection_goal: int = NEVER  # goals lie just beyond the record, or here if that is further
    makespan_goal: int = NEVER
    rejection_to_beat: int = NEVER  # the record at the start
    objective_to_beat: int = NEVER
    seed: int = 0
    end_ns: int = 0


class Annealer:
    """One thread's rounds."""

    def __init__(self, instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        self.incumbent = incumbent
        self.rng = np.random.default_rng(settings.seed)
        self.is_repeatable = settings.iteration_limit is not None
        self._moves_left = NEVER
        if settings.iteration_limit is not None:
            self._moves_left = settings.iteration_limit * MOVES_PER_ITERATION
        self._successors = cheap_successors(instance, self.rng)
        self._moves_done, self._spent_ns = 0, 1

    def should_stop(self) -> bool:
        if self._moves_left <= 0:
            self.incumbent.stop("iteration_limit")
        return self.incumbent.should_stop()

    def moves_in_reach(self) -> float:
        """How many more moves the solve has room for, at the pace so far."""
        if self.is_repeatable or not self._moves_done:
            return self._moves_left
        return self.incumbent.seconds_left() * 1e9 * self._moves_done / self._spent_ns

    def efforts(self, jobs: int, most_per_job: float) -> Iterator[int]:
        """Ever more moves, so that a good schedule is at hand whenever the solve stops.

        A round takes all that is left, if the next would be no longer than itself.
        """
        moves: float = FIRST_MOVES_PER_JOB * jobs
        while not self.should_stop():
            reach = self.moves_in_reach()
            yield int(max(jobs, reach) if reach < 2 * moves else moves)
            moves = min(moves * GROWTH, most_per_job * jobs)

    def seat(self, layout: Layout, window_counts: Ints, aim: Aim) -> Layout:
        """Gives every job a window."""
        handle = self._begin(layout, window_counts, Round(aim, 1, 2, 1, 1, 1, 0))
        return Layout.of_places(layout.instance, _native.current(handle))

    def run(
        self, layout: Layout, window_counts: Ints, round: Round, report: Callable[[Layout], object]
    ) -> Layout:
        """Reports records as they come, and returns the layout at the end, which may overflow."""
        began, instance = now_ns(), layout.instance
        handle, goes_on = self._begin(layout, window_counts, self._fitted(round)), True
        stride = max(LEAST_MOVES_PER_REPORT, MOVES_PER_REPORT_AND_JOB * instance.job_count)
        while goes_on and not self.should_stop():
            moves, goes_on = _native.advance(handle, min(stride, self._moves_left))
            self._moves_left -= max(1, moves)
            self._moves_done += moves
            if record := _native.take_record(handle):
                report(Layout.of_places(instance, record))
        self._spent_ns += now_ns() - began
        return Layout.of_places(instance, _native.current(handle))

    def to_beat_the_best(self, round: Round) -> Round:
        if best := self.incumbent.best:
            return round._replace(
                rejection_to_beat=best.cost.rejection, objective_to_beat=best.cost.objective
            )
        return round

    def _fitted(self, round: Round) -> Round:
        end_ns = now_ns() + int(COOLING_SHARE * 1e9 * self.incumbent.seconds_left())
        return round._replace(
            moves=max(1, min(round.moves, int(COOLING_SHARE * self._moves_left))),
            seed=int(self.rng.integers(2**63)),
            end_ns=0 if self.is_repeatable else end_ns,
        )

    def _begin(self, layout: Layout, window_counts: Ints, round: Round) -> object:
        seats, control = layout.within(window_counts).seats, self.incumbent.control
        return _native.begin(layout.instance, control, self._successors, window_counts, seats, round)
