"""Puts the instance together."""

import numpy as np

from pitstop.clock import Clock
from pitstop.collector import collector_paused
from pitstop.compile import reach
from pitstop.compile.compiled import Compiled
from pitstop.compile.fit import Room, rule_out_misfits
from pitstop.compile.jobs import JobArrays
from pitstop.compile.reach import Load
from pitstop.compile.ruler import LATEST, Ruler, overflow
from pitstop.compile.setups import SetupReader
from pitstop.compile.shifts import weekly_pattern
from pitstop.errors import Fault, TooLargeError
from pitstop.instance import NEVER, Instance, Ints, Objective, Rule, Station
from pitstop.limits import Limits
from pitstop.schema import Problem
from pitstop.schema.base import LARGEST_NUMBER
from pitstop.spans import NO_SPANS, merged

# How many times the guessed length of the schedule must be safe from overflow.
HEADROOM = 4


@collector_paused()
def compile_problem(problem: Problem, limits: Limits = Limits()) -> Compiled:
    """Takes a validated problem. Raises InvalidRequestError for what only shows in ticks."""
    return _Compiler(problem, limits).run()


class _Compiler:
    """Works in grains up to `ruler.settle`, and in ticks from there."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self.problem, self.limits = problem, limits
        self.clock = Clock.of(problem.calendar)
        self.ruler = Ruler(self.clock)
        self.is_flow = problem.shop == "flow" and len(problem.machines) > 1
        self.jobs = JobArrays.read(problem, self.ruler)
        self.setups = SetupReader(problem, self.ruler, limits)
        self.choices = np.count_nonzero(self.jobs.duration, axis=0)
        self.loads = [self._load(number) for number in range(len(problem.machines))]
        self.runs = int(self.choices.sum()) if self.is_flow else len(self.choices)
        self.stop_rate = sum(load.stops_per_grain() for load in self.loads)
        # A job that is released after its deadline will not run, so it stretches nothing.
        self.releases = np.where(self.jobs.release < self.jobs.deadline, self.jobs.release, 0)

    def run(self) -> Compiled:
        jobs, last_release = self.jobs, int(self.releases.max(initial=0))
        times = [load.time_needed() for load in self.loads]
        last_deadline = int(jobs.deadline.max(initial=0))
        guess = min(last_release + (sum(times) if self.is_flow else max(times)), last_deadline)
        until = min(self._row_limit(guess), reach.last_timestamp(self.clock), self._number_limit(guess))
        hours, known_until = reach.unroll_shifts(self.loads, self.clock, last_release, self.is_flow, until)
        for spans in hours.values():
            self.ruler.keep(spans)
        tick = self.ruler.settle()
        end = min(until // tick, known_until // tick, self._overflow_limit(guess / tick))
        machines, rooms = zip(
            *(
                self._station(m, hours.get(load.pattern, NO_SPANS), tick, end)
                for m, load in enumerate(self.loads)
            ),
            strict=True,
        )
        instance = Instance(
            objective=Objective[self.problem.objective.upper()],
            is_flow=self.is_flow,
            machines=machines,
            duration=jobs.duration,
            weight=jobs.weight,
            release=jobs.release,
            due=jobs.due,
            deadline=np.where(jobs.deadline == NEVER, NEVER, jobs.deadline // tick),
            rejection_cost=jobs.rejection_cost,
            resumable=jobs.resumable,
            earliest_end=np.zeros_like(jobs.weight),
            reach=max(end, 0),
        )
        rows = int(self._rows_by(guess)) + (self.runs if self.setups.distinct else 0)
        compiled = Compiled(self.problem, instance, self.clock, tick, jobs.weight_tick, jobs.cost_tick, rows)
        rule_out_misfits(compiled, rooms)
        _freeze(instance)
        return compiled

    def _load(self, number: int) -> Load:
        machine, pointer = self.problem.machines[number], f"/problem/machines/{number}"
        given = [(rule.uptime, rule.duration, rule.used) for rule in machine.maintenance]
        times = self.ruler.keep(self.ruler.grains(given, f"{pointer}/maintenance")).tolist()
        rules = [Rule(uptime, duration, used, index) for index, (uptime, duration, used) in enumerate(times)]
        is_fixed = [rule.policy == "fixed" for rule in machine.maintenance]
        twins = [
            twin
            for span in machine.downtime
            for twin in ((span.start, span.start_at), (span.end, span.end_at))
        ]
        downtime = np.maximum(self.ruler.moments(twins, f"{pointer}/downtime"), 0).reshape(-1, 2)
        runs = np.flatnonzero(self.jobs.duration[number])
        return Load(
            fixed=tuple(rule for rule in rules if is_fixed[rule.number]),
            flexible=next((rule for rule in rules if not is_fixed[rule.number]), None),
            downtime=self.ruler.keep(merged(downtime[downtime[:, 0] < downtime[:, 1]])),
            pattern=weekly_pattern(machine.shifts),
            work=self.jobs.duration[number, runs],
            setups=self.setups.longest(number)[runs],
            resumable=self.jobs.resumable[runs],
            share=1 if self.is_flow or not len(runs) else float((1 / self.choices[runs]).mean()),
        )

    def _rows_by(self, time: float) -> float:
        return self.runs + self.stop_rate * time

    def _row_limit(self, guess: float) -> int:
        """The time by which the fixed stops would make a schedule too long to list."""
        rows = self._rows_by(guess)
        if rows > self.limits.max_rows:
            latest = int(self.releases.argmax())
            far_off = 2 * self.releases[latest] > guess
            advice = (
                f"the release of job {self.problem.jobs[latest].id!r}" if far_off else "the units of `uptime`"
            )
            message = (
                f"A schedule would run until about {self.clock.phrase(int(guess))} and list about "
                f"{rows:.0f} rows; the limit max_rows is {self.limits.max_rows}. Check {advice}."
            )
            pointer = f"/problem/jobs/{latest}" if far_off else "/problem/machines"
            raise TooLargeError("too_many_rows", [Fault(pointer, message)])
        return (
            int(min((self.limits.max_rows - self.runs) / self.stop_rate, NEVER)) if self.stop_rate else NEVER
        )

    def _number_limit(self, guess: float) -> int:
        """The time beyond which a row could not be written exactly, or sent back."""
        limit = min(LARGEST_NUMBER * self.clock.grains_per_unit, LATEST)
        if guess > limit:
            message = f"A schedule would run beyond {self.clock.number(limit)}. Count time in a larger unit."
            raise overflow("/problem/jobs", message)
        return limit

    def _overflow_limit(self, guess: float) -> int:
        """The time by which the objective could overflow."""
        jobs = self.jobs
        if sum(jobs.rejection_cost.tolist()) >= NEVER:
            raise overflow(
                "/problem/jobs", "The rejection costs add up to too much to compute with. Scale them down."
            )
        limit = min(NEVER // max(1, sum(jobs.weight.tolist())) + int(jobs.due.min(initial=0)), LATEST)
        if HEADROOM * guess > limit:
            raise overflow(
                "/problem/jobs",
                "Weights times completion times could be too large to compute with exactly. "
                "Scale the weights or the times down, or give them with fewer decimals.",
            )
        return limit

    def _station(self, number: int, hours: Ints, tick: int, end: int) -> tuple[Station, Room]:
        load = self.loads[number]
        fixed = tuple(_in_ticks(rule, tick) for rule in load.fixed)
        flexible = _in_ticks(load.flexible, tick) if load.flexible else None
        runs = np.flatnonzero(self.jobs.duration[number])
        window, shift, gap = NEVER, NEVER, NEVER
        if len(runs):
            window, shift = reach.longest_window(fixed, end), reach.longest_shift(hours)
            gap = reach.longest_gap(fixed, hours, end, min(window, shift))
        station = Station(
            fixed=fixed,
            flexible=flexible,
            closed=merged(np.concatenate([hours, load.downtime])),
            setups=self.setups.times(number, self.problem.machines[number], runs),
            pinned=self.jobs.pinned[number],
            longest_gap=gap,
            longest_shift=shift,
        )
        return station, Room(min(window, flexible.uptime if flexible else NEVER), shift)


def _in_ticks(rule: Rule, tick: int) -> Rule:
    return Rule(rule.uptime // tick, rule.duration // tick, rule.used // tick, rule.number)


def _freeze(instance: Instance) -> None:
    setups = [station.setups for station in instance.machines if station.setups]
    for part in (instance, *instance.machines, *setups):
        for array in vars(part).values():
            if isinstance(array, np.ndarray):
                array.flags.writeable = False
