import pytest


@pytest.fixture
def in_process(monkeypatch):
    """Solves the models here, as a child for each of hundreds would take most of the time."""
    monkeypatch.setattr("pitstop.published.milp.run_isolated", lambda task, *arguments: task(*arguments))
