"""Drops the flexible stops that a schedule does not need. To a search they are free where a machine idles."""

import numpy as np

from pitstop.instance import Instance, Ints
from pitstop.timetable import END, KIND, MACHINE, START, Kind


def without_needless_stops(instance: Instance, rows: Ints) -> Ints:
    """No time changes, so neither does the objective."""
    kept = np.ones(len(rows), bool)
    work = np.r_[0, np.cumsum(np.where(rows[:, KIND] == Kind.STOP, 0, rows[:, END] - rows[:, START]))]
    for machine, station in enumerate(instance.machines):
        # Where a stop resets the setup, the setups around it are those of a stop.
        if station.flexible is None or (station.setups and station.setups.resets):
            continue
        first, last = np.searchsorted(rows[:, MACHINE], [machine, machine + 1])
        stops = (first + np.flatnonzero(rows[first:last, KIND] == Kind.STOP)).tolist()
        fresh = work[first] - station.flexible.used
        for stop, following in zip(stops, [*stops[1:], last], strict=False):
            kept[stop] = work[following] - fresh > station.flexible.uptime
            fresh = work[stop] if kept[stop] else fresh
    return rows.compress(kept, axis=0)
