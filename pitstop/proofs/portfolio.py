"""Which proofs `auto` runs on an instance, and in what order."""

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.method import Settings, Task
from pitstop.proofs import exact, flow, rejection, relaxation, windows


def proofs_for(instance: Instance, incumbent: Incumbent) -> list[Task]:
    """Those that can start at this size, the quick ones first."""
    proofs: list[Task] = [] if incumbent.best else [exact.find_conflict]
    proofs += [each.prove for each in (rejection, flow) if each.fits(instance)]
    if windows.fits(instance):
        proofs.append(windows.prove)
    elif relaxation.fits(instance):
        proofs.append(relaxation.prove)
    return proofs + ([exact.prove] if exact.fits(instance) else [])


def prove(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    for proof in proofs_for(instance, incumbent):
        if not incumbent.should_stop():
            proof(instance, incumbent, settings)
