"""In an interpreter of its own, as a standby needs a process with no other thread."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has a standby.")

PROLOGUE = """
import os, signal, threading
import psutil
from pitstop.incumbent import Incumbent
from pitstop.isolation import run_isolated, standby
from pitstop.method import Settings
from tests.pitstop.isolation import tasks
from tests.pitstop.isolation.test_isolation import INSTANCE

def run(task):
    incumbent = Incumbent.lasting(120)
    run_isolated(task, INSTANCE, incumbent, Settings())
    return incumbent.warnings

def children():
    return [child.pid for child in psutil.Process().children()]
"""


def holds(script):
    done = subprocess.run(
        [sys.executable, "-c", PROLOGUE + script + "print(end='done')"],
        cwd=Path(__file__).parents[3],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout == "done"


def test_a_standby_serves_one_task_as_a_fresh_child_would():
    assert holds("""
ours = os.dup2(os.open(tasks.__file__, os.O_RDONLY), 20, inheritable=True)
with standby():
    (waiting,) = children()
    forked, fresh = run(tasks.describe), run(tasks.describe)
assert (int(forked.pop("pid")), children()) == (waiting, [])
assert int(fresh.pop("pid")) != waiting
assert forked == fresh == {"leads_a_group": "True", "descriptors": "4"}, (forked, fresh)
""")


def test_an_unused_standby_is_ended_and_a_dead_one_is_replaced():
    assert holds("""
with standby():
    assert len(children()) == 1
assert children() == []
with standby():
    (dead,) = children()
    os.kill(dead, signal.SIGKILL)
    os.waitid(os.P_PID, dead, os.WEXITED | os.WNOWAIT)
    assert int(run(tasks.describe)["pid"]) != dead
assert children() == []
""")


def test_a_process_with_threads_is_not_forked():
    assert holds("""
threading.Thread(target=threading.Event().wait, daemon=True).start()
with standby():
    assert children() == []
    assert "pid" in run(tasks.describe)
""")
