"""The machine that the runs share."""

import os
import platform
import re
from pathlib import Path

from pitstop.cores import usable_cores


def keep_to_cores(count: int) -> int:
    """Holds this process and its children to some cores. Where that cannot be done, all runs get all."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:count])
    return usable_cores()


def describe() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"^model name\s*: (.*)", info.read_text(), re.MULTILINE) if info.exists() else None
    processor = named[1] if named else platform.processor() or "an unnamed processor"
    system = f"{platform.system()} on {platform.machine()}, Python {platform.python_version()}"
    return f"{usable_cores()} cores of {processor}, {system}"
