"""A schedule joined with its problem: what charts and tables for people show. Times are in grains."""

from collections.abc import Iterator
from typing import NamedTuple

from pitstop.checker.hours import OpenHours
from pitstop.clock import Clock
from pitstop.schema import Activity, Machine, Problem, Schedule


class Bar(NamedTuple):
    type: str
    start: int
    end: int
    name: str  # of the job, or of the maintenance rule
    family: str | None


class Lane:
    """One machine's rows."""

    def __init__(self, machine: Machine, clock: Clock) -> None:
        self.machine = machine
        self.bars: list[Bar] = []
        self._hours = OpenHours(machine, clock)
        self.downtime = [
            (clock.moment(span.start, span.start_at) or 0, clock.moment(span.end, span.end_at) or 0)
            for span in machine.downtime
        ]

    def closed(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """Closed hours and downtime between two times."""
        while start < end:
            opens, closes = self._hours.next_opening(start, end)
            if opens > start:
                yield start, int(min(opens, end))
            start = int(min(closes, end))


class Board:
    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self.clock = Clock.of(problem.calendar)
        self.jobs = {job.id: job for job in problem.jobs}
        self.rejected = schedule.rejected
        lanes = {machine.id: Lane(machine, self.clock) for machine in problem.machines}
        for activity in schedule.activities:
            lane = lanes[activity.machine]
            lane.bars.append(self._bar(activity, lane.machine))
        self.lanes = list(lanes.values())
        self.job_bars = [bar for lane in self.lanes for bar in lane.bars if bar.type == "job"]
        self.ends = {bar.name: bar.end for bar in sorted(self.job_bars, key=lambda bar: bar.end)}
        self.end = max(self.ends.values(), default=0)
        self.late = {job: end - due for job, end in self.ends.items() if end > (due := self.due(job, end))}

    def due(self, job: str, otherwise: int) -> int:
        due = self.clock.moment(self.jobs[job].due, self.jobs[job].due_at)
        return otherwise if due is None else due

    def lateness(self, bar: Bar) -> int:
        """Above 0 only for the row with which a late job ends."""
        return self.late.get(bar.name, 0) if bar.type == "job" and bar.end == self.ends[bar.name] else 0

    def _bar(self, activity: Activity, machine: Machine) -> Bar:
        start = self.clock.moment(activity.start, activity.start_at) or 0
        end = self.clock.moment(activity.end, activity.end_at) or 0
        if activity.job is None:
            name = machine.maintenance[activity.rule or 0].name or "Maintenance"
            return Bar(activity.type, start, end, name, None)
        return Bar(activity.type, start, end, activity.job, self.jobs[activity.job].family)
