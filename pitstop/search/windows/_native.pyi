from pitstop.instance import Instance, Ints
from pitstop.search.windows.rounds import Round

def begin(
    instance: Instance, control: Ints, successors: Ints, window_counts: Ints, seats: Ints, round: Round, /
) -> object:
    """Loads a layout, and returns a handle for the other functions."""

def advance(handle: object, moves: int, /) -> tuple[int, bool]:
    """Makes about that many moves, unless the solve stops. Returns their number, and whether more remain."""

def take_record(handle: object, /) -> bytes | None:
    """Each job's machine, window and position in the round's best packing, if that is new."""

def current(handle: object, /) -> bytes:
    """The same for the packing as it stands, which may overflow."""
