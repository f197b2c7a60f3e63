"""Section 3: bounds on weighted completion from the number of windows. There is at least one job."""

import numpy as np

from pitstop.published.krim_thesis.bounds import fewest_windows, one_job_per_window, without_stops
from pitstop.published.shapes import OneMachine


def windows_with_waste(machine: OneMachine) -> int:
    """Jobs above half the uptime need a window each, and only short jobs can use what they leave.

    After Martello and Toth 1990.
    """
    durations = np.sort(machine.duration)
    left = machine.uptime - durations[2 * durations > machine.uptime][::-1]
    fillers = np.append(0, np.cumsum(durations))[np.searchsorted(durations, left, side="right")]
    return fewest_windows(machine, int((np.cumsum(left) - fillers).max(initial=0)))


def lb5(machine: OneMachine) -> int:
    """The thesis's LB4, with the better count of windows."""
    return one_job_per_window(machine, windows_with_waste(machine))


def new_lb(machine: OneMachine) -> int:
    """Smith's order without stops, plus the stops that the lightest jobs would have to wait for.

    In some best schedule no later job fits into a window's idle time, so each window but the last holds at
    least as many jobs as it has room for longest ones.
    """
    windows, longest = windows_with_waste(machine), int(machine.duration.max())
    overflow = int(machine.duration.sum()) - machine.uptime * (windows - 1)
    in_last = max(1, -(-overflow // longest))
    behind_each_stop = in_last + machine.uptime // longest * np.arange(windows - 1)
    lightest = np.append(0, np.cumsum(np.sort(machine.weight)))
    delayed = sum(lightest[np.minimum(behind_each_stop, machine.job_count)].tolist())
    return without_stops(machine) + machine.stop * int(delayed)
