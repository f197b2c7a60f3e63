"""Seeded window problems, and their optimum by a recursion over job sets that shares nothing with the proofs.

It reaches more jobs and finer decimals than the exhaustive search, against which it is itself tested.
"""

import random
from fractions import Fraction
from math import inf


def window_problem(seed, jobs=None, *, objective=None, setups=None, decimals=None):
    """With ties, zero weights, stops of length 0 and no triangle inequality. A few have no schedule."""
    rng = random.Random(f"windows/{seed}")
    jobs = jobs or rng.randint(1, 8)
    decimals = rng.random() < 0.3 if decimals is None else decimals
    longest, heaviest = rng.choice([2, 5, 9, 30]), rng.choice([1, 3, 20])

    def time(least, most):
        return rng.randint(1000 * least, 1000 * most) / 1000 if decimals else rng.randint(least, most)

    families = [f"F{i}" for i in range(rng.choice([1, 2, 3, 8]))]
    lightest = rng.choice([0, 1, 1])
    drawn = [
        {"duration": time(rng.choice([1, longest // 2]), longest), "weight": rng.randint(lightest, heaviest)}
        | {"family": rng.choice(families)}
        for _ in range(jobs)
    ]
    drawn = [rng.choice(drawn) if rng.random() < 0.2 else job for job in drawn]
    machine, uptime = {"id": "M"}, time(longest, rng.choice([1, 2, 3, 6]) * longest)
    if rng.random() < 0.6 if setups is None else setups:
        most = rng.choice([1, longest // 2, longest])

        def setup():
            return time(*rng.choice([(0, 0), (0, most), (0, most), (most, 2 * most)]))

        machine["setups"] = {
            "families": families,
            "matrix": [[setup() if a != b or rng.random() < 0.3 else 0 for b in families] for a in families],
            "after_maintenance": {family: setup() for family in families},
            "before_maintenance": {family: setup() for family in families},
        }
        machine |= {"initial_family": rng.choice(families)} if rng.random() < 0.4 else {}
        uptime = round(uptime + rng.choice([1, 2, 4]) * most, 3)
    used = rng.choice([0, 0, uptime, time(0, int(uptime)), time(0, int(uptime))])
    stop = rng.choice([0, 1, time(1, 2 * longest)])
    machine["maintenance"] = [{"policy": "fixed", "uptime": uptime, "duration": stop, "used": used}]
    return {
        "objective": objective or rng.choice(["weighted_completion", "makespan"]),
        "machines": [machine],
        "jobs": [job | {"id": f"J{i}"} for i, job in enumerate(drawn)],
    }


def least_cost(problem):
    """In the caller's units; None if there is no schedule."""
    machine, jobs = problem["machines"][0], problem["jobs"]
    uptime, stop, used = (
        _fine(machine["maintenance"][0].get(key, 0)) for key in ("uptime", "duration", "used")
    )
    setup, sums = _setup_times(machine), problem["objective"] == "weighted_completion"
    # By the jobs run, the last one's family and when its window closes: the (end, cost) pairs.
    states, best = {(0, None, uptime - used): [(0, 0)]}, inf
    for placed in range(1, len(jobs) + 1):
        reached = {}
        for (done, last, closes), pairs in states.items():
            for time, cost in _undominated(pairs):
                for i, job in enumerate(jobs):
                    if done >> i & 1:
                        continue
                    family, length = job.get("family", job["id"]), _fine(job["duration"])
                    ways = [(time + setup(last if done else machine.get("initial_family"), family), closes)]
                    if not done or time + setup(last, None) <= closes:
                        ways.append((closes + stop + setup(None, family), closes + stop + uptime))
                    for start, limit in ways:
                        end = start + length
                        total = cost + _fine(job.get("weight", 1)) * end if sums else 1000 * end
                        if placed == len(jobs) and end + setup(family, None) <= limit:
                            best = min(best, total)
                        if end <= limit:
                            reached.setdefault((done | 1 << i, family, limit), []).append((end, total))
        states = reached
    return None if best == inf else Fraction(best, 10**6)


def _undominated(pairs):
    least = inf
    for end, cost in sorted(pairs):
        if cost < least:
            yield end, cost
            least = cost


def _setup_times(machine):
    setups = machine.get("setups")

    def setup(earlier, later):
        if not setups:
            return 0
        if earlier is None or later is None:
            return _fine(
                setups["after_maintenance"][later] if later else setups["before_maintenance"][earlier]
            )
        return _fine(setups["matrix"][setups["families"].index(earlier)][setups["families"].index(later)])

    return setup


def _fine(number):
    return round(number * 1000)
