"""Collects violations, up to a number that a person can still read."""

from pitstop.clock import Clock
from pitstop.schema import Violation

MOST_VIOLATIONS = 100


class EnoughFoundError(Exception):
    """Ends the check early, which keeps a hopeless schedule cheap."""


class Findings:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.violations: list[Violation] = []

    def add(self, code: str, message: str, job: str | None = None, machine: str | None = None) -> None:
        self.violations.append(Violation(code=code, message=message, job=job, machine=machine))
        if len(self.violations) >= MOST_VIOLATIONS:
            raise EnoughFoundError
