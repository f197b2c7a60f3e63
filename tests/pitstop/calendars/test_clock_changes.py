"""Shifts across clock changes, against a reading of the wall clock at every five minutes."""

import random
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from itertools import accumulate, pairwise, permutations
from zoneinfo import ZoneInfo

import pytest

import pitstop

STEP = timedelta(minutes=5)
DAYS_AHEAD = 40
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}

CHANGES = [
    ("Europe/Paris", date(2027, 3, 28)),
    ("Europe/Paris", date(2027, 10, 31)),
    ("America/New_York", date(2027, 3, 14)),
    ("America/St_Johns", date(2026, 11, 1)),  # an offset of half an hour
    ("Australia/Sydney", date(2027, 4, 4)),
    ("Pacific/Chatham", date(2027, 9, 26)),  # at 02:45
    ("Australia/Lord_Howe", date(2027, 4, 4)),  # by half an hour
    ("Australia/Lord_Howe", date(2027, 10, 3)),
    ("America/Santiago", date(2024, 4, 7)),  # from midnight back into Saturday
    ("America/Santiago", date(2024, 9, 8)),  # no midnight
    ("America/Havana", date(2024, 11, 3)),  # midnight twice
    ("Antarctica/Troll", date(2027, 3, 28)),  # by two hours
    ("Pacific/Apia", date(2011, 12, 30)),  # a whole day is skipped
]
NEAR_A_CHANGE = [
    "23:00",
    "23:30",
    "00:00",
    "00:30",
    "01:00",
    "01:45",
    "02:00",
    "02:15",
    "02:30",
    "03:00",
    "03:20",
]


@cache
def wall_clock(zone, change):
    """Each instant, and the latest time that the clocks have shown by then."""
    first = datetime.combine(change - timedelta(days=4), time(), UTC)
    instants = [first + step * STEP for step in range(DAYS_AHEAD * 288)]
    shown = [instant.astimezone(ZoneInfo(zone)).replace(tzinfo=None) for instant in instants]
    assert any(later - earlier != STEP for earlier, later in pairwise(shown[288 : 6 * 288]))
    return instants, list(accumulate(shown, max))


def is_open(shifts, wall):
    now, today, yesterday = f"{wall:%H:%M}", WEEKDAYS[wall.weekday()], WEEKDAYS[wall.weekday() - 1]
    for shift in shifts:
        is_overnight = shift["end"] <= shift["start"]
        if today in shift["days"] and shift["start"] <= now and (is_overnight or now < shift["end"]):
            return True
        if yesterday in shift["days"] and is_overnight and now < shift["end"]:
            return True
    return False


class Open:
    """Whether the machine is open at each step, worked out when asked."""

    def __init__(self, shifts, walls, down):
        self.at = cache(lambda step: step not in down and is_open(shifts, walls[step]))

    def end_of(self, job, step):
        worked = 0
        while worked < job["steps"]:
            worked = worked + 1 if self.at(step) else worked if job["resumable"] else 0
            step += 1
        return step


def drawn_shifts(draw):
    shifts = [{"days": WEEKDAYS, "start": draw.choice(["14:00", "18:20"]), "end": draw.choice(NEAR_A_CHANGE)}]
    for _ in range(draw.randint(0, 2)):
        days = draw.sample(WEEKDAYS, draw.randint(3, 7))
        shifts.append(
            {"days": days, "start": draw.choice(NEAR_A_CHANGE), "end": draw.choice([*NEAR_A_CHANGE, "06:20"])}
        )
    return shifts


def drawn_jobs(draw):
    """They fill about three days, so that the change falls among them."""
    pausing = [{"steps": draw.randint(60, 260), "resumable": True} for _ in range(2)]
    whole = [{"steps": draw.randint(20, 54), "resumable": False} for _ in range(2)]
    return [job | {"id": f"J{n}", "weight": draw.randint(1, 5)} for n, job in enumerate(pausing + whole)]


def least_weighted_completion(jobs, hours, start):
    def cost(order):
        ends = list(accumulate(order, lambda step, job: hours.end_of(job, step), initial=start))[1:]
        return sum(job["weight"] * (end - start) for job, end in zip(order, ends, strict=True))

    return min(map(cost, permutations(jobs)))


def drawn_case(zone, change, unit, seed):
    draw = random.Random(f"{zone} {change} {unit} {seed}")
    instants, walls = wall_clock(zone, change)
    start = draw.randint(3 * 288 - 144, 4 * 288 - 144)
    down = range(first := start + draw.randint(-20, 500), first + draw.randint(1, 40))
    shifts, jobs = drawn_shifts(draw), drawn_jobs(draw)
    step_in_units = STEP.total_seconds() / SECONDS[unit]
    downtime = {"start_at": instants[down.start].isoformat(), "end_at": instants[down.stop].isoformat()}
    problem = {
        "objective": "weighted_completion",
        "calendar": {"start": instants[start].isoformat(), "time_unit": unit, "time_zone": zone},
        "machines": [{"id": "M", "shifts": shifts, "downtime": [downtime]}],
        "jobs": [
            {key: job[key] for key in ("id", "weight", "resumable")}
            | {"duration": job["steps"] * step_in_units}
            for job in jobs
        ],
    }
    hours = Open(shifts, walls, down)
    return problem, hours, least_weighted_completion(jobs, hours, start) * step_in_units


@pytest.mark.parametrize("unit", SECONDS)
@pytest.mark.parametrize(("zone", "change"), CHANGES, ids=str)
def test_the_best_schedule_follows_the_wall_clock(zone, change, unit):
    problem, hours, best = drawn_case(zone, change, unit, seed=0)
    result = pitstop.solve(problem, {"time_limit": 60, "threads": 1})
    assert (result.outcome, result.objective) == ("optimal", pytest.approx(best, rel=1e-12))
    first = wall_clock(zone, change)[0][0]
    for row in result.schedule.activities:
        start, end = map(datetime.fromisoformat, (row.start_at, row.end_at))
        assert all(map(hours.at, range((start - first) // STEP, (end - first) // STEP)))
        assert end.utcoffset() == end.astimezone(ZoneInfo(zone)).utcoffset()


@pytest.mark.parametrize(("zone", "change"), CHANGES, ids=str)
def test_the_checker_knows_to_the_step_where_a_shift_begins_and_ends(zone, change):
    problem, hours, _ = drawn_case(zone, change, "minute", seed=1)
    problem["jobs"] = [{"id": "J", "duration": 5}]
    instants = wall_clock(zone, change)[0]
    edges = [step for step in range(4 * 288 - 143, 6 * 288) if hours.at(step) != hours.at(step - 1)]
    for step in [step + side for step in edges for side in (-1, 0)] or [4 * 288]:
        times = {"start_at": instants[step].isoformat(), "end_at": instants[step + 1].isoformat()}
        report = pitstop.check(
            problem, {"activities": [{"machine": "M", "type": "job", "job": "J", **times}]}
        )
        assert report.valid == hours.at(step), times
