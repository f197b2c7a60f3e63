"""Collects a problem's faults, each with its place."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from pitstop.clock import Clock, TimestampError
from pitstop.errors import Fault, pointer_to
from pitstop.refusals import MOST_FAULTS, Refusal, nearest, quoted


class Place(NamedTuple):
    """A path from the problem, and the id of the job or machine that it leads into."""

    path: tuple[str | int, ...] = ()
    owner: str | None = None

    def at(self, *steps: str | int) -> "Place":
        return Place((*self.path, *steps), self.owner)

    @property
    def pointer(self) -> str:
        return pointer_to("problem", *self.path)

    def says(self, sentence: str) -> str:
        if self.owner is None:
            return sentence
        return f"{'Job' if self.path[0] == 'jobs' else 'Machine'} {quoted(self.owner)}: {sentence}"


class EnoughFaultsError(Exception):
    """Ends the review early."""


class Review:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.refusals: list[Refusal] = []

    def fault(self, code: str, place: Place, sentence: str) -> None:
        self.refusals.append(Refusal(code, Fault(place.pointer, place.says(sentence))))
        if len(self.refusals) > MOST_FAULTS:
            raise EnoughFaultsError

    def moment(self, place: Place, field: str, time: float | None, timestamp: str | None) -> int | None:
        """Grains of a field or its `_at` twin; None if there is neither, or a fault."""
        if time is not None and timestamp is not None:
            self.fault(
                "conflicting_fields", place.at(f"{field}_at"), f"Give `{field}` or `{field}_at`, not both."
            )
            return None
        try:
            return self.clock.moment(time, timestamp)
        except TimestampError as error:
            self.fault("invalid_timestamp", place.at(f"{field}_at"), str(error))
            return None

    def unique_ids(self, field: str, ids: Iterable[str]) -> None:
        first: dict[str, int] = {}
        for index, name in enumerate(ids):
            if first.setdefault(name, index) != index:
                sentence = f"`{field}[{first[name]}]` has the same id. Give each its own."
                self.fault("duplicate_id", Place((field, index, "id"), name), sentence)


def suggestion(name: str, known: Collection[str], otherwise: str) -> str:
    guess = nearest(name, known)
    return f"Did you mean {quoted(guess)}?" if guess else otherwise
