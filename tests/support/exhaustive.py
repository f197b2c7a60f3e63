"""The true optimum of a tiny wire problem without a calendar. It shares nothing with the product.

Figures are exact, in the caller's units. Time is walked in steps of the greatest common divisor of the
problem's times, so keep them small multiples of one unit.
"""

from fractions import Fraction
from itertools import combinations
from math import floor, gcd, inf
from operator import le
from typing import NamedTuple

from tests.support.ticking import Machine, Operation, exact, walk


class Optimum(NamedTuple):
    rejection_cost: Fraction
    objective: Fraction
    schedule: dict  # as on the wire


def optimum(problem):
    """The least rejection cost and then the least objective; None if there is no schedule."""
    return min(_Search(problem).by_job_set(least_rejection=True), key=lambda o: o[:2], default=None)


def best_by_job_set(problem):
    """The best schedule for every set of accepted jobs that has one."""
    return list(_Search(problem).by_job_set(least_rejection=False))


def least_objective(problem, rejection_cap=inf):
    """Among the schedules whose rejection cost is at most the cap; None if there is none."""
    return min(
        (o.objective for o in best_by_job_set(problem) if o.rejection_cost <= rejection_cap), default=None
    )


def _times(value, inside=False):
    """Every length and every instant at which something may begin."""
    if isinstance(value, dict):
        for key, item in value.items():
            if inside or key not in ("weight", "rejection_cost", "due", "deadline", "horizon"):
                yield from _times(item, key in ("durations", "after_maintenance", "before_maintenance"))
    elif isinstance(value, list):
        for item in value:
            yield from _times(item)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield exact(value)


class _Search:
    def __init__(self, problem):
        assert "calendar" not in problem
        self.problem, self.jobs = problem, {job["id"]: job for job in problem["jobs"]}
        self.tick = Fraction(gcd(*(int(time * 1000) for time in _times(problem))) or 1000, 1000)
        self.machines = [Machine(spec, self.ticks) for spec in problem["machines"]]
        self.is_makespan = problem["objective"] == "makespan"
        # Costs are kept in millionths, which makes them whole.
        self.step = int(self.tick * 1000)
        self.prices = {name: self.price(job) for name, job in self.jobs.items()}

    def ticks(self, time):
        return floor(exact(time) / self.tick)

    def price(self, job):
        """The weight, and the time from which it counts, in thousandths."""
        if self.is_makespan:
            return 1000, 0
        weight = int(exact(job.get("weight", 1)) * 1000)
        if self.problem["objective"] == "weighted_completion":
            return weight, 0
        return (weight, int(exact(job["due"]) * 1000)) if "due" in job else (0, 0)

    def join(self, cost, other):
        return max(cost, other) if self.is_makespan else cost + other

    def add(self, cost, name, end):
        weight, due = self.prices[name]
        return self.join(cost, weight * max(0, end * self.step - due))

    def operations(self, machine, ready):
        found = []
        for name, time in ready.items():
            job = self.jobs[name]
            length = job["durations"].get(machine.id) if "durations" in job else job["duration"]
            limits = [
                self.ticks(t) for t in (job.get("deadline"), self.problem.get("horizon")) if t is not None
            ]
            if length:
                family, resumable = job.get("family", name), job.get("resumable", False)
                found.append(
                    Operation(name, family, self.ticks(length), time, min([inf, *limits]), resumable)
                )
        return found

    def releases(self, names):
        return {name: max(0, self.ticks(self.jobs[name].get("release", 0))) for name in names}

    def by_job_set(self, least_rejection):
        pinned = {name for machine in self.machines for name in machine.spec.get("pinned", [])}
        optional = [name for name, job in self.jobs.items() if "rejection_cost" in job and name not in pinned]
        choices = [
            (sum((exact(self.jobs[name]["rejection_cost"]) for name in rejected), Fraction(0)), rejected)
            for size in range(len(optional) + 1)
            for rejected in combinations(optional, size)
        ]
        solve = self.flow if self.problem.get("shop") == "flow" else self.parallel().get
        cap = inf
        for rejection_cost, rejected in sorted(choices):
            if rejection_cost <= cap and (best := solve(frozenset(self.jobs) - set(rejected))):
                cap = rejection_cost if least_rejection else inf
                rows = [row for pair in zip(self.machines, best[1], strict=True) for row in self.rows(*pair)]
                schedule = {"activities": rows, "rejected": list(rejected)}
                yield Optimum(rejection_cost, Fraction(best[0], 10**6), schedule)

    def book_cost(self, tally, operation, end):
        return (self.add(tally[0], operation.id, end),)

    def parallel(self):
        """(cost, trails) by set of jobs."""
        best = {frozenset(): (0, ())}
        for machine in self.machines:
            operations, own, joint = self.operations(machine, self.releases(self.jobs)), {}, {}
            for ran, (cost,), trail in walk(machine, operations, (0,), self.book_cost):
                _keep(own, frozenset(operations[i].id for i in ran), cost, trail)
            for names, (cost, trails) in best.items():
                for more, (extra, trail) in own.items():
                    if not names & more:
                        _keep(joint, names | more, self.join(cost, extra), (*trails, trail))
            best = joint
        return best

    def flow(self, names):
        """(cost, trails) for exactly these jobs; None if they have no schedule."""
        arrivals = [(self.releases(sorted(names)), ())]
        for machine in self.machines[:-1]:
            arrivals = self.pass_through(machine, arrivals)
        best = (inf, None)
        for ready, trails in arrivals:
            cost, trail = self.finish(self.machines[-1], ready, best[0])
            best = (cost, (*trails, trail)) if cost < best[0] else best
        return best if best[0] < inf else None

    def finish(self, machine, ready, cutoff):
        """The best (cost, trail) on the last machine of a flow shop, if it is below the cutoff."""
        operations, cost, best = self.operations(machine, ready), 0, None
        for name in set(ready) - {operation.id for operation in operations}:
            cost = self.add(cost, name, ready[name])

        def hopeless(time, done, tally):
            left, (least,) = [o for i, o in enumerate(operations) if i not in done], tally
            for o in left:
                least = self.add(least, o.id, max(time, o.ready) + o.length)
            if self.is_makespan and least < cutoff < inf:
                least = self.add(least, left[0].id, machine.preemptive_end(time, left))
            return least >= cutoff

        for ran, (total,), trail in walk(machine, operations, (cost,), self.book_cost, hopeless):
            if len(ran) == len(operations) and total < cutoff:
                cutoff, best = total, trail
        return cutoff, best

    def pass_through(self, machine, arrivals):
        """The ways in which jobs can leave a machine. Within one order, those nowhere later will do."""
        by_order = {}
        for ready, trails in arrivals:
            operations = self.operations(machine, ready)
            ways = walk(machine, operations, (), lambda ends, _, end: (*ends, end), by_order=True)
            for ran, ends, trail in ways:
                if len(ran) == len(operations):
                    leaving = ready | {operations[i].id: end for i, end in zip(ran, ends, strict=True)}
                    kept = by_order.setdefault(ran, [])
                    if not any(all(map(le, other.values(), leaving.values())) for other, _ in kept):
                        kept[:] = [k for k in kept if not all(map(le, leaving.values(), k[0].values()))]
                        kept.append((leaving, (*trails, trail)))
        return [way for kept in by_order.values() for way in kept]

    def rows(self, machine, trail):
        steps, rows, last = [], [], None
        while trail:
            trail, step = trail
            steps.insert(0, step)
        for kind, job, start, end in steps:
            if kind == "maintenance":
                rows.append((start, end, {"type": kind, "rule": machine.flexible.number}))
                continue
            open_ticks = [t for t in range(start, end) if t not in machine.closed]
            starts = [t for t in open_ticks if t == start or t - 1 in machine.closed]
            ends = [t + 1 for t in open_ticks if t + 1 == end or t + 1 in machine.closed]
            rows += [
                (a, b, {"type": kind, "job": (job or last).id}) for a, b in zip(starts, ends, strict=True)
            ]
            last = job if kind == "job" else last
        for time in range(steps[-1][3] if steps else 0):
            for rule in machine.stops_at(time):
                rows.append((time, time + rule.duration, {"type": "maintenance", "rule": rule.number}))
        return [
            {"machine": machine.id, **row, "start": float(start * self.tick), "end": float(end * self.tick)}
            for start, end, row in sorted(rows, key=lambda row: row[:2])
        ]


def _keep(best, key, cost, how):
    if key not in best or cost < best[key][0]:
        best[key] = (cost, how)
