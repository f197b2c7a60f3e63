import itertools
from contextlib import ExitStack

import pytest

from tests.live import LiveServer


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One service for the tests that do it no harm."""
    live = LiveServer(tmp_path_factory.mktemp("server"))
    try:
        yield live.ready()
    finally:
        live.stop()


@pytest.fixture
def serve(tmp_path):
    """Starts a service of the test's own, with any settings: `serve(api_keys="a,b", workers=0)`."""
    numbers = itertools.count()
    with ExitStack() as stack:

        def start(**settings):
            live = LiveServer(tmp_path / f"server-{next(numbers)}", **settings)
            stack.callback(live.stop)
            return live.ready()

        yield start
