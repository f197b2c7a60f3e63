"""The state that all methods of one solve share: best schedule, bounds, clock and stop flag."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

import numpy as np

from pitstop.errors import EngineError
from pitstop.instance import NEVER
from pitstop.timetable import Cost, Timetable

StopReason = Literal["proved", "gap", "time_limit", "iteration_limit", "finished", "stopped"]

TRACE_POINTS = 200
RECENT_TIMETABLES = 32


def now_ns() -> int:
    """The clock that C reads too. It is the same in every process of a host."""
    return time.clock_gettime_ns(time.CLOCK_MONOTONIC)


class Conflict(NamedTuple):
    """Jobs that cannot all run, even if every other job is allowed to be left out."""

    jobs: tuple[int, ...]


class Moment(NamedTuple):
    seconds: float
    objective: int | None
    lower_bound: int


class Standing(NamedTuple):
    """A consistent view of an incumbent."""

    best: Timetable | None
    bound: Cost
    conflict: Conflict | None

    @property
    def gap(self) -> float | None:
        if self.best is None:
            return None
        pairs = zip(self.best.cost, self.bound, strict=True)
        return max((value - bound) / value if value else 0.0 for value, bound in pairs)


class Incumbent:
    """Methods report here, from any thread, and end when `should_stop` says so.

    C loops poll `control`, which holds the stop flag and the deadline (`native/control.h`).
    """

    def __init__(self, deadline_ns: int, gap_goal: float = 0.0, began_ns: int | None = None) -> None:
        self.control = np.array([0, deadline_ns, 0], np.int64)
        self.began_ns = now_ns() if began_ns is None else began_ns
        self.gap_goal = gap_goal
        self.best: Timetable | None = None
        self.improvements = 0
        self.rejection_bound = 0
        self.conflict: Conflict | None = None
        self.unplaced: tuple[int, ...] = ()
        self.stop_reason: StopReason | None = None
        self.warnings: dict[str, str] = {}
        self.trace: list[Moment] = []
        # What was offered lately, best or not: raw material for methods that recombine schedules.
        self.recent: deque[Timetable] = deque(maxlen=RECENT_TIMETABLES)
        # Called, with no lock held, after anything has changed.
        self.listeners: list[Callable[[], None]] = []
        self._bounds: dict[int, int] = {NEVER: 0}
        self.lock = threading.RLock()

    @classmethod
    def lasting(cls, seconds: float, gap_goal: float = 0.0) -> "Incumbent":
        return cls(now_ns() + int(seconds * 1e9), gap_goal)

    def seconds(self) -> float:
        return (now_ns() - self.began_ns) / 1e9

    def seconds_left(self) -> float:
        return max(0.0, (self.deadline_ns - now_ns()) / 1e9)

    @property
    def deadline_ns(self) -> int:
        return int(self.control[1])

    @contextmanager
    def hurried(self, share: float) -> Iterator[None]:
        """Brings the deadline forward to a share of the time left, for all that runs in this process."""
        deadline_ns = self.deadline_ns
        self.control[1] -= int((1 - share) * self.seconds_left() * 1e9)
        try:
            yield
        finally:
            self.control[1] = deadline_ns

    def rest(self, seconds: float) -> None:
        """Puts this process's C loops to sleep for a while, so that another may use their core."""
        self.control[2] = now_ns() + int(seconds * 1e9)

    def should_stop(self) -> bool:
        return bool(self.control[0]) or now_ns() >= self.deadline_ns

    def stop(self, reason: StopReason) -> None:
        """Ends every method. The first reason stands, unless a proof follows it."""
        with self.lock:
            if self.stop_reason is None or reason == "proved":
                self.stop_reason = reason
            self.control[0] = 1
        self._tell()

    @property
    def lower_bound(self) -> int:
        """On the objective of schedules that reject no more than the best one does."""
        with self.lock:
            rejection = self.best.cost.rejection if self.best else NEVER
            return max(bound for cap, bound in self._bounds.items() if cap >= rejection)

    def bounds_by_cap(self) -> dict[int, int]:
        with self.lock:
            return dict(self._bounds)

    def standing(self) -> Standing:
        with self.lock:
            return Standing(self.best, Cost(self.rejection_bound, self.lower_bound), self.conflict)

    def offer(self, timetable: Timetable | None) -> bool:
        """Takes a valid schedule, and says whether it is the new best."""
        if timetable is None:
            return False
        with self.lock:
            self.recent.append(timetable)
            improves = self.best is None or timetable.cost < self.best.cost
            if improves:
                self.best = timetable
                self.improvements += 1
                self._review()
        self._tell()
        return improves

    def raise_bound(self, bound: int, rejection_cap: int = NEVER) -> None:
        """No valid schedule with a rejection cost of at most `rejection_cap` has a lower objective."""
        with self.lock:
            if bound <= max(known for cap, known in self._bounds.items() if cap >= rejection_cap):
                return
            self._bounds[int(rejection_cap)] = int(bound)
            self._review()
        self._tell()

    def raise_rejection_bound(self, bound: int) -> None:
        """No valid schedule has a lower rejection cost."""
        with self.lock:
            if bound <= self.rejection_bound:
                return
            self.rejection_bound = int(bound)
            self._review()
        self._tell()

    def prove_infeasible(self, jobs: Iterable[int]) -> None:
        """No valid schedule exists, because of these jobs.

        Nothing stops yet, so that the prover can report a smaller set; it then calls `stop("proved")`.
        """
        conflict = Conflict(tuple(sorted(map(int, jobs))))
        with self.lock:
            if self.conflict is not None and len(self.conflict.jobs) <= len(conflict.jobs):
                return
            self.conflict = conflict
            self._review()
        self._tell()

    def note_unplaced(self, jobs: Iterable[int]) -> None:
        """The jobs that an attempt could not place, to explain an `unknown` outcome. The fewest are kept."""
        unplaced = tuple(sorted(map(int, jobs)))
        with self.lock:
            if unplaced and (not self.unplaced or len(unplaced) < len(self.unplaced)):
                self.unplaced = unplaced

    def warn(self, code: str, message: str) -> None:
        with self.lock:
            if code in self.warnings:
                return
            self.warnings[code] = message
        self._tell()

    def _review(self) -> None:
        best, bound, conflict = standing = self.standing()
        if best and (
            conflict or bound.rejection > best.cost.rejection or bound.objective > best.cost.objective
        ):
            raise EngineError(f"A schedule of {best.cost} disproves {conflict or f'the bound {bound}'}.")
        self._record(Moment(self.seconds(), best.cost.objective if best else None, bound.objective))
        if best and best.cost == bound:
            self.stop_reason, self.control[0] = "proved", 1
        elif standing.gap is not None and standing.gap <= self.gap_goal:
            self.stop_reason, self.control[0] = self.stop_reason or "gap", 1

    def _record(self, moment: Moment) -> None:
        if len(self.trace) >= TRACE_POINTS:
            # The first few points stay: they hold the first schedule.
            self.trace[4:] = self.trace[5::2]
        self.trace.append(moment)

    def _tell(self) -> None:
        for listener in tuple(self.listeners):
            listener()
