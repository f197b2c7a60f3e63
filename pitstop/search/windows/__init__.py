"""The search for shops whose windows are independent, where a move costs two windows and not all jobs."""

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Objective, Station
from pitstop.method import Settings
from pitstop.search.windows import flow, parallel

__all__ = ["fits", "search"]


def fits(instance: Instance) -> bool:
    """Whether what a window costs depends on its jobs and its start alone."""
    return (
        bool(instance.duration.any())
        and instance.objective is not Objective.WEIGHTED_TARDINESS
        and not instance.release.any()
        and bool(instance.deadline.min() == instance.deadline.max())
        and all(map(_has_plain_windows, instance.machines))
        and (not instance.is_flow or flow.fits(instance))
    )


def search(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """Runs until the incumbent says to stop. The instance must fit."""
    (flow if instance.is_flow else parallel).search(instance, incumbent, settings)


def _has_plain_windows(station: Station) -> bool:
    rules = len(station.fixed) + (station.flexible is not None)
    keeps_setup = station.setups is not None and not station.setups.resets
    return rules + keeps_setup <= 1 and not len(station.closed) and not len(station.pinned)
