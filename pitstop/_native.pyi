from pitstop.instance import Instance, Ints

def time_plan(instance: Instance, steps: Ints, /) -> bytes | None:
    """A timetable's rows, or None if the plan cannot be kept."""

def earliest_ends(instance: Instance, machine: int, ready: Ints, ends: Ints, /) -> None:
    """Writes the soonest that each job could end on the machine; NEVER if that is beyond reach."""
