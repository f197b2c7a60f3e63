"""A machine's fixed stops, found by arithmetic: a far-off row may imply a billion of them."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from pitstop.checker.findings import Findings
from pitstop.checker.rows import Row
from pitstop.clock import Clock
from pitstop.schema import Machine


class _Cycle(NamedTuple):
    first: int
    period: int
    length: int

    def count_before(self, time: int) -> int:
        """How many of its stops start before `time`."""
        return max(0, -((self.first - time) // self.period))

    def start_of(self, stop: int) -> int:
        return self.first + stop * self.period


class FixedStops:
    def __init__(self, machine: Machine, clock: Clock) -> None:
        self._machine = machine.id
        self._asked, self._found = inf, inf
        self.cycles: dict[int, _Cycle] = {}
        for index, rule in enumerate(machine.maintenance):
            if rule.policy == "fixed":
                uptime, length = clock.grains(rule.uptime), clock.grains(rule.duration)
                self.cycles[index] = _Cycle(uptime - clock.grains(rule.used), uptime + length, length)

    def first_ending_after(self, time: int) -> float:
        """The start of the earliest stop that is not over at `time`."""
        return min(
            (cycle.start_of(cycle.count_before(time - cycle.length + 1)) for cycle in self.cycles.values()),
            default=inf,
        )

    def first_from(self, time: int) -> float:
        """The start of the earliest stop at or after `time`."""
        if not self._asked <= time <= self._found:  # many jobs in a row get the same answer
            starts = (cycle.start_of(cycle.count_before(time)) for cycle in self.cycles.values())
            self._asked, self._found = time, min(starts, default=inf)
        return self._found

    def last_until(self, time: int) -> float:
        """The start of the latest stop at or before `time`."""
        begun = (cycle for cycle in self.cycles.values() if cycle.first <= time)
        return max((cycle.start_of(cycle.count_before(time + 1) - 1) for cycle in begun), default=-inf)

    def check_listed(self, rows: Sequence[Row], until: int, findings: Findings) -> None:
        """Every row is a true stop, and every stop that starts before `until` has one row."""
        listed: dict[int, set[int]] = {rule: set() for rule in self.cycles}
        for row in rows:
            cycle = self.cycles[row.rule]
            stop, offset = divmod(row.start - cycle.first, cycle.period)
            if stop < 0 or offset or row.end - row.start != cycle.length:
                self._report_row(row, "is not one of the rule's stops", findings)
            elif stop in listed[row.rule]:
                self._report_row(row, "is listed twice", findings)
            else:
                listed[row.rule].add(stop)
        for rule, cycle in self.cycles.items():
            count = cycle.count_before(until)
            missing = count - sum(stop < count for stop in listed[rule])
            if missing:
                first = next(stop for stop in range(count) if stop not in listed[rule])
                when = findings.clock.phrase(cycle.start_of(first))
                others = f", nor are {missing - 1:,} later ones" if missing > 1 else ""
                message = f"The stop of rule {rule} at {when} on {self._machine} is not listed{others}."
                findings.add("missing_maintenance", message, machine=self._machine)

    def _report_row(self, row: Row, fault: str, findings: Findings) -> None:
        span = f"from {findings.clock.phrase(row.start)} to {findings.clock.phrase(row.end)}"
        message = f"The maintenance of rule {row.rule} {span} on {self._machine} {fault}."
        findings.add("wrong_maintenance", message, machine=self._machine)
