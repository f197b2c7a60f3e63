"""Each rule of a schedule, on a problem small enough to solve by hand, against every method that fits.

No method may beat the optimum or bound above it, and `auto` must reach it.
"""

import pytest

import pitstop
from pitstop.solving import fitting_methods
from tests.support.wire import calendar, changeover, fixed, flexible, shift, shop

STOP = {"maintenance": [fixed(5, 2)]}
CLOSED = {"downtime": [{"start": 2, "end": 4}, {"start": 3, "end": 5}]}
WASH = {"default": 6, "before_maintenance": {"a": 1, "b": 1}, "after_maintenance": {"a": 1, "b": 1}}


def job(duration, **fields):
    return {"duration": duration, **fields}


def on(**durations):
    return {"durations": durations}


def span(jobs, *machines, **rest):
    return shop(jobs, *machines, objective="makespan", **rest)


# The problem, and its least rejection cost and objective. The comment is the best schedule.
CASES = {
    # b 0-3, a 3-5
    "weights decide the order": (shop({"a": 2, "b": job(3, weight=4)}), (0, 17)),
    # b 0-3 on time, a 3-5 one late, c has no due date
    "only lateness is tardiness": (
        shop({"a": job(2, due=4), "b": job(3, due=3), "c": 1}, objective="weighted_tardiness"),
        (0, 1),
    ),
    # b 0-3, a 3-4
    "a job waits for its release": (shop({"a": job(1, release=3), "b": 3}), (0, 7)),
    # b 0-3, a 3-4
    "a deadline outranks the objective": (shop({"a": 1, "b": job(3, deadline=3)}), (0, 7)),
    # b 0-3, a 3-4
    "pinned jobs lead": (shop({"a": 1, "b": 3}, {"pinned": ["b"]}), (0, 7)),
    # b 0-4; running a in its place would end sooner, but cost more
    "1: rejection cost comes first": (
        shop({"a": job(2, rejection_cost=1), "b": job(4, rejection_cost=2)}, STOP, horizon=7),
        (1, 4),
    ),
    # a and b on M1, c on M2
    "1: a job runs on a machine that can run it": (
        span({"a": on(M1=3), "b": on(M1=3), "c": on(M1=1, M2=5)}, {}, {}),
        (0, 6),
    ),
    # a 0-2 and 5-6
    "1: a resumable job pauses for downtime": (span({"a": job(3, resumable=True)}, CLOSED), (0, 6)),
    # a 0-3, b 7-10
    "1: but never for maintenance": (span({name: job(3, resumable=True) for name in "ab"}, STOP), (0, 10)),
    # M1: a 0-1, b 1-4. M2: a 1-4, b 4-5
    "1: a job ends on one machine before the next": (
        span({"a": on(M1=1, M2=3), "b": on(M1=3, M2=1)}, STOP, STOP, shop="flow"),
        (0, 5),
    ),
    # M1: a 0-1, b 1-2. M2: b 2-3, a 3-4
    "1: machines may differ in order": (
        span({"a": 1, "b": 1}, {"pinned": ["a"]}, {"pinned": ["b"]}, shop="flow"),
        (0, 4),
    ),
    # a 5-8
    "2: work takes open time": (span({"a": 3}, CLOSED), (0, 8)),
    # a 0-2, the stop 5-6, b 6-8
    "2: so does flexible maintenance": (
        span({"a": 2, "b": 2}, CLOSED | {"maintenance": [flexible(3, 1)]}),
        (0, 8),
    ),
    # Monday 06:00-12:00, Tuesday 06:00-10:00
    "2: a machine is closed outside its shifts": (
        span({"a": 6, "b": 4}, {"shifts": [shift("mon tue", "06:00", "14:00")]}, calendar=calendar()),
        (0, 34),
    ),
    # a 0-2, b 2-5, c 7-11
    "3: a fixed stop comes by the clock": (shop({"a": 2, "b": 3, "c": 4}, STOP), (0, 18)),
    # b 0-4, a 7-10
    "3: the last window may be short": (span({"a": 3, "b": 4}, STOP), (0, 10)),
    # the stop 1-3, a 3-5
    "3: used brings the first stop forward": (span({"a": 2}, {"maintenance": [fixed(5, 2, used=4)]}), (0, 5)),
    # a 0-3, b 5-9
    "3: a stop of length 0 is not straddled": (
        shop({"a": 3, "b": 4}, {"maintenance": [fixed(5, 0)]}),
        (0, 12),
    ),
    # a 0-3, stops 3-4 and 5-7, b 7-9
    "3: rules are independent": (
        span({"a": 3, "b": 2}, {"maintenance": [fixed(5, 2), fixed(9, 1, used=6)]}),
        (0, 9),
    ),
    # a 0-3, the stop 3-5, b 5-9
    "4: a flexible stop may come early": (shop({"a": 3, "b": 4}, {"maintenance": [flexible(5, 2)]}), (0, 12)),
    # a 10-14
    "4: idle time is not work": (
        span({"a": job(4, release=10)}, {"maintenance": [flexible(5, 20)]}),
        (0, 14),
    ),
    # the stop 0-2, a 2-4
    "4: used is work already done": (span({"a": 2}, {"maintenance": [flexible(5, 2, used=4)]}), (0, 4)),
    # b 0-1, the changeover 1-2, a 2-3
    "5: changeovers have a direction": (
        span({"a": 1, "b": 1}, {"setups": {"families": ["a", "b"], "matrix": [[0, 4], [1, 0]]}}),
        (0, 3),
    ),
    # a 0-3, the changeover 3-5, b 7-10
    "5: an inspection is not a wash": (span({"a": 3, "b": 3}, STOP | {"setups": {"default": 2}}), (0, 10)),
    # setup, a 1-3, clearing, the stop 5-7, setup, b 8-10
    "5: a wash replaces the changeover": (span({"a": 2, "b": 2}, STOP | {"setups": WASH}), (0, 10)),
    # the changeover 0-3, a 3-4
    "5: the first job follows the initial family": (
        span({"a": 1}, {"setups": {"changeovers": [changeover("z", "a", 3)]}, "initial_family": "z"}),
        (0, 4),
    ),
    # setup, a 1-2, the changeover 5-11, b 11-12
    "5: downtime changes no setup": (span({"a": 1, "b": 1}, CLOSED | {"setups": WASH}), (0, 12)),
    # setup 0-1, a 4-5
    "6: a setup may come before the release": (span({"a": job(1, release=4)}, {"setups": WASH}), (0, 5)),
    # a 0-1, the changeover 5-7, b 7-8
    "6: a setup is one piece": (span({"a": 1, "b": 1}, CLOSED | {"setups": {"default": 2}}), (0, 8)),
    # setup, a 1-4; clearing it until 5 is not counted
    "7: the last clearing is not counted": (span({"a": 3}, STOP | {"setups": WASH}), (0, 4)),
    # a 2-5 would leave no room: the stop 5-7, setup, a 8-11
    "7: it needs room before the fixed stop": (
        span({"a": job(3, release=2)}, STOP | {"setups": WASH}),
        (0, 11),
    ),
    # the stop 0-2, setup, a 3-6
    "7: and within the flexible uptime": (
        span({"a": 3}, {"maintenance": [flexible(5, 2, used=1)], "setups": WASH}),
        (0, 6),
    ),
}


@pytest.mark.parametrize("rule", CASES)
def test_auto_proves_the_optimum(rule):
    problem, best = CASES[rule]
    result = pitstop.solve(problem, {"threads": 1, "time_limit": 60})
    assert (result.outcome, result.rejection_cost, result.objective) == ("optimal", *best)


@pytest.mark.parametrize("rule", CASES)
def test_every_method_that_fits_keeps_the_rule(rule):
    problem, best = CASES[rule]
    for method in fitting_methods(pitstop.Problem(**problem)):
        options = {"method": method, "threads": 1, "time_limit": 60, "iteration_limit": 50}
        result = pitstop.solve(problem, options)
        assert pitstop.check(problem, result.schedule).objective == result.objective, method
        assert (result.rejection_cost, result.objective) >= best, method
        assert result.rejection_lower_bound <= best[0] and result.lower_bound <= best[1], method
