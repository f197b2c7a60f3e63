"""Which questions to ask of the relaxations, and for how long."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Objective
from pitstop.method import Settings
from pitstop.proofs.capacity import Floats, working_capacity
from pitstop.proofs.relaxation import tour
from pitstop.proofs.relaxation.ascent import MOST_VARIABLES, Probe, ascend
from pitstop.proofs.relaxation.paths import Paths
from pitstop.proofs.relaxation.prices import MOST_CHOICES, Tariff
from pitstop.proofs.relaxation.question import Question, Stage
from pitstop.proofs.relaxation.sizing import lanes_within
from pitstop.timetable import END, MACHINE

MOST_STAGES = 4
# The arcs that one probe may follow for each second left, which allows for some hundred probes.
EFFORT_PER_SECOND, MOST_EFFORT = 1e6, 3e7
# A climb ends when a run of probes has closed less than this share of the gap.
LEAST_GAIN = 0.01
MANY_JOBS_PER_MACHINE = 40


def fits(instance: Instance) -> bool:
    return (
        bool(instance.duration.any()) and instance.duration.size <= MOST_CHOICES and not _is_fluid(instance)
    )


def _is_fluid(instance: Instance) -> bool:
    """Whether the quick and the rejection bounds already know all that the relaxation would."""
    return (
        instance.objective is Objective.WEIGHTED_COMPLETION
        and instance.job_count >= MANY_JOBS_PER_MACHINE * instance.machine_count
        and not (instance.is_flow or instance.release.any() or np.ptp(instance.deadline))
        and not np.ptp(instance.duration, axis=0).any()
        and not any(station.setups or station.fixed or len(station.closed) for station in instance.machines)
    )


def prove(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """Returns once the bounds have converged for the best schedule's rejection cost."""
    stages = Stage.all_of(instance)[:MOST_STAGES]
    provers = [Prover(stage, incumbent, 1 / len(stages)) for stage in stages]
    for prover in provers:
        prover.bound_rejection()
    done = None
    while not incumbent.should_stop() and done != (cap := _rejection_cap(instance, incumbent)):
        for prover in provers:
            (prover.bound_makespan if instance.objective is Objective.MAKESPAN else prover.bound_sum)(cap)
        done = cap


def _rejection_cap(instance: Instance, incumbent: Incumbent) -> int:
    if not instance.rejection_cost.any():
        return NEVER
    best = incumbent.best
    return best.cost.rejection if best else incumbent.rejection_bound


@dataclass
class Prover:
    stage: Stage
    incumbent: Incumbent
    time_share: float

    def bound_rejection(self) -> None:
        instance, incumbent = self.stage.instance, self.incumbent
        timed = self.stage.visits & (instance.deadline < NEVER)
        best = incumbent.best.cost.rejection if incumbent.best else None
        if instance.rejection_cost[timed].any() and best != incumbent.rejection_bound:
            question = Question.of_rejection(
                self.stage, min(int(instance.deadline[timed].max()), instance.reach)
            )
            for probe in self._climbs(question, lambda: best):
                incumbent.raise_rejection_bound(self.stage.lost + probe.bound)
                if self.stage.lost + probe.bound == best:
                    return

    def bound_sum(self, cap: int) -> None:
        incumbent = self.incumbent
        question = Question.of_sum(self.stage, self._horizon(), cap)
        if question.terms[0].any():
            for probe in self._climbs(
                question, lambda: incumbent.best.cost.objective if incumbent.best else None
            ):
                incumbent.raise_bound(probe.bound, cap)

    def bound_makespan(self, cap: int) -> None:
        """Refutes one makespan after another. The work left out of one says how far the next may lie."""
        self._bound_by_setups(cap)
        stride = 1
        while stride and not self.incumbent.should_stop():
            bound = max(bound for most, bound in self.incumbent.bounds_by_cap().items() if most >= cap)
            best = self.incumbent.best
            trial = min(bound + stride - 1, best.cost.objective - 1 if best else self._horizon())
            if trial < bound:
                return
            left_out = 0
            for probe in self._climbs(Question.of_makespan(self.stage, trial, cap), lambda: None):
                if (left_out := max(left_out, probe.bound)) > 0:
                    self.incumbent.raise_bound(trial + 1, cap)
            stride = left_out // self.stage.machine_count + 1 if left_out else (trial - bound + 1) // 2

    def _bound_by_setups(self, cap: int) -> None:
        """A machine whose jobs are certain must find time for them and for the shortest tour of setups."""
        stage, instance, machine = self.stage, self.stage.instance, next(iter(self.stage.machines))
        station, jobs = instance.machines[machine], np.flatnonzero(stage.visits)
        cost = instance.rejection_cost[jobs]
        is_certain = stage.machine_count == 1 and not ((cost > 0) & (cost <= cap - stage.lost)).any()
        if not (is_certain and station.setups and len(jobs) <= tour.MOST_JOBS):
            return
        order, capacity = tour.Tour.of(station, jobs), working_capacity(instance, station)
        work, tail = int(instance.duration[machine].sum()), int(stage.tail[jobs].min())
        best = self.incumbent.best
        ceiling = int(capacity.work_by(best.cost.objective - tail)) - work if best else None
        for probe in self._climb(order.probe, np.zeros(len(jobs) + 1), order.typical_setup, lambda: ceiling):
            self.incumbent.raise_bound(int(capacity.time_for(work + max(probe.bound, 0))) + tail, cap)

    def _horizon(self) -> int:
        """Any will do, as jobs may end later at a price. One near the best schedule's end loses least."""
        stage, best = self.stage, self.incumbent.best
        guess = 2 * int(stage.size.sum()) // stage.machine_count + int(
            stage.routes.soonest[stage.visits].max()
        )
        if best:
            here = np.isin(best.rows[:, MACHINE], list(stage.machines)) | (not stage.instance.is_flow)
            guess = int(best.rows[here, END].max(initial=0)) * 21 // 20 + int(stage.size.mean())
        return max(1, min(guess, int(stage.instance.deadline.max()), stage.instance.reach))

    def _climbs(self, question: Question, ceiling: Callable[[], int | None]) -> Iterator[Probe]:
        """The tariff first, as it is cheap at any size and tells the paths where to start."""
        if self.incumbent.should_stop():
            return
        effort = min(MOST_EFFORT, EFFORT_PER_SECOND * self.incumbent.seconds_left() * self.time_share)
        lanes = lanes_within(question, effort) if self.stage.instance.job_count <= MOST_VARIABLES else []
        tariff = Tariff.of(question)
        point = tariff.start()
        for probe in self._climb(tariff.probe, point, float(np.sqrt((point * point).sum())), ceiling):
            point = probe.point
            yield probe
        if lanes and not self.incumbent.should_stop():
            paths = Paths.of(question, lanes, self.incumbent.control)
            point = paths.start(tariff, point)
            if len(point) <= MOST_VARIABLES:
                yield from self._climb(paths.probe, point, float(point.mean()) or 1.0, ceiling)

    def _climb(
        self,
        probe_at: Callable[[Floats], Probe],
        point: Floats,
        step: float,
        ceiling: Callable[[], int | None],
    ) -> Iterator[Probe]:
        values: deque[float] = deque(maxlen=50 + len(point) // 3)
        for probe in ascend(probe_at, point, step):
            if not values or probe.value > values[-1]:
                yield probe
            values.append(probe.value)
            gap = (ceiling() or 0) - probe.value
            stalled = len(values) == values.maxlen and probe.value - values[0] <= LEAST_GAIN * max(
                abs(gap), 1
            )
            if stalled or self.incumbent.should_stop():
                return
