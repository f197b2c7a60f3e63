"""Turns a caller's bytes or plain data into models, or says what to change."""

from pitstop.limits import Limits
from pitstop.reading.document import read_json
from pitstop.reading.models import read_model
from pitstop.schema import CheckRequest, SolveRequest

__all__ = ["read_check_request", "read_json", "read_model", "read_solve_request"]


def read_solve_request(body: bytes, limits: Limits) -> SolveRequest:
    """Raises InvalidRequestError, or TooLargeError."""
    return read_model(SolveRequest, read_json(body, limits))


def read_check_request(body: bytes, limits: Limits) -> CheckRequest:
    """Raises InvalidRequestError, or TooLargeError."""
    return read_model(CheckRequest, read_json(body, limits))
