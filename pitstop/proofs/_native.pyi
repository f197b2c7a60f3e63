from pitstop.instance import Floats, Ints
from pitstop.proofs.relaxation.network import Network

def run_by_rank(ready: Ints, size: Ints, arrivals: Ints, pieces: Ints, /) -> int:
    """Writes rows of (job, start, end) and returns their number. `native/preemption.h` says more."""

def cheapest_path(
    network: Network,
    figures: tuple[Floats, Floats, Floats],
    market: tuple[Floats, Floats, Floats, Floats],
    scratch: Floats,
    control: Ints,
    /,
) -> float:
    """`figures` are the times, the rooms and the job costs. `native/paths.h` says the rest."""

def cheapest_tree(cost: Floats, successors: Floats, /) -> float:
    """The cheapest tree from node 0. `native/tree.h` says more."""
