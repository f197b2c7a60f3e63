"""Breaks the optimal schedules of seeded problems in each way that is sure to make them invalid."""

import random
from copy import deepcopy
from functools import cache
from itertools import pairwise

import pytest

from pitstop.checker import judge
from pitstop.schema import GivenSchedule, Problem, Schedule
from tests.support.exhaustive import optimum
from tests.support.tiny import tiny_problem

STEP = 0.001
BREAKS = {}


@cache
def solved():
    problems = [tiny_problem(seed) for seed in range(150)]
    return [(problem, best) for problem in problems if (best := optimum(problem))]


def breaks(code):
    """Registers a generator that yields, for each place where it applies, a record and changes to it."""

    def register(function):
        BREAKS[function.__name__] = function, code
        return function

    return register


def rows_of(schedule, kind, machine=None):
    rows = [row for row in schedule["activities"] if row["type"] == kind]
    return [row for row in rows if not machine or row["machine"] == machine["id"]]


def stops_of(problem, schedule, policy):
    for machine in problem["machines"]:
        for row in rows_of(schedule, "maintenance", machine):
            if machine["maintenance"][row["rule"]]["policy"] == policy:
                yield row


def jobs_that_run(problem, schedule):
    for job in problem["jobs"]:
        if rows := [row for row in rows_of(schedule, "job") if row["job"] == job["id"]]:
            yield job, rows


def without(schedule, *rows):
    return schedule, {"activities": [row for row in schedule["activities"] if row not in rows]}


def moved(row, start):
    return row, {"start": round(start, 3), "end": round(start + row["end"] - row["start"], 3)}


def longer(row):
    return row, {"end": round(row["end"] + STEP, 3)}


@breaks("missing_job")
def drop_a_job(problem, schedule):
    yield from (without(schedule, *rows) for _, rows in jobs_that_run(problem, schedule))


@breaks("invalid_rejection")
def reject_a_job_that_runs(problem, schedule):
    yield from ((schedule, {"rejected": [row["job"]]}) for row in rows_of(schedule, "job"))


@breaks("wrong_duration")
def lengthen_a_job(problem, schedule):
    yield from map(longer, rows_of(schedule, "job"))


@breaks("wrong_machine")
def move_to_a_machine_that_cannot_run_it(problem, schedule):
    for job, rows in jobs_that_run(problem, schedule):
        for machine in problem["machines"]:
            if machine["id"] not in job.get("durations", [machine["id"]]):
                yield rows[0], {"machine": machine["id"]}


@breaks("overlap")
def start_before_the_last_job_ends(problem, schedule):
    for machine in problem["machines"]:
        for earlier, later in pairwise(rows_of(schedule, "job", machine)):
            yield moved(later, earlier["end"] - STEP)


@breaks("before_arrival")
def start_before_arriving(problem, schedule):
    for _, rows in jobs_that_run(problem, schedule):
        for earlier, later in pairwise(rows):
            if earlier["machine"] != later["machine"]:
                yield moved(later, earlier["end"] - STEP)


@breaks("before_release")
def release_later(problem, schedule):
    for job, rows in jobs_that_run(problem, schedule):
        yield job, {"release": rows[0]["start"] + STEP}


@breaks("after_deadline")
def set_an_earlier_deadline(problem, schedule):
    for job, rows in jobs_that_run(problem, schedule):
        yield job, {"deadline": rows[-1]["end"] - STEP}


@breaks("after_horizon")
def set_an_earlier_horizon(problem, schedule):
    yield from ((problem, {"horizon": row["end"] - STEP}) for row in rows_of(schedule, "job"))


@breaks("pin_broken")
def pin_a_later_job(problem, schedule):
    for machine in problem["machines"]:
        order = list(dict.fromkeys(row["job"] for row in rows_of(schedule, "job", machine)))
        yield from ((machine, {"pinned": [job]}) for job in order[1:])


@breaks("closed_time")
def close_the_machine_under_a_row(problem, schedule):
    for machine in problem["machines"]:
        for row in rows_of(schedule, "job", machine) + rows_of(schedule, "setup", machine):
            yield machine, {"downtime": [{"start": row["end"] - STEP, "end": row["end"]}]}


@breaks("interrupted_job")
def pause_in_open_time(problem, schedule):
    for row in rows_of(schedule, "job"):
        head = row | {"end": row["start"] + STEP}
        tail = row | {"start": row["start"] + 2 * STEP}
        yield schedule, {"activities": [*without(schedule, row)[1]["activities"], head, tail]}


@breaks("missing_maintenance")
def drop_a_fixed_stop(problem, schedule):
    yield from (without(schedule, row) for row in stops_of(problem, schedule, "fixed"))


@breaks("wrong_maintenance")
def move_a_fixed_stop(problem, schedule):
    yield from (moved(row, row["start"] + STEP) for row in stops_of(problem, schedule, "fixed"))


@breaks("overlaps_maintenance")
def run_into_a_fixed_stop(problem, schedule):
    for stop in stops_of(problem, schedule, "fixed"):
        for row in rows_of(schedule, "job", {"id": stop["machine"]}) if stop["start"] else []:
            yield moved(row, stop["start"] - STEP)


@breaks("wrong_maintenance")
def lengthen_a_flexible_stop(problem, schedule):
    yield from map(longer, stops_of(problem, schedule, "flexible"))


@breaks("uptime_exceeded")
def lower_the_uptime_below_a_job(problem, schedule):
    for machine in problem["machines"]:
        for rule in machine.get("maintenance", []):
            for row in rows_of(schedule, "job", machine) if rule["policy"] == "flexible" else []:
                yield rule, {"uptime": row["end"] - row["start"] - STEP, "used": 0}


@breaks("missing_setup")
def drop_a_setup(problem, schedule):
    yield from (without(schedule, row) for row in rows_of(schedule, "setup"))


@breaks("wrong_setup")
def lengthen_a_setup(problem, schedule):
    yield from map(longer, rows_of(schedule, "setup"))


@breaks("unexpected_setup")
def repeat_a_setup(problem, schedule):
    for row in rows_of(schedule, "setup"):
        yield schedule, {"activities": [*schedule["activities"], row]}


def test_optimal_schedules_pass_in_any_order_of_rows():
    rng = random.Random(0)
    for problem, (rejection_cost, objective, schedule) in solved():
        rows = rng.sample(schedule["activities"], len(schedule["activities"]))
        shuffled = Schedule(activities=rows, rejected=schedule["rejected"])
        assert judge(Problem(**problem), shuffled) == ([], objective, rejection_cost)


@pytest.mark.parametrize("name", BREAKS)
def test_each_kind_of_break_is_caught(name):
    places_in, code = BREAKS[name]
    rng, caught = random.Random(name), 0
    for problem, (_, _, schedule) in deepcopy(solved()):
        if places := list(places_in(problem, schedule)):
            record, changes = rng.choice(places)
            record.update(changes)
            violations = judge(Problem(**problem), GivenSchedule(**schedule)).violations
            assert code in {violation.code for violation in violations}, (problem, schedule)
            caught += 1
    assert caught >= 10
