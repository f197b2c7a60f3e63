"""The RQ task: one attempt at one solve, in a work horse."""

import logging
import time
from collections.abc import Callable
from contextlib import closing, nullcontext
from contextvars import ContextVar
from dataclasses import replace
from functools import partial
from typing import TypeVar

from pitstop.isolation import standby
from pitstop.schema import Result
from pitstop.solving import solve
from workers.checkpoints import Checkpoints
from workers.horse import Assignment
from workers.resuming import continued, resumed_options
from workers.store import Attempt, CutShort, Inputs, StoreUnavailableError

log = logging.getLogger(__name__)

RETRY_SECONDS = 0.25
FEWEST_JOBS_FOR_A_STANDBY, MOST_BYTES_FOR_A_STANDBY = 15, 2_000_000

# The job in Redis names only the attempt; the worker sets this before the task runs.
current_assignment: ContextVar[Assignment] = ContextVar("assignment")

T = TypeVar("T")


def run_solve(solve_id: str, number: int) -> None:
    assignment, attempt = current_assignment.get(), Attempt(solve_id, number)
    try:
        if inputs := _patiently(attempt, lambda: assignment.store.inputs(attempt)):
            with standby() if _gains_by_a_standby(inputs) else nullcontext():
                assignment.listen()  # on a thread, so only after that fork
                _solve(assignment, attempt, inputs)
        return
    except Exception as error:
        reason: CutShort = "out_of_memory" if isinstance(error, MemoryError) else "internal_error"
        log.exception("solve failed", extra={"solve_id": solve_id, "attempt": number, "reason": reason})
    _patiently(attempt, lambda: assignment.store.give_up(attempt, reason))


def _gains_by_a_standby(inputs: Inputs) -> bool:
    """A few jobs are proved with no child, and a fork would hold on to a large request's memory."""
    return (
        len(inputs.request.problem.jobs) >= FEWEST_JOBS_FOR_A_STANDBY
        and inputs.size <= MOST_BYTES_FOR_A_STANDBY
    )


def _solve(assignment: Assignment, attempt: Attempt, inputs: Inputs) -> None:
    result = _search(assignment, attempt, inputs)
    assignment.report_searched()
    final = not _was_interrupted(result, assignment)
    if not final:
        result = result.model_copy(update={"stop_reason": None})
    if _patiently(attempt, partial(assignment.store.save, attempt, result, final=final)) and final:
        figures = result.model_dump(include={"outcome", "objective", "gap", "stop_reason", "seconds"})
        log.info("solve finished", extra={"solve_id": attempt.solve_id, "attempt": attempt.number, **figures})


def _was_interrupted(result: Result, assignment: Assignment) -> bool:
    """The worker queues a solve again when its horse leaves without a final result."""
    if result.stop_reason == "stopped":
        return assignment.handing_back
    # A method that runs wholly in HiGHS's process ends when that dies. The others search on.
    return result.stop_reason == "finished" and any(
        notice.code == "proof_failed" for notice in result.warnings
    )


def _search(assignment: Assignment, attempt: Attempt, inputs: Inputs) -> Result:
    request, _, limits, earlier = inputs
    threads = request.options.threads or min(assignment.threads, limits.max_threads)
    granted = {"threads": threads, "time_limit": assignment.time_limit}
    options = resumed_options(request.options, earlier).model_copy(update=granted)
    with closing(Checkpoints(assignment.store, attempt, partial(continued, earlier))) as checkpoints:
        result = solve(
            request.problem,
            options,
            on_progress=checkpoints.note,
            stop=assignment.stop,
            limits=replace(limits, max_time_limit=assignment.time_limit),
            began_ns=assignment.began_ns,
        )
    return continued(earlier, result)


def _patiently(attempt: Attempt, step: Callable[[], T]) -> T:
    """Repeats the step until Redis takes it. The worker kills this horse if it is no longer wanted."""
    told = False
    while True:
        try:
            return step()
        except StoreUnavailableError as error:
            if not told:
                log.warning("waiting for Redis", extra={"solve_id": attempt.solve_id, "cause": str(error)})
            told = True
            time.sleep(RETRY_SECONDS)
