"""Compares the open hours with a walk through the days around a clock change, a quarter hour at a time."""

import random
from datetime import datetime, timedelta
from math import inf

import pytest

from pitstop.checker.hours import OpenHours
from pitstop.clock import Clock
from pitstop.schema import Calendar, Machine
from tests.support.wire import calendar, shift

DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
QUARTER = 15 * 60 * 1000
STEPS = 4 * 24 * 5


def hours_of(clock, **fields):
    return OpenHours(Machine(id="M1", **fields), clock)


def random_shift(rng):
    # Clocks change at night.
    start, end = (f"{rng.choice([0, 1, 2, 2, 3, 6, 23]):02}:{rng.choice([0, 15, 30]):02}" for _ in range(2))
    return shift(" ".join(rng.sample(DAYS, rng.randint(1, 7))), start, end)


def is_on_shift(shifts, wall):
    for each in shifts:
        for day in wall.date(), wall.date() - timedelta(days=1):
            start, end = (datetime.fromisoformat(f"{day}T{each[edge]}") for edge in ("start", "end"))
            if DAYS[day.weekday()] in each["days"] and start <= wall < end + timedelta(days=end <= start):
                return True
    return False


@pytest.mark.parametrize(
    ("zone", "day"),
    [
        ("Europe/Paris", "2027-03-26"),
        ("Europe/Paris", "2027-10-29"),
        ("America/Santiago", "2027-04-02"),
        ("America/Santiago", "2027-09-03"),
        ("Australia/Lord_Howe", "2027-04-02"),
        ("Australia/Lord_Howe", "2027-10-01"),
        ("Europe/Dublin", "2027-10-29"),
        ("Pacific/Apia", "2011-12-28"),
    ],
)
def test_open_hours_across_a_clock_change(zone, day):
    clock = Clock.of(Calendar(**calendar(f"{day}T00:00:00Z", zone=zone)))
    rng = random.Random(zone + day)
    for _ in range(8):
        shifts = [random_shift(rng) for _ in range(rng.randint(1, 3))]
        down = rng.randrange(100)
        hours = hours_of(clock, shifts=shifts, downtime=[{"start": down, "end": down + 3}])
        latest, is_open = datetime.min, []
        for step in range(STEPS):
            # A repeated time counts at its first occurrence: until the clocks catch up, nothing changes.
            latest = max(latest, clock.instant(step * QUARTER).replace(tzinfo=None))
            is_open.append(is_on_shift(shifts, latest) and not down <= step / 4 < down + 3)
        for step in range(0, STEPS, 3):
            opens = next((later for later in range(step, STEPS) if is_open[later]), STEPS)
            closes = next((later for later in range(opens, STEPS) if not is_open[later]), STEPS)
            found = hours.next_opening(step * QUARTER, STEPS * QUARTER)
            assert [min(time / QUARTER, STEPS) for time in found] == [opens, closes], (shifts, step)


@pytest.mark.parametrize("end", ["00:00", "24:00"])
def test_shifts_around_the_clock_never_close(end):
    hours = hours_of(Clock.of(Calendar(**calendar())), shifts=[shift(" ".join(DAYS), "00:00", end)])
    assert hours.next_opening(5, inf) == (5, inf)
