"""Finds the numbers that have more decimals than are kept."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from pitstop.clock import figure, is_exact, thousandths
from pitstop.schema import Machine, Notice, Problem, Setups
from pitstop.validation.review import Place, Review

_JOB_FIELDS = ("duration", "weight", "rejection_cost", "release", "due", "deadline")
_NOT_TIMES = ("weight", "rejection_cost")


class _Inexact(NamedTuple):
    place: Place
    value: float
    is_time: bool = True
    must_be_positive: bool = False
    stands_for: int = 1  # a table is told of by its first such number


def check_rounding(problem: Problem, review: Review) -> list[Notice]:
    """One warning for all times and one for all weights and costs, however many are rounded."""
    firsts: dict[bool, _Inexact] = {}
    counts = {True: 0, False: 0}
    for number in _inexact_numbers(problem):
        kept = review.clock.grains(number.value) if number.is_time else thousandths(number.value)
        if number.must_be_positive and kept == 0:
            advice = "Give a larger value, or count in a smaller unit."
            review.fault("rounds_to_zero", number.place, f"{number.value} would be rounded to 0. {advice}")
        firsts.setdefault(number.is_time, number)
        counts[number.is_time] += number.stands_for
    return [_notice(first, counts[is_time] - 1, review) for is_time, first in firsts.items()]


def _notice(first: _Inexact, others: int, review: Review) -> Notice:
    if first.is_time and review.clock.seconds_per_unit > 1:
        kept = f"the second, {review.clock.grains(first.value) // 1000} s"
    else:
        kept = f"three decimals, {figure(thousandths(first.value), 1000)}"
    kind = "times" if first.is_time else "weights and costs"
    rest = f" Other {kind} rounded likewise: {others:,}." if others else ""
    message = first.place.says(f"{first.value} was rounded to {kept}.{rest}")
    return Notice(code="rounded", message=message, pointer=first.place.pointer)


def _inexact_numbers(problem: Problem) -> Iterator[_Inexact]:
    yield from _in_fields(problem, Place(), "horizon")
    for index, job in enumerate(problem.jobs):
        for field in _JOB_FIELDS:
            if (value := getattr(job, field)) and value % 1 and not is_exact(value):
                place = Place(("jobs", index, field), job.id)
                yield _Inexact(place, value, field not in _NOT_TIMES, field in ("duration", "rejection_cost"))
        if job.durations:
            yield from _in_map(job.durations, Place(("jobs", index, "durations"), job.id), True)
    for index, machine in enumerate(problem.machines):
        yield from _in_machine(machine, Place(("machines", index), machine.id))


def _in_machine(machine: Machine, place: Place) -> Iterator[_Inexact]:
    for index, rule in enumerate(machine.maintenance):
        yield from _in_fields(rule, place.at("maintenance", index), "uptime", "duration", "used")
    for index, span in enumerate(machine.downtime):
        yield from _in_fields(span, place.at("downtime", index), "start", "end")
    if machine.setups:
        yield from _in_setups(machine.setups, place.at("setups"))


def _in_setups(setups: Setups, place: Place) -> Iterator[_Inexact]:
    yield from _in_fields(setups, place, "default")
    yield from _in_map(setups.after_maintenance or {}, place.at("after_maintenance"))
    yield from _in_map(setups.before_maintenance or {}, place.at("before_maintenance"))
    for index, changeover in enumerate(setups.changeovers or []):
        if not is_exact(changeover.duration):
            yield _Inexact(place.at("changeovers", index, "duration"), changeover.duration)
    for index, row in enumerate(setups.matrix or []):
        times = np.array(row)
        columns = np.flatnonzero(np.rint(times * 1000) / 1000 != times).tolist()
        if columns:
            yield _Inexact(place.at("matrix", index, columns[0]), row[columns[0]], stands_for=len(columns))


def _in_fields(record: object, place: Place, *fields: str) -> Iterator[_Inexact]:
    for field in fields:
        if (value := getattr(record, field)) and not is_exact(value):
            yield _Inexact(place.at(field), value, must_be_positive=field == "uptime")


def _in_map(times: Mapping[str, float], place: Place, must_be_positive: bool = False) -> Iterator[_Inexact]:
    for key, value in times.items():
        if value % 1 and not is_exact(value):
            yield _Inexact(place.at(key), value, must_be_positive=must_be_positive)
