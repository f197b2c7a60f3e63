"""Proposition 3.3: a bound on the makespan. There is at least one job."""

from pitstop.instance import Instance
from pitstop.published.shapes import OneMachine


def busiest_machine(instance: Instance) -> int:
    """One machine's work and the shortest job on the other cannot overlap, and so outlast that many stops.

    It holds for any two orders, as the machines stop together.
    """
    machine = OneMachine.of(instance)
    loads, shortest = instance.duration.sum(axis=1), instance.duration.min(axis=1)
    return int((loads + machine.stop * (loads // machine.uptime) + shortest[::-1]).max())
