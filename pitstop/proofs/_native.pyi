from pitstop.instance import Ints

def run_by_rank(ready: Ints, size: Ints, arrivals: Ints, pieces: Ints, /) -> int:
    """Writes rows of (job, start, end) and returns their number. `native/preemption.h` says more."""
