"""Which proofs `auto` runs on an instance, and in what order."""

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.method import Settings, Task
from pitstop.proofs import exact, rejection


def proofs_for(instance: Instance, incumbent: Incumbent) -> list[Task]:
    """Those that can start at this size, the quick ones first."""
    proofs: list[Task] = [] if incumbent.best else [exact.find_conflict]
    return proofs + [each.prove for each in (rejection, exact) if each.fits(instance)]


def prove(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    for proof in proofs_for(instance, incumbent):
        if not incumbent.should_stop():
            proof(instance, incumbent, settings)
