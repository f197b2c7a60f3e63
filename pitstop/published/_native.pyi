from pitstop.instance import Instance, Ints
from pitstop.published.shapes import OneMachine

def order_cost(instance: Instance, order: Ints, /) -> int:
    """The objective of all jobs in one order; NEVER if they cannot run in it."""

def move_to_best_neighbour(instance: Instance, control: Ints, order: Ints, move: int, ceiling: int, /) -> int:
    """Changes the order to its best neighbour below the ceiling. Returns its cost, or else the ceiling."""

def improve_windows(machine: OneMachine, control: Ints, window_of: Ints, most_steps: int, /) -> int:
    """Zhou's local improvement, on jobs that are numbered in Smith's order. Returns the changes made."""

def tabu_search(
    instance: Instance,
    control: Ints,
    orders: Ints,
    by_value: Ints,
    phase: int,
    iterations: int,
    tenures: tuple[int, int],
    share: float,
    record: tuple[int, int],
    seed: int,
    /,
) -> int:
    """Changes the orders to the best schedule of one phase (`native/tabu.h`). Returns the iterations made."""
