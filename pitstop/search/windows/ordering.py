"""Orders the packed windows of a flow shop's machines, so that jobs wait little between them.

Without any unpacking, full windows can change places, and so can jobs that take as long.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from pitstop.instance import Floats, Instance, Ints
from pitstop.search.windows.layout import Layout

SWEEPS = 5


class _Machine:
    """Arrays are by job."""

    def __init__(self, shop: Instance, machine: int, windows: Ints) -> None:
        self.duration, self.rule = shop.duration[machine], shop.machines[machine].fixed[0]
        self.windows = windows
        self.wishes = np.zeros(len(windows))

    def times(self) -> Floats:
        """When each job's window starts, with a hint of its place in the window."""
        hint = np.argsort(np.argsort(self.wishes)) / len(self.wishes)
        times: Floats = (self.windows + hint) * self.rule.period - self.rule.used
        return times

    def follow(self, wishes: Floats, blend: float) -> None:
        """Jobs with lower wishes get earlier places. `blend` weighs a window's latest against its first."""
        self.wishes = wishes
        self._exchange_equals()
        count = int(self.windows.max()) + 1
        least, most = np.full(count, wishes.max()), np.full(count, wishes.min())
        np.minimum.at(least, self.windows, wishes)
        np.maximum.at(most, self.windows, wishes)
        keys = least + blend * (most - least)
        # The last window is not full, and a first one that is partly used is too short for other jobs.
        keys[-1] = np.inf
        if self.rule.used:
            keys[0] = -np.inf
        self.windows = np.argsort(np.argsort(keys, kind="stable"))[self.windows]
        self._exchange_equals()

    def _exchange_equals(self) -> None:
        places = self.windows[np.lexsort((self.windows, self.duration))]
        self.windows[np.lexsort((self.wishes, self.duration))] = places


def flowing_layouts(shop: Instance, packed: Layout, blend: float) -> Iterator[Layout]:
    """Each machine follows the one before, and then the one behind, again and again.

    With a `blend` of 1 a window waits for the last of its jobs to arrive; with 0.5, for their midpoint.
    """
    visits = packed.instance
    windows = np.empty(visits.job_count, np.int64)
    windows[packed.seats[:, 2]] = packed.seats[:, 1]
    machines = [_Machine(shop, m, own) for m, own in enumerate(windows.reshape(shop.duration.shape))]
    # As in Johnson's rule, jobs that feed the later machines more than they take come first.
    machines[0].follow(np.log(shop.duration[0] / shop.duration[-1]), 0.5)
    for _ in range(SWEEPS):
        for ahead, machine in pairwise(machines):
            machine.follow(ahead.times(), blend)
        yield _layout(visits, machines)
        for behind, machine in pairwise(reversed(machines)):
            machine.follow(behind.times(), 1 - blend)


def _layout(visits: Instance, machines: list[_Machine]) -> Layout:
    numbers = np.repeat(np.arange(len(machines)), len(machines[0].windows))
    windows = np.concatenate([machine.windows for machine in machines])
    order = np.lexsort((np.concatenate([machine.times() for machine in machines]), numbers))
    return Layout(visits, np.column_stack([numbers[order], windows[order], order]))
