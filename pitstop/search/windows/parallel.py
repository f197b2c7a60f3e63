"""One machine, or several side by side: which rounds to run, and from where."""

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Ints, Objective
from pitstop.method import Settings
from pitstop.proofs.rejection import cheapest_job_set
from pitstop.search.windows import room
from pitstop.search.windows.heat import Scales, shortest_durations
from pitstop.search.windows.layout import Layout
from pitstop.search.windows.rounds import SHORT_MOVES_PER_JOB, Aim, Annealer, Round
from pitstop.timetable import END

MOST_MOVES_PER_JOB = 30_000
SPARE_WINDOWS = 2

FIRM_SHARE = 0.8


def search(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    shop = ParallelSearch(instance, incumbent, settings)
    for moves in shop.annealer.efforts(instance.job_count, MOST_MOVES_PER_JOB):
        if shop.may_reject_less():
            shop.pack_cheapest_set(moves)
        if shop.may_reject_less():
            shop.reject_less(moves)
            moves //= 2
        shop.improve(moves)


class ParallelSearch:
    def __init__(self, instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        self.instance, self.incumbent = instance, incumbent
        self.annealer = Annealer(instance, incumbent, settings)
        self.aim = Aim.MAKESPAN if instance.objective is Objective.MAKESPAN else Aim.COMPLETION
        self.has_setups = any(station.setups for station in instance.machines)
        self.horizon = room.horizon_of(instance)
        self.ample = room.ample_windows(instance)
        self.scales = Scales.of(instance, self.annealer.rng)
        # The jobs that a knapsack on all the capacity accepts. They may not fit into the windows.
        accepted = (
            cheapest_job_set(instance, incumbent)
            if instance.rejection_cost.any()
            else instance.duration.any(axis=0)
        )
        self.least_rejection = int(instance.rejection_cost[~accepted].sum())
        self.cheapest = self._first_fit(np.flatnonzero(accepted))
        self._offer(self.cheapest)

    def may_reject_less(self) -> bool:
        best = self.incumbent.best
        return not best or best.cost.rejection > self._rejection_floor()

    def pack_cheapest_set(self, moves: int) -> None:
        """Goes on from the last attempt. A round for rejection alone packs best, but spoils the order."""
        for aim in (Aim.COMPLETION, Aim.REJECTION) if self.aim is Aim.COMPLETION else (Aim.REJECTION,):
            if self.may_reject_less():
                round = self._round(aim, moves)._replace(rejection_goal=self.least_rejection)
                self.cheapest = self._run(
                    self.cheapest, self._windows_for(self.cheapest, self.horizon, 0), round
                )

    def reject_less(self, moves: int) -> None:
        """From the best schedule; or from the cheapest set, which then has to shed jobs."""
        round = self._round(Aim.REJECTION, moves)._replace(firm_rejection=False)
        if not self.incumbent.best or self._chance(0.3):
            round = round._replace(rejection_goal=self.least_rejection, moves=moves // 4)
            self._run(self.cheapest, self._windows_for(self.cheapest, self.horizon), round)
        self._run_from_best(round._replace(rejection_goal=NEVER, moves=moves), self.horizon)

    def improve(self, moves: int) -> None:
        if best := self.incumbent.best:
            # Other sets of jobs may cost as much, and be reached only by way of dearer ones.
            round = self._round(self.aim, moves)._replace(
                firm_rejection=self._is_short(moves) or self._chance(FIRM_SHARE), squeeze=self._chance(0.5)
            )
            if (
                self.aim is Aim.MAKESPAN
                and self.has_setups
                and not self._is_short(moves)
                and self._chance(0.5)
            ):
                # A goal one tick away is met by trimming the last window, and hardly ever by a job fewer.
                ends = np.sort(best.job_ends(self.instance.job_count))
                round = round._replace(makespan_goal=int(ends[-2:][0]))
            self._run_from_best(round, int(best.rows[:, END].max(initial=0)))

    def _first_fit(self, jobs: Ints) -> Layout:
        """In Smith's order for weighted completion; otherwise the longest first, which packs best."""
        shortest = shortest_durations(self.instance)
        keys = self.instance.weight / shortest if self.aim is Aim.COMPLETION else shortest
        layout = Layout.first_fit(self.instance, jobs[np.argsort(-keys[jobs], kind="stable")])
        counts = np.minimum(room.windows_until(self.instance, self.horizon), self.ample)
        return self.annealer.seat(layout, room.capped(self.instance, counts), self.aim)

    def _run_from_best(self, round: Round, end: int) -> None:
        if best := self.incumbent.best:
            layout = Layout.of_timetable(self.instance, best)
            self._run(layout, self._windows_for(layout, end), round)

    def _windows_for(self, layout: Layout, end: int, spare_share: float = 0.5) -> Ints:
        """Every machine may work until `end`.

        Spare windows help jobs to move, but one that a flexible machine has opened is hard to close again.
        """
        used = layout.windows_used()
        counts = np.minimum(room.windows_until(self.instance, end), used + self.ample)
        if self._chance(spare_share):
            counts = np.maximum(counts, used) + SPARE_WINDOWS
        elif end < self.horizon:
            counts = np.maximum(counts, used)
        return room.capped(self.instance, counts)

    def _round(self, aim: Aim, moves: int) -> Round:
        time, weight, waste = self.scales
        if aim is Aim.COMPLETION:
            # Setups make for rougher ground, which freezes sooner.
            cold = 0.02 if self.has_setups else 0.006
            return Round(aim, moves, 0.9 * time * weight, cold * time * weight, 0.08, 5 * weight, 100)
        if waste:
            # Without stops, each tick of waste also pays the goal's price.
            hot = 0.7 if any(map(room.rule_of, self.instance.machines)) else 1.8
            round = Round(aim, moves, hot * waste, 0.15 * waste, 0.05, 6 * waste / time, 2500)
        else:
            # Only prices matter here. Dear overflow keeps a good packing; cheap overflow melts it.
            share, price = (0.02, 10) if self._is_short(moves) or self._chance(0.3) else (0.2, 1)
            round = Round(aim, moves, 0.1 * time, 0.01 * time, share, price, 2500)
        return round._replace(least_rejection=self._rejection_floor())

    def _rejection_floor(self) -> int:
        """When a proof raises its bound is a matter of timing, so a repeatable run does not look."""
        return max(self.least_rejection, 0 if self.annealer.is_repeatable else self.incumbent.rejection_bound)

    def _run(self, layout: Layout, counts: Ints, round: Round) -> Layout:
        """A round's end is offered even if it is no record, as other methods recombine such schedules."""
        end = self.annealer.run(layout, counts, self.annealer.to_beat_the_best(round), self._offer)
        self._offer(end)
        return end

    def _offer(self, layout: Layout) -> None:
        self.incumbent.offer(layout.timetable())

    def _is_short(self, moves: int) -> bool:
        """Such a round has no time to win back what it gives up."""
        return moves < SHORT_MOVES_PER_JOB * self.instance.job_count

    def _chance(self, share: float) -> bool:
        return self.annealer.rng.random() < share
