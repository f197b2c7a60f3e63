"""Makespan: closes in on it by asking whether all jobs can end by a given time."""

from itertools import count

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import Instance
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.cover import Answer, Verdict, cover
from pitstop.proofs.windows.diving import CAREFUL, HASTY, dive
from pitstop.proofs.windows.feed import Feed
from pitstop.proofs.windows.packer import BETWEEN, FIRST, LAST, Packer, is_refuted
from pitstop.proofs.windows.packing import MOST_DURATIONS, packing_bound
from pitstop.proofs.windows.pricing import MOST_COLUMNS
from pitstop.proofs.windows.shop import Shop

# At an effort of 1.
COVER_COLUMNS, COVER_STEPS, DIVE_NODES = 50_000, 20_000_000, 40
# The shares of a window that the first dives leave to spare.
SPARE_WINDOWS = (0.25, 0.6)


def prove_makespan(shop: Shop, instance: Instance, incumbent: Incumbent, seed: int) -> None:
    packer, random = Packer(shop, incumbent), np.random.default_rng(seed)
    if not shop.kinds.has_setups and len(shop.kinds) > MOST_DURATIONS:
        incumbent.raise_bound(packing_bound(instance.duration[0], shop.rule, incumbent))
    bound, reached = incumbent.lower_bound, packer.ceiling
    for higher in packer.rising_bounds(bound, incumbent.best):
        bound = higher
        incumbent.raise_bound(bound)

    def upper() -> int:
        best = incumbent.best
        return min(reached, best.cost.objective) if best else reached

    # Search is often a whole window short of what a dive finds at once, if it need not meet the bound.
    for spare in SPARE_WINDOWS:
        target = packer.roomy_makespan(bound, spare)
        if target < upper() and (found := _plunge(packer, target, random)):
            shop.offer(instance, incumbent, _in_order(found))
            reached = target

    for effort in count():
        if bound >= upper() or incumbent.should_stop():
            return
        # All below `untried` is refuted, or too hard at this effort.
        untried, target, stride = bound, bound, 1
        while untried < upper() and not incumbent.should_stop():
            verdict, windows = _attempt(packer, target, 2 ** min(effort, 20), random)
            if verdict is Verdict.FOUND:
                shop.offer(instance, incumbent, _in_order(windows))
                reached = target
            elif verdict is Verdict.IMPOSSIBLE:
                untried = bound = packer.next_possible(target + 1)
                incumbent.raise_bound(min(bound, packer.ceiling))
            else:
                untried = packer.next_possible(target + 1)
            target = min(untried + stride - 1, (untried + upper() - 1) // 2)
            stride *= 2


def _plunge(packer: Packer, makespan: int, random: np.random.Generator) -> Columns | None:
    master, quote = packer.solve(makespan)
    return dive(packer, master, quote.prices, DIVE_NODES // 2, HASTY, random)


def _attempt(packer: Packer, makespan: int, effort: int, random: np.random.Generator) -> Answer:
    master, quote = packer.solve(makespan, Feed(packer.shop, packer.incumbent).unpriced())
    if is_refuted(master.need, quote):
        return Answer(Verdict.IMPOSSIBLE)
    answer = cover(
        packer.pricer, master.need, quote, min(MOST_COLUMNS, COVER_COLUMNS * effort), COVER_STEPS * effort
    )
    if answer.verdict is not Verdict.UNDECIDED:
        return answer
    windows = dive(packer, master, quote.prices, DIVE_NODES * effort, CAREFUL, random)
    return answer if windows is None else Answer(Verdict.FOUND, windows)


def _in_order(windows: Columns) -> list[list[int]]:
    """The first window may be empty: it then stays so."""
    places = (np.flatnonzero(windows.slot == slot).tolist() for slot in (FIRST, BETWEEN, LAST))
    return [windows.window(column).tolist() for place in places for column in place]
