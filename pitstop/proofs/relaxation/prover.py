"""Which questions to ask of the relaxations."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Objective
from pitstop.method import Settings
from pitstop.proofs.capacity import working_capacity
from pitstop.proofs.relaxation import tour
from pitstop.proofs.relaxation.ascent import MOST_VARIABLES, Probe, climb
from pitstop.proofs.relaxation.paths import Paths
from pitstop.proofs.relaxation.prices import MOST_CHOICES, Tariff
from pitstop.proofs.relaxation.question import Question, Stage
from pitstop.proofs.relaxation.sizing import Blueprint, blueprints_within
from pitstop.timetable import END, MACHINE

MOST_STAGES = 4
# The arcs that one probe may follow for each second left, which allows for some hundred probes.
EFFORT_PER_SECOND, MOST_EFFORT = 1e6, 3e7
WIDE_GAP, DEEP_EFFORT_PER_SECOND, MOST_DEEP_EFFORT, DEEP_COARSENING = 0.1, 1e7, 1e8, 3
MANY_JOBS_PER_MACHINE = 40
# Floating point holds every tick until then.
LAST_HORIZON = 2**52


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
        if instance.objective is Objective.MAKESPAN:
            for prover in provers:
                prover.bound_by_setups(cap)
                prover.bound_makespan(cap)
        else:
            max(provers, key=lambda prover: prover.bound_sum(cap)).deepen_sum(cap)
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
    remembered_jobs: int = 0

    def bound_rejection(self) -> None:
        stage, instance, incumbent = self.stage, self.stage.instance, self.incumbent
        timed = stage.visits & (instance.deadline < NEVER)
        best = incumbent.best.cost.rejection if incumbent.best else None
        if not instance.rejection_cost[timed].any() or best == incumbent.rejection_bound:
            return
        question = Question.of_rejection(stage, min(int(instance.deadline[timed].max()), instance.reach))
        lost = stage.routes.lost
        for probe in self._climbs(question, self._blueprints(question), lambda: best - lost if best else 0):
            incumbent.raise_rejection_bound(lost + probe.bound)
            if incumbent.rejection_bound == best:
                return

    def bound_sum(self, cap: int) -> int:
        question = Question.of_sum(self.stage, self._horizon(), cap)
        blueprints = self._blueprints(question)
        self.remembered_jobs = sum(blueprint.remembered_jobs for blueprint in blueprints)
        return self._raise_sum(question, blueprints, cap)

    def deepen_sum(self, cap: int) -> None:
        """Where the gap is still wide, tries again with batches that remember more, at far slower probes."""
        if self.incumbent.should_stop() or (self.incumbent.standing().gap or 0) < WIDE_GAP:
            return
        question = Question.of_sum(self.stage, self._horizon(), cap)
        effort = min(MOST_DEEP_EFFORT, DEEP_EFFORT_PER_SECOND * self.incumbent.seconds_left())
        blueprints = blueprints_within(question, effort, DEEP_COARSENING)
        if sum(blueprint.remembered_jobs for blueprint in blueprints) > self.remembered_jobs:
            self._raise_sum(question, blueprints, cap)

    def bound_by_setups(self, cap: int) -> None:
        """A machine whose jobs are certain must find time for them and for the shortest tour of setups."""
        stage, instance, machine = self.stage, self.stage.instance, next(iter(self.stage.machines))
        station, jobs = instance.machines[machine], np.flatnonzero(stage.visits)
        cost = instance.rejection_cost[jobs]
        is_certain = stage.machine_count == 1 and not ((cost > 0) & (cost <= cap - stage.routes.lost)).any()
        if not (is_certain and station.setups and len(jobs) <= tour.MOST_JOBS):
            return
        order, capacity = tour.Tour.of(station, jobs), working_capacity(instance, station)
        work, tail = int(instance.duration[machine].sum()), int(stage.tail[jobs].min())

        def goal() -> int:
            return max(0, int(capacity.work_by(self._best_objective() - tail)) - work)

        fees = np.zeros(len(jobs) + 1)
        for probe in climb(order.probe, fees, order.typical_setup, goal, self.incumbent.should_stop):
            self.incumbent.raise_bound(int(capacity.time_for(work + max(probe.bound, 0))) + tail, cap)

    def bound_makespan(self, cap: int) -> None:
        """Refutes one makespan after another. The work left out of one says how far the next may lie."""
        stride = 1
        while stride and not self.incumbent.should_stop():
            bound = max(bound for most, bound in self.incumbent.bounds_by_cap().items() if most >= cap)
            trial = min(bound + stride, self._best_objective() or self._horizon()) - 1
            if trial < bound:
                return
            question, left_out = Question.of_makespan(self.stage, trial, cap), 0
            for probe in self._climbs(question, self._blueprints(question), lambda: 0):
                if (left_out := max(left_out, probe.bound)) > 0:
                    self.incumbent.raise_bound(trial + 1, cap)
            stride = left_out // self.stage.machine_count + 1 if left_out else (trial - bound + 1) // 2

    def _raise_sum(self, question: Question, blueprints: list[Blueprint], cap: int) -> int:
        bound = 0
        for probe in (
            self._climbs(question, blueprints, self._best_objective) if question.terms[0].any() else ()
        ):
            bound = max(bound, probe.bound)
            self.incumbent.raise_bound(bound, cap)
        return bound

    def _blueprints(self, question: Question) -> list[Blueprint]:
        seconds = self.incumbent.seconds_left() * self.time_share
        return blueprints_within(question, min(MOST_EFFORT, EFFORT_PER_SECOND * seconds))

    def _best_objective(self) -> int:
        best = self.incumbent.best
        return best.cost.objective if best else 0

    def _horizon(self) -> int:
        """Any will do, as jobs may end later at a price. One near the best schedule's end loses least."""
        stage, instance, best = self.stage, self.stage.instance, self.incumbent.best
        if best:
            here = (best.rows[:, MACHINE] == next(iter(stage.machines))) | (not instance.is_flow)
            guess = int(best.rows[here, END].max(initial=0)) * 21 // 20 + int(stage.size.mean())
        else:
            guess = int(
                2 * stage.size.sum() // stage.machine_count + stage.routes.soonest[stage.visits].max()
            )
        return max(1, min(guess, int(instance.deadline.max()), instance.reach, LAST_HORIZON))

    def _climbs(
        self, question: Question, blueprints: list[Blueprint], goal: Callable[[], int]
    ) -> Iterator[Probe]:
        """The tariff first, as it is cheap at any size and tells the paths where to start."""
        should_stop = self.incumbent.should_stop
        if should_stop():
            return
        tariff = Tariff.of(question)
        point = tariff.start()
        for probe in climb(tariff.probe, point, float(np.sqrt((point * point).sum())), goal, should_stop):
            point = probe.point
            yield probe
        if blueprints and not should_stop():
            paths = Paths.of(question, blueprints, self.incumbent.control)
            point = paths.start(tariff, point)
            if len(point) <= MOST_VARIABLES:
                yield from climb(paths.probe, point, float(np.abs(point).mean()) or 1.0, goal, should_stop)
