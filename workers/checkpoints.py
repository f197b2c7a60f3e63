"""Stores the best result so far while the search runs."""

import logging
import threading
import time
from collections.abc import Callable

from pitstop.reporting import Progress
from pitstop.schema import Result
from workers.store import Attempt, Attempts, StoreUnavailableError

log = logging.getLogger(__name__)

FIRST_SECONDS = 0.1  # a solve that ends sooner is stored only once
LEAST_SECONDS = 0.25
REST_PER_COST = 10  # so that checking and storing a large schedule takes a tenth of the time at most


class Checkpoints:
    """Has a thread of its own, so that neither a large schedule nor an outage holds up the search."""

    def __init__(self, store: Attempts, attempt: Attempt, amend: Callable[[Result], Result]) -> None:
        self._store = store
        self._attempt = attempt
        self._amend = amend
        self._latest: Progress | None = None
        self._stored: Result | None = None
        self._news = threading.Event()
        self._closed = threading.Event()
        self._writing = threading.Lock()
        threading.Thread(target=self._run, daemon=True).start()

    def note(self, progress: Progress) -> None:
        self._latest = progress
        self._news.set()

    def close(self) -> None:
        """Nothing is stored once this returns."""
        with self._writing:
            self._closed.set()

    def _run(self) -> None:
        rest = FIRST_SECONDS
        while not self._closed.wait(rest) and self._news.wait():
            self._news.clear()
            began = time.thread_time()
            try:
                self._save()
            except StoreUnavailableError:
                self._news.set()
            except Exception:
                log.exception("checkpoint failed", extra={"solve_id": self._attempt.solve_id})
            rest = max(LEAST_SECONDS, REST_PER_COST * (time.thread_time() - began))

    def _save(self) -> None:
        assert self._latest is not None
        result = self._amend(self._latest.result()).model_copy(update={"stop_reason": None})
        known = self._stored is not None and self._stored.schedule is result.schedule
        news = result.model_copy(update={"schedule": None}) if known else result
        with self._writing:
            if not self._closed.is_set():
                self._store.save(self._attempt, news, final=False)
                self._stored = result
