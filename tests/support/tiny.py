"""Seeded wire problems that are small enough for `exhaustive.py`."""

import random
from fractions import Fraction

OBJECTIVES = ("weighted_completion", "makespan", "weighted_tardiness")
FAMILIES = ("a", "b", "c")


def tiny_problem(seed, *, jobs=None, machines=None, shop=None, objective=None):
    """A well-formed problem with a random mix of the contract's features. Some have no schedule."""
    rng = random.Random(f"tiny/{seed}")
    shop = shop or rng.choice(["parallel", "parallel", "flow"])
    machines = machines or rng.choice([2, 2, 3] if shop == "flow" else [1, 1, 2, 2, 3])
    jobs = jobs or rng.choice([2, 3, 3, 4] if shop == "flow" else [2, 3, 4, 4, 5])
    draw = _Draw(rng, [f"M{i + 1}" for i in range(machines)])
    span = 4 * (jobs + machines) if shop == "flow" else 4 + 6 * jobs // machines
    problem = {"objective": objective or rng.choice(OBJECTIVES), "shop": shop}
    problem["jobs"] = [draw.job(f"J{i + 1}", span) for i in range(jobs)]
    families = sorted({job.get("family", job["id"]) for job in problem["jobs"]} | {"a"})
    problem["machines"] = [draw.machine(name, families, span) for name in draw.machine_ids]
    if draw.chance(0.25):
        problem["horizon"] = draw.time(span * 2 // 3, 2 * span)
    if draw.chance(0.25):
        draw.pin(problem)
    return problem


def waiting_problem(seed):
    """A tiny problem in which waiting for a later window may pay.

    Stops reset the setup at a high price, windows differ, and many jobs cost nothing when late.
    """
    rng = random.Random(f"waiting/{seed}")
    shop = rng.choice(["parallel", "flow"])
    machine_ids = [f"M{i + 1}" for i in range(rng.choice([2, 2, 3] if shop == "flow" else [1, 1, 2]))]
    draw = _Draw(rng, machine_ids)
    jobs = [draw.job(f"J{i + 1}", 40) for i in range(3 if shop == "flow" else rng.randint(3, 4))]
    families = [job.setdefault("family", job["id"]) for job in jobs]
    for job in rng.sample(jobs, 2):
        job["weight"] = 0
    machines = [draw.machine(name, sorted(set(families)), 40) for name in machine_ids]
    for machine in machines:
        if not any(rule["policy"] == "fixed" for rule in machine["maintenance"]):
            machine["maintenance"].append(draw.rule("fixed", keep_in_step=False))
        around = {family: draw.time(0, 8) for family in families}
        machine["setups"] = machine.get("setups", {"default": 0}) | {"after_maintenance": around}
    return {"objective": rng.choice(OBJECTIVES), "shop": shop, "machines": machines, "jobs": jobs}


class _Draw:
    """Each problem has its own share of each job feature, so that both pure and mixed cases occur."""

    def __init__(self, rng, machine_ids):
        self.rng, self.machine_ids = rng, machine_ids
        self.unit = Fraction(rng.choice(["1", "1", "1", "1", "5", "0.1", "0.125", "1.003"]))
        self.longest = rng.choice([2, 4, 6])
        self.shares = {
            feature: rng.choice(shares)
            for feature, shares in {
                "durations": [0, 0.7, 1],
                "family": [0, 0.8, 1],
                "release": [0, 0, 0.6],
                "due": [0.6, 1],
                "deadline": [0, 0, 0.4, 0.8],
                "rejection_cost": [0, 0, 0.5, 1],
                "squeeze": [0, 0.5, 1],
                "resumable": [0, 0.5],
                "weight": [0, 1, 1, 1],
            }.items()
        }

    def chance(self, share):
        return self.rng.random() < share

    def time(self, least, most):
        value = self.rng.randint(least, most) * self.unit
        return int(value) if value.denominator == 1 else float(value)

    def some(self, items):
        chosen = self.rng.sample(items, self.rng.choice([len(items), self.rng.randint(1, len(items))]))
        return [item for item in items if item in chosen]

    def job(self, name, span):
        values = {
            "durations": {machine: self.time(1, self.longest) for machine in self.some(self.machine_ids)},
            "family": self.rng.choice(FAMILIES),
            "release": self.time(-2, span * 2 // 3),
            "due": round(self.time(-3, span) + self.rng.choice([0, 0, 0, 0, 0, 0.25]), 3),
            "deadline": self.time(span // 2, span * 3 // 2),
            "rejection_cost": self.rng.choice([1, 1, 2, 3, 5, 0.5]),
            "resumable": True,
            "weight": self.rng.choice([0, 1, 1, 2, 3, 7, 10, 0.25]),
        }
        job = {"id": name} | {key: value for key, value in values.items() if self.chance(self.shares[key])}
        if "rejection_cost" in job and self.chance(self.shares["squeeze"]):
            job["deadline"] = self.time(span // 4, span * 2 // 3)
        return job if "durations" in job else job | {"duration": self.time(1, self.longest)}

    def machine(self, name, families, span):
        policies = ["fixed"] * self.rng.choice([0, 0, 1, 1, 1, 2]) + ["flexible"] * self.chance(0.45)
        self.rng.shuffle(policies)
        machine = {"id": name, "maintenance": [self.rule(p, policies.count("fixed") > 1) for p in policies]}
        if self.chance(0.4):
            starts = [self.rng.randint(-2, span) for _ in range(self.rng.randint(1, 3))]
            machine["downtime"] = [{"start": self.time(s, s), "end": self.time(s + 1, s + 4)} for s in starts]
        if self.chance(0.65):
            machine["setups"] = self.setups(families)
            if self.chance(0.4):
                machine["initial_family"] = self.rng.choice(families)
        return machine

    def rule(self, policy, keep_in_step):
        stop = self.rng.choice([0, 1, 1, 2, 3])
        # Periods with a small common multiple keep the exhaustive search short.
        uptime = (
            self.rng.choice([8, 12, 16, 24]) - stop if keep_in_step else self.longest + self.rng.randint(0, 9)
        )
        rule = {"policy": policy, "uptime": self.time(uptime, uptime), "duration": self.time(stop, stop)}
        return rule | {"used": self.time(0, uptime)} if self.chance(0.4) else rule

    def setup_time(self):
        return self.time(*self.rng.choice([(0, 0), (0, 2), (1, 2), (1, 6)]))

    def setups(self, families):
        form = self.rng.choice(["matrix", "matrix", "rows", "part", "default"])
        listed = families if form == "matrix" else self.some(families)
        setups = {} if form == "matrix" else {"default": self.setup_time()}
        if form in ("matrix", "part"):
            matrix = [
                [self.setup_time() if a != b or self.chance(0.2) else 0 for b in listed] for a in listed
            ]
            setups |= {"families": listed, "matrix": matrix}
        elif form == "rows":
            pairs = self.some([(a, b) for a in listed for b in families])
            setups["changeovers"] = [
                {"from_family": a, "to_family": b, "duration": self.setup_time()} for a, b in pairs
            ]
        for side in self.rng.choice([[], [], ["after"], ["before"], ["after", "before"]]):
            setups[f"{side}_maintenance"] = {family: self.setup_time() for family in self.some(families)}
        return setups

    def pin(self, problem):
        jobs = problem["jobs"]
        for job in self.rng.sample(jobs, self.rng.randint(1, min(3, len(jobs)))):
            job.pop("rejection_cost", None)
            able = [m for m in problem["machines"] if m["id"] in job.get("durations", self.machine_ids)]
            for machine in self.some(able) if problem["shop"] == "flow" else [self.rng.choice(able)]:
                machine.setdefault("pinned", []).append(job["id"])


def published_problem(letter, seed, jobs=6):
    """A small instance of one of the five published problems, A to E. It always has a schedule."""
    rng = random.Random(f"published/{letter}/{seed}")
    drawn = [
        {"id": f"J{i + 1}", "duration": rng.randint(1, 9), "weight": rng.randint(1, 10)} for i in range(jobs)
    ]
    return {"A": _plain, "B": _with_setups, "C": _makespan, "D": _rejection, "E": _flow}[letter](rng, drawn)


def _machine(name, uptime, stop, policy="fixed"):
    return {"id": name, "maintenance": [{"policy": policy, "uptime": uptime, "duration": stop}]}


def _longest(jobs):
    return max(job["duration"] for job in jobs)


def _plain(rng, jobs):
    machine = _machine("M1", _longest(jobs) + rng.randint(0, 10), rng.choice([0, 1, 3, 10]))
    return {"objective": "weighted_completion", "machines": [machine], "jobs": jobs}


def _with_setups(rng, jobs):
    ids = [job["id"] for job in jobs]
    after, before = ({name: rng.randint(0, 4) for name in ids} for _ in range(2))
    alone = max(after[job["id"]] + job["duration"] + before[job["id"]] for job in jobs)
    machine = _machine("M1", alone + rng.randint(0, 14), rng.choice([0, 1, 3, 10]))
    machine["setups"] = {
        "families": ids,
        "matrix": [[0 if a == b else rng.randint(0, 7) for b in ids] for a in ids],
        "after_maintenance": after,
        "before_maintenance": before,
    }
    return {"objective": "weighted_completion", "machines": [machine], "jobs": jobs}


def _makespan(rng, jobs):
    unweighted = [{"id": job["id"], "duration": job["duration"]} for job in jobs]
    return _with_setups(rng, unweighted) | {"objective": "makespan"}


def _rejection(rng, jobs):
    machines = [
        _machine(name, _longest(jobs) + rng.randint(0, 6), rng.randint(1, 3), "flexible")
        for name in ("M1", "M2")
    ]
    total = sum(job["duration"] for job in jobs)
    return {
        "objective": "weighted_completion",
        "horizon": max(_longest(jobs), total * rng.randint(30, 60) // 100),
        "machines": machines,
        "jobs": [job | {"rejection_cost": rng.randint(1, 12)} for job in jobs],
    }


def _flow(rng, jobs):
    uptime, stop = 9 + rng.randint(0, 8), rng.randint(1, 3)
    return {
        "objective": "makespan",
        "shop": "flow",
        "machines": [_machine(name, uptime, stop) for name in ("M1", "M2")],
        "jobs": [{"id": j["id"], "durations": {"M1": j["duration"], "M2": rng.randint(1, 9)}} for j in jobs],
    }
