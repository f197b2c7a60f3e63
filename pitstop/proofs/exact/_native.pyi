import numpy as np
from numpy.typing import NDArray

from pitstop.instance import Instance, Ints

def sweep(
    instance: Instance,
    control: Ints,
    required: int,
    cutoff: tuple[int, int],
    width: int,
    in_turn: bool,
    budget: int,
    pricing: tuple[NDArray[np.float64], int, int],
    /,
) -> tuple[bytes | None, tuple[int, int], bool, bool, int]: ...
