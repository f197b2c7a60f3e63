"""Which proofs `auto` runs on an instance, and in what order."""

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.method import Settings, Task
from pitstop.proofs import exact, flow, rejection, relaxation, windows

SHARE_BEFORE_THE_NEXT = 0.6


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
    """For a process of its own. A proof that may never end leaves time for those behind it."""
    proofs = proofs_for(instance, incumbent)
    for proof in proofs:
        if not incumbent.should_stop():
            with incumbent.hurried(1 if proof is proofs[-1] else SHARE_BEFORE_THE_NEXT):
                proof(instance, incumbent, settings)
