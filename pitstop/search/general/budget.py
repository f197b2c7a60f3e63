"""Fits rounds of annealing into what is left of the time, or of the iterations."""

from collections.abc import Iterator, Sequence

from pitstop.incumbent import Incumbent, now_ns
from pitstop.instance import NEVER
from pitstop.method import MOVES_PER_ITERATION
from pitstop.search.general.rounds import Round

# A cycle takes all that is left if that is less than this many times its own length.
LAST_CALL = 3


class Budget:
    """With an iteration limit it never looks at the clock's pace, so that the run is repeatable."""

    def __init__(self, incumbent: Incumbent, iteration_limit: int | None) -> None:
        self._incumbent = incumbent
        self._is_repeatable = iteration_limit is not None
        self._moves_left = NEVER if iteration_limit is None else iteration_limit * MOVES_PER_ITERATION
        self._ns_per_move = 0.0

    def book(self, moves: int) -> None:
        self._moves_left -= moves

    def is_spent(self) -> bool:
        if self._moves_left <= 0:
            self._incumbent.stop("iteration_limit")
        return self._incumbent.should_stop()

    def room(self) -> float:
        """How many more moves the solve has time for, at the last cycle's pace."""
        if self._is_repeatable or not self._ns_per_move:
            return self._moves_left
        return (self._incumbent.deadline_ns - now_ns()) / self._ns_per_move

    def fitted(self, cycle: Sequence[Round]) -> Iterator[Round]:
        """The rounds, stretched or cut if they are the last, each with its share of the time left."""
        began, moves_before = now_ns(), self._moves_left
        room, wanted = self.room(), sum(round_.moves for round_ in cycle)
        stretch = room / wanted if room < LAST_CALL * wanted else 1
        for number, round_ in enumerate(cycle):
            if self.is_spent():
                return
            end_ns = now_ns() + (self._incumbent.deadline_ns - now_ns()) // (len(cycle) - number)
            yield round_._replace(
                moves=max(1, int(stretch * round_.moves)), end_ns=0 if self._is_repeatable else end_ns
            )
        self._ns_per_move = (now_ns() - began) / max(1, moves_before - self._moves_left)
