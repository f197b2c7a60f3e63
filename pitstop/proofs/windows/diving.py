"""Finds packings by fixing the windows that the master favours, and pricing anew for the jobs left."""

import math
from typing import NamedTuple

import numpy as np

from pitstop.instance import Floats
from pitstop.proofs.windows.columns import Columns
from pitstop.proofs.windows.cover import Answer, Verdict, cover
from pitstop.proofs.windows.master import Master
from pitstop.proofs.windows.packer import Packer, allowance, is_refuted
from pitstop.proofs.windows.slots import Need

CHOICES = 3
COVER_COLUMNS, COVER_STEPS = 5000, 300_000


class Pace(NamedTuple):
    fixed_share: float  # of the windows left, how many a step may fix beyond its first
    rounds: int | None  # of pricing, after each step
    covered: float  # with no more windows left than this, it tries to settle the rest outright


CAREFUL = Pace(0, None, math.inf)
# Three times as fast, and enough where a fifth of a window is to spare.
HASTY = Pace(0.2, 2, 14)


class Node(NamedTuple):
    need: Need
    fixed: tuple[int, ...]  # columns of the master
    shunned: frozenset[int]  # those that an earlier branch has tried
    detours: int  # how many more times a later choice than the first may be taken
    prices: Floats


def dive(
    packer: Packer, master: Master, prices: Floats, nodes: int, pace: Pace, random: np.random.Generator
) -> Columns | None:
    """A limited discrepancy search (Sadykov et al., 2019). It proves nothing if it fails."""
    root, detours = master.need, 0
    stack: list[Node] = []
    for _ in range(nodes):
        if not stack:
            detours += 1
            stack.append(Node(root, (), frozenset(), detours, prices))
        node = stack.pop()
        master.restrict(node.need)
        quote = packer.settle(master, node.prices, allowance(node.need), pace.rounds)
        if packer.incumbent.should_stop():
            break
        if is_refuted(node.need, quote):
            continue
        verdict, rest = Answer(Verdict.UNDECIDED)
        if allowance(node.need) <= pace.covered:
            verdict, rest = cover(packer.pricer, node.need, quote, COVER_COLUMNS, COVER_STEPS)
        if verdict is Verdict.FOUND:
            return Columns.joined([master.columns.take(np.array(node.fixed, np.int64)), rest])
        if verdict is Verdict.UNDECIDED:
            stack += reversed(_children(node._replace(prices=quote.prices), master, pace, random))
    return None


def _children(node: Node, master: Master, pace: Pace, random: np.random.Generator) -> list[Node]:
    """The first takes the boldest step, and each later one a single window that those before it shun."""
    shares = master.shares()
    shares[list(node.shunned)] = 0
    used = np.flatnonzero(shares > 1e-6)
    favoured = used[np.argsort(-shares[used] * random.uniform(1, 1.2, len(used)))].tolist()
    whole = np.repeat(used, (shares[used] + 1e-6).astype(np.int64)).tolist()
    bold = favoured[: 1 + int(pace.fixed_share * allowance(node.need))]
    boldest = max(whole[: (len(whole) + 1) // 2], bold, key=len)
    children = []
    for rank, column in enumerate(favoured[: min(CHOICES, node.detours + 1)]):
        child = node._replace(shunned=node.shunned.union(favoured[:rank]), detours=node.detours - rank)
        for fixed in [column] if rank else boldest:
            need = child.need.less(int(master.columns.slot[fixed]), master.columns.window(fixed))
            if min(allowance(need), int(need.counts.min()), int(need.demand.min())) >= 0:
                child = child._replace(need=need, fixed=(*child.fixed, fixed))
        if child.fixed != node.fixed:
            children.append(child)
    return children
