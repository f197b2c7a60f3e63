"""Holds a problem to the limits on counts."""

from pitstop.limits import Limits
from pitstop.refusals import too_large
from pitstop.schema import Problem, Setups
from pitstop.validation.review import Place


def check_size(problem: Problem, limits: Limits) -> None:
    if len(problem.jobs) > limits.max_jobs:
        raise too_large("/problem/jobs", f"There are {len(problem.jobs):,} jobs", "max_jobs", limits)
    if len(problem.machines) > limits.max_machines:
        excess = f"There are {len(problem.machines):,} machines"
        raise too_large("/problem/machines", excess, "max_machines", limits)
    for index, machine in enumerate(problem.machines):
        place = Place(("machines", index), machine.id)
        if len(machine.maintenance) > limits.max_rules:
            excess = place.says(f"There are {len(machine.maintenance):,} maintenance rules")
            raise too_large(place.at("maintenance").pointer, excess, "max_rules", limits)
        if machine.setups and (count := len(changeover_families(machine.setups))) > limits.max_families:
            excess = place.says(f"The changeovers name {count:,} families")
            raise too_large(place.at("setups").pointer, excess, "max_families", limits)


def changeover_families(setups: Setups) -> set[str]:
    rows = setups.changeovers or []
    return {*(setups.families or []), *(row.from_family for row in rows), *(row.to_family for row in rows)}
