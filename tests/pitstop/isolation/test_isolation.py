import psutil
import pytest

from pitstop.errors import EngineError
from pitstop.incumbent import Incumbent
from pitstop.isolation import parent, run_isolated
from pitstop.method import Settings
from pitstop.plan import Plan
from tests.pitstop.isolation import tasks
from tests.support.compiling import compiled
from tests.support.wire import fixed, shop

INSTANCE = compiled(
    shop({"a": 2, "b": 3}, {"maintenance": [fixed(10, 1)], "setups": {"default": 1}})
).instance
SCHEDULE = Plan.from_orders([[0, 1]]).timetable(INSTANCE)


@pytest.fixture
def incumbent():
    return Incumbent.lasting(120)


@pytest.mark.parametrize("in_turns", [False, True])
def test_schedules_and_bounds_come_back(incumbent, in_turns):
    run_isolated(
        tasks.report, INSTANCE, incumbent, Settings(seed=4, parameters={"extra": 2}), in_turns=in_turns
    )
    assert (incumbent.best.rows.tolist(), incumbent.lower_bound) == (SCHEDULE.rows.tolist(), 6)
    assert incumbent.warnings == {}


def test_schedules_can_be_kept_out(incumbent):
    run_isolated(tasks.report, INSTANCE, incumbent, Settings(parameters={"extra": 2}), takes_schedules=False)
    assert (incumbent.best, incumbent.lower_bound) == (None, 2)


def test_the_child_hears_of_later_schedules(incumbent):
    incumbent.listeners.append(lambda: incumbent.best or incumbent.offer(SCHEDULE))
    run_isolated(tasks.wait_for_a_schedule, INSTANCE, incumbent, Settings())
    assert (incumbent.stop_reason, incumbent.lower_bound) == ("proved", 8)


def test_a_child_that_ignores_a_stop_is_killed(incumbent):
    incumbent.listeners.append(lambda: incumbent.stop_reason or incumbent.stop("stopped"))
    run_isolated(tasks.hang, INSTANCE, incumbent, Settings())
    assert not psutil.pid_exists(int(incumbent.warnings["pid"]))


def test_a_crash_is_a_warning(incumbent):
    incumbent.offer(SCHEDULE)
    run_isolated(tasks.crash, INSTANCE, incumbent, Settings())
    assert (list(incumbent.warnings), incumbent.best) == (["proof_failed"], SCHEDULE)


def test_a_child_that_takes_too_much_memory_is_a_warning(incumbent, monkeypatch):
    monkeypatch.setattr(parent, "MEMORY_LIMIT", 200 * 2**20)
    run_isolated(tasks.hoard, INSTANCE, incumbent, Settings(seed=220 * 2**20))
    assert list(incumbent.warnings) == ["proof_out_of_memory"]


def test_a_false_bound_is_loud(incumbent):
    incumbent.offer(SCHEDULE)
    with pytest.raises(EngineError, match="disproves"):
        run_isolated(tasks.overclaim, INSTANCE, incumbent, Settings())
