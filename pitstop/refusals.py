"""Builds the errors with which a request is refused."""

from collections.abc import Collection, Sequence
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from pitstop.errors import Fault, InvalidRequestError, TooLargeError
from pitstop.limits import Limits

MOST_FAULTS = 50
LONGEST_QUOTE = 60
MOST_NAMES_COMPARED = 1_000


class Refusal(NamedTuple):
    code: str
    fault: Fault


def refuse(refusals: Sequence[Refusal]) -> InvalidRequestError:
    """One error for all of them, under the code of the first.

    A misspelt field also leaves the right one missing, so unknown fields come first.
    """
    ordered = sorted(refusals, key=lambda refusal: refusal.code != "unknown_field")
    faults = [refusal.fault for refusal in ordered[:MOST_FAULTS]]
    if len(refusals) > MOST_FAULTS:
        faults.append(Fault("", f"Only the first {MOST_FAULTS} faults are listed."))
    return InvalidRequestError(ordered[0].code, faults)


def too_large(pointer: str, excess: str, limit: str, limits: Limits | None = None) -> TooLargeError:
    """`excess` starts the sentence; `limit` is the name of a field of `Limits`."""
    value = f" of {getattr(limits, limit):,}" if limits else ""
    return TooLargeError("too_large", [Fault(pointer, f"{excess}, past the limit `{limit}`{value}.")])


def quoted(text: str) -> str:
    """A caller's text, short and with nothing in it that a terminal or a log would act on."""
    return repr(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "...")


def nearest(name: str, known: Collection[str]) -> str | None:
    """The known name that was most likely meant."""
    folded = {each[:LONGEST_QUOTE].casefold(): each for each in islice(known, MOST_NAMES_COMPARED)}
    matches = get_close_matches(name[:LONGEST_QUOTE].strip().casefold(), folded, n=1)
    return folded[matches[0]] if matches else None
