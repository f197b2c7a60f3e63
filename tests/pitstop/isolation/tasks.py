"""What the tests run in the child."""

import os
import signal
import time
from pathlib import Path

from pitstop.plan import Plan


def report(instance, incumbent, settings):
    incumbent.offer(Plan.from_orders([[0, 1]]).timetable(instance))
    incumbent.raise_bound(settings.seed + int(settings.parameters["extra"]))


def wait_for_a_schedule(instance, incumbent, settings):
    incumbent.raise_bound(1)
    while incumbent.best is None:
        time.sleep(0.01)
    incumbent.raise_bound(incumbent.best.cost.objective)


def hang(instance, incumbent, settings):
    incumbent.warn("pid", str(os.getpid()))
    time.sleep(3600)


def crash(instance, incumbent, settings):
    os.kill(os.getpid(), signal.SIGKILL)


def hoard(instance, incumbent, settings):
    hoarded = b"x" * settings.seed
    time.sleep(3600)
    return hoarded


def overclaim(instance, incumbent, settings):
    incumbent.raise_bound(10**6)


def describe(instance, incumbent, settings):
    print("This must not reach the parent's output.", flush=True)
    incumbent.warn("pid", str(os.getpid()))
    incumbent.warn("leads_a_group", str(os.getpgrp() == os.getpid()))
    incumbent.warn("descriptors", str(len(list(Path("/proc/self/fd").iterdir())) - 1))
