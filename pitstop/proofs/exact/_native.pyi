from pitstop.instance import Instance, Ints

def sweep(
    instance: Instance,
    control: Ints,
    required: int,
    cutoff: tuple[int, int],
    width: int,
    in_turn: bool,
    budget: int,
    /,
) -> tuple[bytes | None, tuple[int, int], bool, bool, int]: ...
