import gc

import pytest

import pitstop
from benchmarks.instances import draw
from pitstop.collector import collector_paused
from pitstop.reading import read_model


def test_the_collector_does_not_run_while_a_large_model_grows():
    problem, started = draw("rejection", 5_000, 0), []
    gc.callbacks.append(lambda phase, _: started.append(phase == "start"))
    try:
        read_model(pitstop.Problem, problem)
    finally:
        gc.callbacks.pop()
    assert sum(started) <= 2  # one may be due on the way in, and one is on the way out


def test_the_collector_is_back_on_after_a_refusal():
    with pytest.raises(pitstop.InvalidRequestError):
        pitstop.check({"objective": "makespan"})
    assert gc.isenabled()


def test_a_collector_that_was_off_stays_off():
    with collector_paused():
        pitstop.check(draw("rejection", 5, 0))
        assert not gc.isenabled()
