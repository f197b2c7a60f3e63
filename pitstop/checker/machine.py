"""Reads one machine's rows in time order, once for each rule."""

from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

from pitstop.checker.findings import Findings
from pitstop.checker.hours import OpenHours
from pitstop.checker.rows import Row
from pitstop.checker.setups import SetupTimes
from pitstop.checker.stops import FixedStops
from pitstop.schema import Job, Machine


class _Needed(NamedTuple):
    """A setup that the rules call for, and the times between which it must start."""

    job: str
    length: int
    purpose: str
    earliest: float = -inf
    before: float = inf


class MachineCheck:
    def __init__(self, machine: Machine, jobs: Mapping[str, Job], findings: Findings) -> None:
        self.machine, self.jobs, self.findings = machine, jobs, findings
        self.clock = findings.clock
        self.fixed = FixedStops(machine, self.clock)
        self.hours = OpenHours(machine, self.clock)
        self.setups = SetupTimes(machine.setups, self.clock)
        self.flexible = next((rule for rule in machine.maintenance if rule.policy == "flexible"), None)

    def check(self, rows: Sequence[Row], is_result: bool) -> None:
        placed = [row for row in rows if row.rule not in self.fixed.cycles]
        job_rows = [row for row in placed if row.type == "job"]
        last_end = max((row.end for row in job_rows), default=0)
        fixed_rows = [row for row in rows if row.rule in self.fixed.cycles]
        self.fixed.check_listed(fixed_rows, last_end, self.findings)
        self._check_overlaps(placed)
        self._check_open_time(placed)
        self._check_sequence(placed)
        self._check_pins(job_rows)
        worked = self._check_uptime(placed)
        if job_rows:
            self._check_room_to_clear(job_rows[-1], worked)
        if is_result and rows and rows[-1].type == "maintenance" and rows[-1].start >= last_end:
            self._report("wrong_maintenance", rows[-1], "follows the machine's last job")

    def _check_overlaps(self, rows: Sequence[Row]) -> None:
        busy: Row | None = None
        for row in rows:
            if row.start < 0:
                self._report("before_start", row, "starts before time 0")
            elif busy and row.start < busy.end:
                self._report("overlap", row, f"overlaps {_label(busy)}")
            if not busy or row.end > busy.end:
                busy = row

    def _check_open_time(self, rows: Sequence[Row]) -> None:
        next_stop = opens = closes = -inf
        for row in rows:
            start, end = row.start, row.end
            if start == end or start < 0:
                continue
            if start >= next_stop:
                next_stop = self.fixed.first_ending_after(start)
            if end > next_stop:
                when = self.clock.phrase(int(next_stop))
                self._report("overlaps_maintenance", row, f"overlaps the fixed stop at {when}")
            if start >= closes or opens == inf:
                opens, closes = self.hours.next_opening(start, end)
            if start < opens or end > closes:
                when = self.clock.phrase(start if start < opens else int(closes))
                self._report("closed_time", row, f"needs the machine at {when}, when it is closed")

    def _check_sequence(self, rows: Sequence[Row]) -> None:
        previous: Row | None = None
        between: list[Row] = []
        seen: set[str] = set()
        for row in rows:
            if row.type != "job":
                between.append(row)
                continue
            if previous and previous.job == row.job:
                self._check_pause(previous, between, row)
            elif row.job in seen:
                self._report("interrupted_job", row, "goes on after another job")
            elif between or self.setups.exist:
                self._check_setups(previous, between, row)
            seen.add(row.job)
            previous, between = row, []
        for row in between:
            if row.type == "setup":
                self._report("unexpected_setup", row, "has no job after it")

    def _check_pause(self, earlier: Row, between: Sequence[Row], later: Row) -> None:
        if not self.jobs[later.job].resumable:
            self._report("interrupted_job", later, "is a second piece of a job that is not `resumable`")
        elif between:
            self._report("interrupted_job", later, f"goes on after {_label(between[0])}")
        elif self.fixed.first_from(earlier.end) <= later.start:
            self._report("interrupted_job", later, "goes on after a fixed stop")
        elif self.hours.next_opening(earlier.end, later.start)[0] < later.start:
            self._report("interrupted_job", later, "goes on after a pause while the machine was open")

    def _check_setups(self, previous: Row | None, between: Sequence[Row], row: Row) -> None:
        listed = [setup for setup in between if setup.type == "setup"]
        for needed in self._needed_setups(previous, between, row):
            setup = listed.pop(0) if listed and listed[0].job == needed.job else None
            if setup is None:
                length = self.clock.number(needed.length)
                message = f"{needed.job} on {self.machine.id} lacks its {needed.purpose} of {length}."
                self.findings.add("missing_setup", message, needed.job, self.machine.id)
            elif setup.end - setup.start != needed.length:
                found, length = self.clock.number(setup.end - setup.start), self.clock.number(needed.length)
                self._report("wrong_setup", setup, f"lasts {found}, but the {needed.purpose} takes {length}")
            elif not needed.earliest <= setup.start < needed.before:
                self._report("wrong_setup", setup, f"is on the wrong side of a stop for the {needed.purpose}")
        for setup in listed:
            self._report("unexpected_setup", setup, "is not called for")

    def _needed_setups(self, previous: Row | None, between: Sequence[Row], row: Row) -> list[_Needed]:
        family = self._family(row)
        state = self._family(previous) if previous else self.machine.initial_family
        stops = self._stops_between(previous, between, row) if self.setups.reset_by_maintenance else []
        if not stops and state is not None:
            length = self.setups.changeover(state, family)
            return [_Needed(row.job, length, f"changeover from {state}")] if length else []
        needed = []
        if previous and (length := self.setups.before_maintenance(self._family(previous))):
            needed.append(_Needed(previous.job, length, "`before_maintenance`", before=min(stops)))
        if length := self.setups.after_maintenance(family):
            needed.append(_Needed(row.job, length, "`after_maintenance`", earliest=max(stops, default=-inf)))
        return needed

    def _stops_between(self, previous: Row | None, between: Sequence[Row], row: Row) -> list[float]:
        """The starts of the flexible stops, and of the first and the last fixed one."""
        starts: list[float] = [stop.start for stop in between if stop.type == "maintenance"]
        if (first_fixed := self.fixed.first_from(previous.end if previous else 0)) <= row.start:
            starts += [first_fixed, self.fixed.last_until(row.start)]
        return starts

    def _check_pins(self, job_rows: Sequence[Row]) -> None:
        order = iter(dict.fromkeys(row.job for row in job_rows))
        for position, pinned in enumerate(self.machine.pinned, 1):
            if (found := next(order, None)) != pinned:
                message = f"{pinned} is pinned as job {position} of {self.machine.id}"
                message += f", where {found or 'nothing'} runs."
                self.findings.add("pin_broken", message, pinned, self.machine.id)
                return

    def _check_uptime(self, rows: Sequence[Row]) -> int:
        """Returns the flexible rule's counter at the end of the last job."""
        if self.flexible is None:
            return 0
        uptime, length = self.clock.grains(self.flexible.uptime), self.clock.grains(self.flexible.duration)
        worked = at_last_job = self.clock.grains(self.flexible.used)
        for row in rows:
            if row.type == "maintenance":
                worked = 0
                if row.end - row.start != length:
                    self._report("wrong_maintenance", row, f"must last {self.clock.number(length)}")
                continue
            was_within = worked <= uptime
            worked += row.end - row.start
            if was_within and worked > uptime:
                total, most = self.clock.number(worked), self.clock.number(uptime)
                fault = f"brings the work since maintenance to {total}, above the uptime of {most}"
                self._report("uptime_exceeded", row, fault)
            if row.type == "job":
                at_last_job = worked
        return at_last_job

    def _check_room_to_clear(self, last: Row, worked: int) -> None:
        clearing = self.setups.before_maintenance(self._family(last))
        if not clearing:
            return
        fault = f"leaves no room for its `before_maintenance` of {self.clock.number(clearing)}"
        stop = self.fixed.first_from(last.end)
        if stop < inf and self.hours.first_room(last.end, clearing, stop) + clearing > stop:
            self._report(
                "no_room_to_clear", last, f"{fault} before the stop at {self.clock.phrase(int(stop))}"
            )
        if self.flexible and worked <= self.clock.grains(self.flexible.uptime) < worked + clearing:
            self._report("no_room_to_clear", last, f"{fault} within the uptime")

    def _family(self, row: Row) -> str:
        return self.jobs[row.job].family or row.job

    def _report(self, code: str, row: Row, fault: str) -> None:
        message = f"On {self.machine.id} at {self.clock.phrase(row.start)}, {_label(row)} {fault}."
        self.findings.add(code, message, row.job or None, self.machine.id)


def _label(row: Row) -> str:
    if row.type == "maintenance":
        return f"the maintenance of rule {row.rule}"
    return row.job if row.type == "job" else f"the setup for {row.job}"
