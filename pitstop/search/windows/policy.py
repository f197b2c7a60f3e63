"""Which rounds to run, and from where."""

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Ints, Objective, Station
from pitstop.method import Settings
from pitstop.search.windows import room
from pitstop.search.windows.layout import Layout
from pitstop.search.windows.rounds import Aim, Annealer, Round
from pitstop.timetable import END

FIRST_MOVES_PER_JOB = 30
MOST_MOVES_PER_JOB = 30_000
GROWTH = 2.5


def fits(instance: Instance) -> bool:
    """Whether what a window costs depends on its jobs and its start alone."""
    return (
        instance.job_count > 0
        and not instance.is_flow
        and instance.objective is not Objective.WEIGHTED_TARDINESS
        and not instance.release.any()
        and bool(instance.deadline.min() == instance.deadline.max())
        and all(map(_has_plain_windows, instance.machines))
    )


def _has_plain_windows(station: Station) -> bool:
    rules = len(station.fixed) + (station.flexible is not None)
    keeps_setup = station.setups is not None and not station.setups.resets
    return rules + keeps_setup <= 1 and not len(station.closed) and not len(station.pinned)


def search(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """Anneals in ever longer rounds, so that a good schedule is at hand whenever the solve stops."""
    policy = Policy(instance, incumbent, settings)
    policy.construct()
    moves: float = FIRST_MOVES_PER_JOB * instance.job_count
    while not policy.annealer.should_stop():
        policy.improve(int(moves))
        moves = min(moves * GROWTH, MOST_MOVES_PER_JOB * instance.job_count)


class Policy:
    def __init__(self, instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        self.instance, self.incumbent = instance, incumbent
        self.annealer = Annealer(instance, incumbent, settings)
        self.aim = Aim.MAKESPAN if instance.objective is Objective.MAKESPAN else Aim.COMPLETION
        self.shortest = np.where(instance.duration > 0, instance.duration, instance.reach).min(axis=0)
        self.runnable = np.flatnonzero(instance.duration.any(axis=0))
        self.last = Layout.first_fit(instance, self._in_order(self.runnable, self.aim))

    def construct(self) -> None:
        counts = room.capped(self.instance, room.windows_until(self.instance, room.horizon_of(self.instance)))
        self.last = self.annealer.seat(self.last, counts, self.aim)

    def improve(self, moves: int) -> None:
        layout, counts = self.start()
        self.last = self.annealer.run(layout, counts, self.round(self.aim, moves))

    def start(self) -> tuple[Layout, Ints]:
        best = self.incumbent.best
        layout = Layout.of_timetable(self.instance, best) if best else self.last
        end = int(best.rows[:, END].max(initial=0)) if best else room.horizon_of(self.instance)
        return layout, room.with_spares(self.instance, layout.windows_used(), end)

    def round(self, aim: Aim, moves: int) -> Round:
        duration = float(self.shortest[self.runnable].mean())
        if aim is Aim.COMPLETION:
            scale = duration * max(float(self.instance.weight.mean()), 1e-3)
            return Round(aim, moves, 0.5 * scale, 0.01 * scale, 0.2)
        return Round(aim, moves, 0.1 * duration, 0.01 * duration, 0.2)

    def _in_order(self, jobs: Ints, aim: Aim) -> Ints:
        """Smith's order for weighted completion; otherwise the longest first, which packs best."""
        keys = self.instance.weight / self.shortest if aim is Aim.COMPLETION else self.shortest
        return jobs[np.argsort(-keys[jobs], kind="stable")]
