"""A drawn problem as the models read it. Jobs are numbered from 0, and all times are whole."""

from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]
Window = list[int]  # the jobs between two stops, in order

# Stands for maintenance where a job's number is expected. It indexes the last row and column of the setups.
STOP = -1


@dataclass(frozen=True)
class Machine:
    id: str
    uptime: int
    stop: int
    durations: list[int]
    setups: list[list[int]] | None

    @property
    def cycle(self) -> int:
        return self.uptime + self.stop

    def setup(self, before: int, after: int) -> int:
        return self.setups[before][after] if self.setups else 0

    def ends(self, window: Window) -> list[int]:
        """When each job ends, counted from the window's start."""
        ends = [0]
        for before, job in zip([STOP, *window], window, strict=False):
            ends.append(ends[-1] + self.setup(before, job) + self.durations[job])
        return ends[1:]


@dataclass(frozen=True)
class Shop:
    machines: list[Machine]
    ids: list[str]
    weights: list[int]
    rejection_costs: list[int]
    horizon: int
    is_makespan: bool

    @property
    def jobs(self) -> range:
        return range(len(self.ids))


def read_shop(problem: Json) -> Shop:
    jobs = problem["jobs"]
    return Shop(
        machines=[_machine(machine, jobs) for machine in problem["machines"]],
        ids=[job["id"] for job in jobs],
        weights=[job.get("weight", 1) for job in jobs],
        rejection_costs=[job.get("rejection_cost", 0) for job in jobs],
        horizon=problem.get("horizon", 0),
        is_makespan=problem["objective"] == "makespan",
    )


def _machine(machine: Json, jobs: list[Json]) -> Machine:
    (rule,) = machine["maintenance"]
    durations = [job.get("duration") or job["durations"][machine["id"]] for job in jobs]
    setups = _setups(machine["setups"]) if "setups" in machine else None
    return Machine(machine["id"], rule["uptime"], rule["duration"], durations, setups)


def _setups(given: Json) -> list[list[int]]:
    """In a drawn problem each job is a family, and the families are in the order of the jobs."""
    families = given["families"]
    rows = zip(families, given["matrix"], strict=True)
    after_stop = [given["after_maintenance"][family] for family in families]
    return [*([*row, given["before_maintenance"][family]] for family, row in rows), [*after_stop, 0]]
