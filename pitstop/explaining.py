"""Says why a result has no schedule."""

from collections.abc import Sequence

import numpy as np

from pitstop.compile import Compiled
from pitstop.incumbent import Conflict
from pitstop.instance import NEVER, Instance

MOST_NAMED = 12


def explain(compiled: Compiled, conflict: Conflict | None, unplaced: Sequence[int]) -> str:
    jobs = list(conflict.jobs if conflict else unplaced)
    machines = np.flatnonzero(compiled.instance.duration[:, jobs].any(axis=1)).tolist()
    who = _named("job", [compiled.problem.jobs[job].id for job in jobs])
    where = _named("machine", [compiled.problem.machines[machine].id for machine in machines])
    if conflict:
        verb = {1: "cannot run", 2: "cannot both run"}.get(len(jobs), "cannot all run")
        causes = _joined(_constraints(compiled.instance, jobs, machines) or ["rules"])
        advice = "Loosen these, or let a job be rejected."
        return f"No schedule exists: {who} {verb} on {where} within the {causes}. {advice}"
    culprits = f": {who} could not be placed in time on {where}" if jobs else ""
    return f"No schedule was found, and none is proved impossible{culprits}."


def _constraints(instance: Instance, jobs: list[int], machines: list[int]) -> list[str]:
    stations = [instance.machines[machine] for machine in machines]
    applies = {
        "deadlines": bool((instance.deadline[jobs] < NEVER).any()),
        "pins": any(len(station.pinned) for station in stations),
        "maintenance": any(station.fixed or station.flexible for station in stations),
        "closed time": any(len(station.closed) for station in stations),
        "setups": any(station.setups for station in stations),
    }
    return [name for name in applies if applies[name]]


def _named(noun: str, ids: Sequence[str]) -> str:
    parts = [repr(name) for name in ids[:MOST_NAMED]]
    parts += [f"{len(ids) - MOST_NAMED} more"] if len(ids) > MOST_NAMED else []
    return f"{noun}{'s' * (len(ids) > 1)} {_joined(parts)}" if ids else f"the {noun}s"


def _joined(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
