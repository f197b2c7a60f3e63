"""Warns of a flexible stop or a setup that is too long ever to be placed.

The problem may do without it. If not, this is the cause behind an `infeasible` or a rejected job.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pitstop.clock import Clock
from pitstop.compile.shifts import DAY, weekly_pattern
from pitstop.schema import Machine, Notice, Problem, Setups
from pitstop.spans import lengths, merged
from pitstop.validation.review import Place

WEEK = 7 * DAY


class _Room(NamedTuple):
    grains: int
    name: str


def warn_of_long_pieces(problem: Problem, clock: Clock) -> list[Notice]:
    """One warning for stops and one for setups, however many machines share the slip."""
    first: dict[str, Notice] = {}
    for index, machine in enumerate(problem.machines if problem.jobs else []):
        for notice in _on_machine(machine, Place(("machines", index), machine.id), clock):
            first.setdefault(notice.code, notice)
    return list(first.values())


def _on_machine(machine: Machine, place: Place, clock: Clock) -> Iterator[Notice]:
    room = min(_rooms(machine, clock), default=None)
    if room is None:
        return
    limit = f"is one piece, and {room.name} is {clock.number(room.grains)}"
    for number, rule in enumerate(machine.maintenance):
        if rule.policy == "flexible" and clock.grains(rule.duration) > room.grains:
            at = place.at("maintenance", number, "duration")
            sentence = (
                f"The flexible stop of {rule.duration:.15g} does not fit: it {limit}. So the machine "
                "stops working when its `uptime` is used up. Shorten the stop, or make the rule `fixed`."
            )
            yield Notice(code="stop_too_long", message=at.says(sentence), pointer=at.pointer)
    if machine.setups and clock.grains(longest := _longest_setup(machine.setups)) > room.grains:
        at = place.at("setups")
        sentence = (
            f"A setup of {longest:.15g} does not fit: it {limit}. "
            "Shorten it, unless it is meant to rule that change out."
        )
        yield Notice(code="setup_too_long", message=at.says(sentence), pointer=at.pointer)


def _rooms(machine: Machine, clock: Clock) -> Iterator[_Room]:
    for rule in machine.maintenance:
        if rule.policy == "fixed":
            yield _Room(clock.grains(rule.uptime), "the `uptime` between fixed stops")
    if machine.shifts:
        # Two weeks, as open time may run on from Sunday into Monday.
        spans = np.array(
            [
                (day * DAY + week + start, day * DAY + week + end)
                for day, start, end in weekly_pattern(machine.shifts)
                for week in (0, WEEK)
            ]
        )
        if (longest := int(lengths(merged(spans)).max())) < WEEK:
            yield _Room(longest, "the longest open time in its shifts")


def _longest_setup(setups: Setups) -> float:
    return max(
        [
            setups.default or 0,
            *(max(row, default=0) for row in setups.matrix or []),
            *(row.duration for row in setups.changeovers or []),
            *(setups.after_maintenance or {}).values(),
            *(setups.before_maintenance or {}).values(),
        ]
    )
