import shutil

import pytest


@pytest.fixture(scope="session")
def system_redis():
    return shutil.which("redis-server") or pytest.skip("redis-server is not installed")
