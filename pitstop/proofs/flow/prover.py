"""Which flow shop bounds to run. They use HiGHS, so the task must run isolated."""

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance, Objective, Rule
from pitstop.method import Settings
from pitstop.proofs.flow import line
from pitstop.proofs.quick import raise_quick_bounds
from pitstop.proofs.routes import Routes
from pitstop.proofs.windows.packing import packing_bound


def fits(instance: Instance) -> bool:
    has_stops = any(station.fixed for station in instance.machines)
    must_run = bool((instance.rejection_cost == 0).any())
    return instance.is_flow and instance.objective is Objective.MAKESPAN and has_stops and must_run


def prove(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    if not incumbent.lower_bound:
        raise_quick_bounds(instance, incumbent)
    routes = Routes.of(instance)
    for machine in (-instance.duration.sum(axis=1)).argsort().tolist():
        for rule in instance.machines[machine].fixed:
            _pack_alone(instance, routes, machine, rule, incumbent)
    if line.fits(instance):
        line.prove(instance, incumbent, settings.seed)


def _pack_alone(instance: Instance, routes: Routes, machine: int, rule: Rule, incumbent: Incumbent) -> None:
    """The machine's jobs fill its windows from the first arrival on, and the least tail follows."""
    jobs = (instance.duration[machine] > 0) & (instance.rejection_cost == 0)
    if not jobs.any() or incumbent.should_stop():
        return
    head, tail = int(routes.arrival[machine, jobs].min()), int(routes.tail[machine, jobs].min())
    phase = (head + rule.used) % rule.period
    rest = rule._replace(used=min(phase, rule.uptime))
    start = head - (phase - rest.used)
    incumbent.raise_bound(start + packing_bound(instance.duration[machine, jobs], rest, incumbent) + tail)
