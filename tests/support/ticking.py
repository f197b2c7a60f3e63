"""One machine of a wire problem, walked tick by tick through everything that the contract lets it do.

Nothing is started "as early as possible": at every tick the machine may idle. Two things are assumed. Of two
ways into one state, one that is nowhere worse will do. And once all jobs have arrived and all downtime is
over, the fixed stops repeat, so a state that was seen a whole cycle earlier is not new.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from math import inf, lcm
from operator import le
from typing import NamedTuple

# What has happened since the last job. The fourth case is the number of the job that is set up.
NOTHING, CLEARED, STOPPED = "nothing", "cleared", "stopped"


def exact(number):
    return Fraction(str(number))


class Operation(NamedTuple):
    id: str
    family: str
    length: int
    ready: int
    deadline: float
    resumable: bool


class Rule(NamedTuple):
    number: int
    uptime: int
    duration: int
    used: int


class Machine:
    def __init__(self, spec, ticks):
        self.id, self.spec, self.ticks = spec["id"], spec, ticks
        rules = defaultdict(list)
        for i, rule in enumerate(spec.get("maintenance", [])):
            times = (ticks(rule.get(key, 0)) for key in ("uptime", "duration", "used"))
            rules[rule["policy"]].append(Rule(i, *times))
        self.fixed, self.flexible = rules["fixed"], next(iter(rules["flexible"]), None)
        self.uptime = self.flexible.uptime if self.flexible else inf
        self.cycle = lcm(*(rule.uptime + rule.duration for rule in self.fixed))
        self.closed = {t for d in spec.get("downtime", []) for t in range(ticks(d["start"]), ticks(d["end"]))}
        self.setups = spec.get("setups", {})
        self.resets = bool(self.setups.get("after_maintenance") or self.setups.get("before_maintenance"))
        self.changeover, self.around, self.end_of, self.stops_at = map(
            cache, (self._changeover, self._around, self._end_of, self._stops_at)
        )

    def _changeover(self, earlier, later):
        listed = self.setups.get("families", [])
        if earlier in listed and later in listed:
            return self.ticks(self.setups["matrix"][listed.index(earlier)][listed.index(later)])
        for row in self.setups.get("changeovers", []):
            if (row["from_family"], row["to_family"]) == (earlier, later):
                return self.ticks(row["duration"])
        return 0 if earlier == later else self.ticks(self.setups.get("default", 0))

    def _around(self, side, family):
        return self.ticks(self.setups.get(f"{side}_maintenance", {}).get(family, 0))

    def _stops_at(self, time):
        """The fixed rules that begin a stop at this instant."""
        since_first = [(rule, time - (rule.uptime - rule.used)) for rule in self.fixed]
        return [r for r, since in since_first if since >= 0 and since % (r.uptime + r.duration) == 0]

    def _end_of(self, start, length, resumable):
        """When something that starts now ends; None if it cannot start now."""
        time = start
        while length:
            in_stop = any((time + r.used) % (r.uptime + r.duration) >= r.uptime for r in self.fixed)
            if in_stop or (time > start and self.stops_at(time)):
                return None
            if time not in self.closed:
                length -= 1
            elif time == start or not resumable:
                return None
            time += 1
        return time

    def _works(self, time):
        return self.end_of(time, 1, False) is not None

    def preemptive_end(self, time, operations):
        """The operations cannot all end sooner, even if they could be cut anywhere."""
        for operation in sorted(operations, key=lambda o: o.ready):
            time, left = max(time, operation.ready), operation.length
            while left:
                time, left = time + 1, left - self._works(time)
        return time

    def may_end(self, time, family, work):
        """Rule 7: there is room to clear the last job."""
        clearing = self.around("before", family)
        while clearing and self.fixed:
            if self.stops_at(time):
                return False
            if self.end_of(time, clearing, False):
                break
            time += 1
        return work + clearing <= self.uptime


def walk(machine, operations, tally, book, hopeless=None, by_order=False):
    """Yields (jobs run, tally, trail) for the ways to end a machine's day, the empty one included.

    A tally is a tuple in which less is better; `book(tally, operation, end)` adds a job to it. A trail is
    (earlier trail, (type, job, start, end)). `by_order` keeps different job orders from being compared.
    """
    pinned = machine.spec.get("pinned", [])
    settled = max([0, *(t + 1 for t in machine.closed), *(o.ready for o in operations)]) + 1
    initial = machine.spec.get("initial_family")
    start = ((), initial, STOPPED if initial is None else NOTHING)
    agenda = defaultdict(list, {0: [(start, machine.flexible.used if machine.flexible else 0, tally, None)]})
    seen = defaultdict(list)
    if not pinned:
        yield (), tally, None
    while agenda:
        time = min(agenda)
        phase = time if time < settled else settled + (time - settled) % machine.cycle
        while agenda[time]:
            (done, family, since), work, tally, trail = agenda[time].pop()
            if machine.resets and machine.stops_at(time) and since in (NOTHING, CLEARED):
                if since == NOTHING and done and machine.around("before", family):
                    continue
                family, since = None, STOPPED
            marks, rivals = (work, *tally), seen[phase, done, family, since]
            if any(all(map(le, rival, marks)) for rival in rivals):
                continue
            rivals.append(marks)
            left = [(i, o) for i, o in enumerate(operations) if i not in done and time < o.deadline]
            if len(done) < len(pinned):
                left = [(i, o) for i, o in left if o.id == pinned[len(done)]]
            if not left or (hopeless and hopeless(time, done, tally)):
                continue
            for kind, job, end, load, after in _moves(machine, time, done, family, since, left):
                worked = 0 if kind == "maintenance" or not machine.flexible else work + load
                if end is None or worked > machine.uptime:
                    continue
                longer = trail if kind == "idle" else (trail, (kind, job, time, end))
                if kind != "job":
                    agenda[end].append(((done, *after), worked, tally, longer))
                    continue
                ran, booked = (*done, operations.index(job)), book(tally, job, end)
                ran = ran if by_order else tuple(sorted(ran))
                agenda[end].append(((ran, *after), worked, booked, longer))
                if len(ran) >= len(pinned) and machine.may_end(end, job.family, worked):
                    yield ran, booked, longer
        del agenda[time]


def _moves(machine, time, done, family, since, left):
    """Yields (type, job, end or None, work, (family, since) afterwards)."""
    is_set_up = isinstance(since, int)
    spoils = machine.resets and is_set_up

    if not (spoils and machine.stops_at(time + 1)):
        yield "idle", None, time + 1, 0, (family, since)
    clearing = machine.around("before", family) if done and since == NOTHING else 0
    if clearing:
        yield "setup", None, machine.end_of(time, clearing, False), clearing, (None, CLEARED)
    elif machine.flexible and not spoils:
        after = (None, STOPPED) if machine.resets else (family, since)
        yield "maintenance", None, machine.end_of(time, machine.flexible.duration, False), 0, after
    for i, job in left:
        if since in (NOTHING, STOPPED):
            fresh = since == STOPPED
            length = machine.around("after", job.family) if fresh else machine.changeover(family, job.family)
        elif since == i:
            length = 0
        else:
            continue
        if length:
            end = machine.end_of(time, length, False)
            if not (machine.resets and end and machine.stops_at(end)):
                yield "setup", job, end, length, (None, i)
        elif time >= job.ready:
            end = machine.end_of(time, job.length, job.resumable)
            if end is not None and end <= job.deadline:
                yield "job", job, end, job.length, (job.family if machine.setups else None, NOTHING)
