"""Runs a task in a child process. HiGHS overruns its time limit and may crash, but a child can be killed."""

from pitstop.isolation.parent import run_isolated
from pitstop.isolation.process import standby

__all__ = ["run_isolated", "standby"]
