"""Round times: where a chart's bands break, and where its ticks stand."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import count

from pitstop.clock import MILLISECOND, Clock

MINUTE = 60_000
HOUR = 60 * MINUTE
DAY = 24 * HOUR

_CLOCK_STEPS = [
    *(seconds * 1000 for seconds in (1, 5, 15, 30)),
    *(minutes * MINUTE for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * HOUR for hours in (1, 2, 3, 4, 6, 8, 12)),
    *(days * DAY for days in (1, 2, 3, 4)),
]


def step_of_at_least(clock: Clock, length: float, *, fine: bool = False) -> int:
    """A round length. `fine` allows less round ones, so that it comes closer."""
    return next(step for step in _steps(clock, fine) if step >= length)


def _steps(clock: Clock, fine: bool) -> Iterator[int]:
    if clock.start:
        yield from _CLOCK_STEPS
        yield from (7 * DAY * 2**power for power in count())
    else:
        leads = (1, 2, 3, 4, 5, 6, 8) if fine else (1, 2, 5)
        yield from (lead * 10**power for power in count() for lead in leads)


def round_times(clock: Clock, start: int, step: int) -> Iterator[int]:
    """Rising from one at or before `start`. With a calendar they are round on the wall clock."""
    if clock.start is None:
        yield from count(start - start % step, step)
        return
    now = clock.instant(start).replace(tzinfo=None)
    origin = datetime.combine(now.date(), datetime.min.time())
    origin -= timedelta(days=now.weekday() if step >= 7 * DAY else 0)
    last = None
    for number in count((now - origin) // (step * MILLISECOND)):
        wall = origin + number * step * MILLISECOND
        time = clock.since_start(wall.replace(tzinfo=clock.zone))
        if last is None or time > last:  # times that the clocks skip come twice
            yield (last := time)
