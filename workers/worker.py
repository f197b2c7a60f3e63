"""An RQ worker that outlasts Redis outages, holds a lease on its solve, and recovers those of the dead."""

import gc
import logging
import math
import os
import secrets
import signal
import socket
import time
from contextlib import suppress
from importlib import import_module
from typing import Any

from redis import RedisError
from rq import Queue, Worker
from rq.exceptions import DequeueTimeout
from rq.executions import Execution
from rq.job import Job
from rq.serializers import JSONSerializer

from pitstop.cores import usable_cores
from pitstop.incumbent import now_ns
from pitstop.registry import all_methods
from workers.horse import HAND_BACK, STOP, Assignment, Horse
from workers.processes import limit_memory, tied_to_this_process
from workers.settings import WorkerSettings
from workers.store import Attempt, Attempts, Cause, Claim, StoreUnavailableError, connect, solve_queue
from workers.store.connections import TIMEOUT_SECONDS
from workers.task import current_assignment

log = logging.getLogger(__name__)

HAND_BACK_SECONDS = 5  # for a horse to store its best schedule when the worker is told to leave
OVERRUN_SECONDS = 300  # past its time limit, after which a horse counts as hung
LEAST_RESUMED_SECONDS = 2  # for a resumed attempt, however little of its time limit is left

OUTAGES = (RedisError, StoreUnavailableError)


class SolveWorker(Worker):
    """RQ's own loop ends at the first Redis error, and it takes minutes to notice a dead worker.

    So the loop and the watch over the horse are ours. RQ's bookkeeping is kept for its tools, and nothing
    depends on it.
    """

    def __init__(self, settings: WorkerSettings, seat: str) -> None:
        assert settings.redis_url is not None
        redis = connect(settings.redis_url)
        super().__init__(
            [solve_queue(redis)],
            name=f"{seat}-{secrets.token_hex(4)}",
            connection=redis,
            serializer=JSONSerializer,
            prepare_for_work=False,  # it would need Redis to be up
            worker_ttl=30,
            maintenance_interval=60,
        )
        self.hostname, self.pid = socket.gethostname(), os.getpid()
        self._settings = settings
        self._threads = settings.threads or usable_cores()
        self._store = Attempts(redis, seat, settings.lease_seconds)
        # A signal or a message from Redis rings this bell, which ends the wait for the horse.
        self._bell, self._bell_push = socket.socketpair()
        self._bell.setblocking(False)
        self._bell_push.setblocking(False)
        self._leave_by = math.inf
        self._swept_at: float | None = None
        self._rq_updated_at = -math.inf
        self._in_outage = False

    def run(self) -> None:
        """Takes solves until SIGTERM or SIGINT."""
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, self._ask_to_leave)
        # Loaded once here, rather than in every horse. HiGHS must never run here: a later fork would hang.
        all_methods()
        import_module("highspy")
        gc.freeze()  # a horse's collector would otherwise copy every page of the preloaded engine
        log.info("worker started", extra={"worker": self.name, "threads": self._threads})
        while not self._leaving:
            try:
                self._take_one()
                self._note_outage(None)
            except OUTAGES as error:
                self._note_outage(error)
                time.sleep(self._settings.beat_seconds / 4)
        with suppress(*OUTAGES):
            self._store.leave()
            self.register_death()
        log.info("worker stopped", extra={"worker": self.name})

    @property
    def _leaving(self) -> bool:
        return self._leave_by < math.inf

    def _ask_to_leave(self, *_: object) -> None:
        self._leave_by = min(self._leave_by, time.monotonic() + HAND_BACK_SECONDS)
        self._ring()

    def _ring(self) -> None:
        with suppress(BlockingIOError):
            self._bell_push.send(b".")

    def _take_one(self) -> None:
        self._sweep()
        if self.pubsub_thread is None:
            self.subscribe()
        self._update_rq_registries()
        timeout: Any = self._settings.beat_seconds / 2  # Redis takes fractions, though RQ's hint says int
        with suppress(DequeueTimeout):
            if taken := Queue.dequeue_any(self.queues, timeout, self.connection, serializer=JSONSerializer):
                self.execute_job(*taken)

    def _sweep(self) -> None:
        if self._swept_at is not None and time.monotonic() < self._swept_at + self._settings.beat_seconds:
            return
        for attempt in self._store.sweep(restarted=self._swept_at is None):
            self._release(attempt, "overdue")
        self._swept_at = time.monotonic()
        if self._settings.heartbeat_file:
            with suppress(OSError):
                self._settings.heartbeat_file.touch()

    def _note_outage(self, error: Exception | None) -> None:
        """Logs where one begins and where it ends."""
        if error and not self._in_outage:
            log.warning("waiting for Redis", extra={"cause": str(error)})
        if self._in_outage and not error:
            log.info("Redis answers again")
        self._in_outage = error is not None

    def _update_rq_registries(self, job: Job | None = None, execution: Execution | None = None) -> None:
        if time.monotonic() < self._rq_updated_at + self.job_monitoring_interval:
            return
        self._rq_updated_at = time.monotonic()
        with suppress(RedisError):
            if job and execution:
                self.maintain_heartbeats(job, execution)
                return
            if not self.connection.hexists(self.key, "birth"):
                self.connection.delete(self.key)
                self.register_birth()
                self.connection.sadd(Queue.redis_queues_keys, *self.queue_keys())
                self.set_state("idle")
            self.heartbeat()
            if self.should_run_maintenance_tasks:
                self.clean_registries()

    def execute_job(self, job: Job, queue: Queue) -> None:
        attempt = Attempt(*job.args)
        claim = self._store.claim(attempt, self.pubsub_channel_name)
        if claim is None:
            return
        log.info("solve started", extra={"solve_id": attempt.solve_id, "attempt": attempt.number})
        execution = None
        with suppress(RedisError):
            execution = self.prepare_execution(job)
        horse = self._fork(job, queue, claim)
        try:
            self._watch(horse, attempt, claim, job, execution)
        finally:
            exit_code = horse.end()
            self.executions.clear()
        self._release(attempt, "returned" if self._leaving else "died", exit_code=exit_code)
        if exit_code:
            self.handle_job_failure(job, queue, exc_string=f"Exit code {exit_code}", execution=execution)
        self.set_state("idle")

    def _fork(self, job: Job, queue: Queue, claim: Claim) -> Horse:
        began_ns = now_ns() - int(claim.spent * 1e9)
        time_limit = max(claim.time_limit, claim.spent + min(claim.time_limit, LEAST_RESUMED_SECONDS))
        ours, theirs = socket.socketpair()
        tie = tied_to_this_process()
        if pid := os.fork():
            theirs.close()
            with suppress(OSError):  # both sides do it, so that neither depends on the other's timing
                os.setpgid(pid, pid)
            return Horse(pid, ours)
        try:
            tie()
            os.setpgid(0, 0)
            ours.close()
            current_assignment.set(Assignment(self._store, theirs, self._threads, began_ns, time_limit))
            limit_memory(self._settings.max_memory_mb)
            self.main_work_horse(job, queue)
        finally:
            os._exit(1)

    def _watch(
        self, horse: Horse, attempt: Attempt, claim: Claim, job: Job, execution: Execution | None
    ) -> None:
        """Renews the lease and passes orders on, until the horse ends or has to be killed."""
        hung_at = time.monotonic() + claim.time_limit + OVERRUN_SECONDS
        while horse.wait(self._settings.beat_seconds, self._bell):
            with suppress(BlockingIOError):
                self._bell.recv(4096)
            try:
                verdict = self._store.renew(attempt)
                if verdict == "stale":
                    # One that has searched may just have stored its result, and has only to tidy up.
                    horse.wait(0 if horse.searching else 1)
                    return
                if verdict == "stop":
                    horse.order(STOP)
                self._sweep()
                if execution:
                    self._update_rq_registries(job, execution)
                self._note_outage(None)
            except OUTAGES as error:
                self._note_outage(error)
            if self._leaving:
                horse.order(HAND_BACK)
            if time.monotonic() > min(self._leave_by, hung_at if horse.searching else math.inf):
                return

    def _release(self, attempt: Attempt, cause: Cause, **details: object) -> None:
        verdict = self._store.release(attempt, cause)
        if verdict != "stale":
            about = {"solve_id": attempt.solve_id, "attempt": attempt.number, "cause": cause, **details}
            log.log(logging.INFO if cause == "returned" else logging.WARNING, f"solve {verdict}", extra=about)

    # What follows overrides RQ's hooks.

    @property
    def connection_timeout(self) -> int:
        return TIMEOUT_SECONDS

    def handle_payload(self, message: object) -> None:
        self._ring()

    def _pubsub_exception_handler(self, *_: object) -> None:
        time.sleep(self._settings.beat_seconds)

    def setup_work_horse_signals(self) -> None:
        # A service manager may signal every process at once. The worker decides what becomes of its horse.
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: None)

    def prepare_job_execution(self, job: Job, remove_from_intermediate_queue: bool = False) -> None:
        with suppress(RedisError):
            super().prepare_job_execution(job)
