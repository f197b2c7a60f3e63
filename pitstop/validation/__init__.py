"""Refuses a problem whose fields contradict each other, and warns of what is likely a slip."""

from contextlib import suppress

from pitstop.clock import Clock
from pitstop.collector import collector_paused
from pitstop.limits import Limits
from pitstop.refusals import refuse
from pitstop.schema import Notice, Problem
from pitstop.validation.advice import advise
from pitstop.validation.jobs import check_jobs
from pitstop.validation.machines import check_machines
from pitstop.validation.pieces import warn_of_long_pieces
from pitstop.validation.review import EnoughFaultsError, Place, Review
from pitstop.validation.rounding import check_rounding
from pitstop.validation.setups import check_setups
from pitstop.validation.size import check_size

__all__ = ["validate_problem"]


@collector_paused()
def validate_problem(problem: Problem, limits: Limits) -> list[Notice]:
    """The warnings. Raises TooLargeError, or InvalidRequestError with every fault found."""
    check_size(problem, limits)
    review = Review(Clock.of(problem.calendar))
    warnings: list[Notice] = []
    with suppress(EnoughFaultsError):
        review.moment(Place(), "horizon", problem.horizon, problem.horizon_at)
        check_jobs(problem, review)
        check_machines(problem, review)
        check_setups(problem, review)
        warnings = check_rounding(problem, review)
    if review.refusals:
        raise refuse(review.refusals)
    return warnings + advise(problem) + warn_of_long_pieces(problem, review.clock)
