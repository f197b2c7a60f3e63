import asyncio
import os
import sys
import time
from contextlib import aclosing

import pytest

from app.offload import OffloadInterruptedError, OffloadPool
from app.settings import Settings
from pitstop.errors import TooLargeError


def misbehave(how, *, limits):
    print("noise")
    if how == b"die":
        os._exit(1)
    if how == b"hang":
        time.sleep(600)
    if how == b"grow":
        bytearray(2**31)
    return str(limits.max_jobs // len(how)).encode(), how


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory limit")
def test_the_pool_outlives_whatever_a_call_does(monkeypatch, pytestconfig):
    monkeypatch.setenv("PYTHONPATH", str(pytestconfig.rootpath))
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    settings = Settings(offload_processes=1, max_offload_seconds=2, max_memory_mb=1024, max_jobs=14)

    async def run():
        async with aclosing(OffloadPool(settings)) as pool:
            with pytest.raises(RuntimeError, match="ZeroDivisionError"):
                await pool.run(misbehave, b"")
            with pytest.raises(OffloadInterruptedError):
                await pool.run(misbehave, b"die")
            with pytest.raises(TooLargeError, match="max_memory_mb"):
                await pool.run(misbehave, b"grow")
            with pytest.raises(TooLargeError, match="max_offload_seconds"):
                await pool.run(misbehave, b"hang")
            assert await pool.run(misbehave, b"ok") == (b"7", b"ok")

    asyncio.run(run())
