from pitstop.instance import Floats, Ints
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.kinds import Kinds

# The pricer, slots, demand, prices and control.
_Round = tuple[object, Ints, Ints, Floats, Ints]

def new_pricer(kinds: Kinds, grid: int, cells: int, places: int, depth: int, /) -> object: ...
def relax(round: _Round, floors: Floats, usage: Floats, /) -> bool: ...
def find_windows(
    round: _Round,
    limits: Floats,
    slacks: Floats,
    tolerance: float,
    openers: int,
    steps: int,
    target: Columns,
    /,
) -> tuple[int, bool]: ...
def sweep(
    pool: Columns,
    excess: Floats,
    demand: Ints,
    ahead: Ints,
    budget: float,
    width: int,
    chosen: Ints,
    control: Ints,
    /,
) -> tuple[float, int, int]: ...
def cover(
    matrix: tuple[Ints, Ints, Ints],
    supply: Ints,
    exact_rows: int,
    excess: Floats,
    budget: float,
    steps: int,
    uses: Ints,
    control: Ints,
    /,
) -> int: ...
