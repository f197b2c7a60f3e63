"""Keeps the incumbents on both ends of a channel alike."""

import threading
import time
from contextlib import suppress
from weakref import WeakSet

from pitstop.incumbent import Incumbent
from pitstop.isolation.channel import Channel, Message
from pitstop.timetable import Timetable

SECONDS_BETWEEN_NEWS = 0.01
TIMETABLES_AT_ONCE = 4


class Mirror:
    def __init__(self, incumbent: Incumbent, channel: Channel, takes_schedules: bool = True) -> None:
        self._incumbent, self._channel, self._takes_schedules = incumbent, channel, takes_schedules
        self._shared: WeakSet[Timetable] = WeakSet()
        self._last_news: Message = {}
        self._changed = threading.Event()
        self._is_over = False
        self._sending = threading.Lock()

    def news(self) -> Message:
        """The incumbent's state, with the timetables that the other side has not seen."""
        incumbent = self._incumbent
        with incumbent.lock:
            recent = [*list(incumbent.recent)[-TIMETABLES_AT_ONCE:], incumbent.best]
            unseen = [each for each in dict.fromkeys(recent) if each is not None and each not in self._shared]
            self._shared.update(unseen)
            return {
                "timetables": unseen,
                "bounds": incumbent.bounds_by_cap(),
                "rejection_bound": incumbent.rejection_bound,
                "conflict": incumbent.conflict.jobs if incumbent.conflict else None,
                "unplaced": incumbent.unplaced,
                "warnings": dict(incumbent.warnings),
                "stop_reason": incumbent.stop_reason,
            }

    def apply(self, news: Message) -> None:
        incumbent = self._incumbent
        for timetable in news["timetables"] if self._takes_schedules else ():
            self._shared.add(timetable)
            incumbent.offer(timetable)
        for cap, bound in news["bounds"].items():
            incumbent.raise_bound(bound, cap)
        incumbent.raise_rejection_bound(news["rejection_bound"])
        incumbent.note_unplaced(news["unplaced"])
        for code, message in news["warnings"].items():
            incumbent.warn(code, message)
        if news["conflict"] is not None:
            incumbent.prove_infeasible(news["conflict"])
        # A closed gap is something that each side sees for itself.
        if news["stop_reason"] == "iteration_limit" or (
            news["stop_reason"] == "proved" and incumbent.conflict
        ):
            incumbent.stop(news["stop_reason"])

    def keep_sending(self) -> None:
        """Until `finish`, or until the other side is gone."""
        self._incumbent.listeners.append(self._changed.set)
        with suppress(OSError):
            while not self._is_over:
                self._changed.clear()
                self.send()
                time.sleep(SECONDS_BETWEEN_NEWS)
                self._changed.wait()
        self._incumbent.listeners.remove(self._changed.set)

    def send(self, **extra: str) -> None:
        with self._sending:
            news = self.news() | extra
            if news != self._last_news:
                self._channel.send(news)
            self._last_news = news | {"timetables": []}

    def finish(self) -> None:
        self._is_over = True
        self._changed.set()
