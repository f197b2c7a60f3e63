"""Algorithm 20: how the multi-tabu search starts afresh when both machines stop more often than they must."""

import random
from bisect import bisect_right
from itertools import chain

import numpy as np

from pitstop.instance import Ints
from pitstop.published.krim_thesis.greedy_rejection import Orders, TwoMachines
from pitstop.published.packing import Windows, each_in_smith_order, heaviest_first, next_fit
from pitstop.published.shapes import OneMachine, smith_order


def has_spare_blocks(shop: TwoMachines, orders: Orders) -> bool:
    """A block is the jobs between two stops."""
    for rule, order in zip(shop.rules, orders, strict=True):
        blocks = next_fit(
            OneMachine(shop.length, shop.length, rule.uptime, rule.duration), np.array(order, np.int64)
        )
        if len(blocks) <= -(-shop.horizon // rule.period):
            return False
    return True


def rebuilt(shop: TwoMachines, weight: Ints, chance: random.Random) -> Orders:
    """Fills block after block, first on the machine with the shorter uptime."""
    jobs = sorted(chance.sample(range(len(weight)), len(weight)), key=shop.length.tolist().__getitem__)
    orders: Orders = [[], []]
    for machine in sorted(range(2), key=lambda machine: shop.rules[machine].uptime):
        taken = set(orders[1 - machine])
        blocks = _blocks(shop, machine, [job for job in jobs if job not in taken])
        blocks = each_in_smith_order(heaviest_first(blocks, weight), smith_order(shop.length, weight))
        orders[machine] = list(chain.from_iterable(blocks))
    return orders


def _blocks(shop: TwoMachines, machine: int, jobs: list[int]) -> Windows:
    """The shortest jobs make the block with the most jobs, which solves (5.22) without a solver."""
    rule, duration = shop.rules[machine], shop.duration[machine].tolist()
    jobs = sorted(jobs, key=duration.__getitem__)
    blocks: Windows = []
    time = 0
    while jobs and duration[jobs[0]] <= (room := min(rule.uptime, shop.horizon - time)):
        block = []
        while len(jobs) > 1 and duration[jobs[0]] + duration[jobs[1]] <= room:
            block.append(jobs.pop(0))
            room -= duration[block[-1]]
        # The last place goes to the longest job that fits, as a full block is preferred.
        block.append(jobs.pop(bisect_right(jobs, room, key=duration.__getitem__) - 1))
        blocks.append(block)
        time += sum(duration[job] for job in block) + rule.duration
    return blocks
