"""The clock and the iteration limit, for searches that should read like their pseudocode."""

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER
from pitstop.method import Settings


class SearchEndedError(Exception):
    """Unwinds a search that was told to stop. Its best schedule is already with the incumbent."""


class Iterations:
    """Counts the steps of a search; one step is one look through a neighbourhood."""

    def __init__(self, incumbent: Incumbent, settings: Settings) -> None:
        self.incumbent = incumbent
        self.left = settings.iteration_limit or NEVER

    def spend(self, count: int) -> None:
        self.left -= count
        if self.left <= 0:
            self.incumbent.stop("iteration_limit")

    def check(self) -> None:
        if self.incumbent.should_stop():
            raise SearchEndedError
