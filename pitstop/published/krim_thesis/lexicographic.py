"""Section 5.3.2: a MILP solved twice, for the rejection cost and then for weighted completion."""

from functools import partial

import numpy as np

from pitstop.highs import Model, chosen
from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Floats, Instance, Ints
from pitstop.method import Settings
from pitstop.plan import Plan
from pitstop.published.krim_thesis import CHAPTER_5
from pitstop.published.krim_thesis.greedy_rejection import TwoMachines, greedy_orders
from pitstop.published.milp import Formulation, Size, by_end, milp_method, minimise
from pitstop.published.packing import grouped

FALLBACK_SECONDS = 0.1


def _limits(instance: Instance) -> tuple[int, list[int]]:
    """The time and each machine's blocks that some best schedule keeps within.

    It has no idle time, and any two neighbouring blocks hold more than the uptime, or they could be one.
    """
    shop, count = TwoMachines.of(instance), instance.job_count
    work = int(shop.length[shop.length < NEVER].sum())
    horizon = min(shop.horizon, work + count * max(rule.duration for rule in shop.rules))
    return horizon, [min(count, 2 * (min(work, horizon) // rule.uptime) + 1) for rule in shop.rules]


def formulate(instance: Instance, rejection_cap: int | None) -> Formulation:
    """Without a cap it minimises the rejection cost; with one, weighted completion."""
    shop, count, value = TwoMachines.of(instance), instance.job_count, instance.rejection_cost
    horizon, block_counts = _limits(instance)
    fits = shop.duration < NEVER
    duration, first_step = np.where(fits, shop.duration, 0), rejection_cap is None
    model = Model(offset=int(value.sum()) if first_step else 0)
    end = model.variables(count, cost=0 if first_step else instance.weight, upper=horizon)
    runs = model.variables((2, count), cost=-value if first_step else 0, upper=fits, whole=True)

    model.require("a job has at most one machine", count, upper=1).add(runs.T)
    model.require("an accepted job takes its time", count, lower=0).add(end).add(runs.T, -duration.T)
    model.require("a rejected job ends at 0", count, upper=0).add(end).add(runs.T, -horizon)
    if rejection_cap is not None:
        model.require("no more is rejected", lower=int(value.sum()) - rejection_cap).add(runs, value)
    blocks = []
    for machine in range(2):
        _chain_jobs(model, machine, end, runs[machine], duration[machine], horizon)
        blocks.append(_place_stops(model, shop, machine, end, runs[machine], block_counts[machine], horizon))

    def plan(solution: Floats) -> Plan:
        order = by_end(solution, end)
        accepted = [order[chosen(solution, own)[order]] for own in runs]
        return Plan.from_windows(
            instance, [grouped(accepted[m], solution[blocks[m]].argmax(axis=1)) for m in range(2)]
        )

    return Formulation(model, plan)


def _chain_jobs(model: Model, machine: int, end: Ints, runs: Ints, duration: Ints, horizon: int) -> None:
    """The last row and column stand for the two dummy jobs that open and close the chain."""
    count = len(end)
    is_dummy = np.arange(count + 1) == count
    follows = model.binaries((count + 1, count + 1), where=~np.diag(~is_dummy))
    for name, links in (("next", follows), ("previous", follows.T)):
        linked = model.require(f"a job has one {name} job on {machine}", count + 1, equal=is_dummy)
        linked.add(links).add_at(np.arange(count), runs, -1)
    direct, pairs = follows[:-1, :-1], ~np.eye(count, dtype=bool)
    apart = model.require(
        f"a job waits for the previous on {machine}", pairs.shape, lower=-horizon, where=pairs
    )
    apart.add(end[None]).add(end[:, None], -1).add(direct, -(duration + horizon))
    together = model.require(f"neighbours both run on {machine}", pairs.shape, lower=0, where=np.triu(pairs))
    together.add(runs[None]).add(runs[:, None]).add(direct, -2).add(direct.T, -2)


def _place_stops(
    model: Model, shop: TwoMachines, machine: int, end: Ints, runs: Ints, blocks: int, horizon: int
) -> Ints:
    """Returns the jobs' blocks. A stop closes each block; needless ones may lie past the horizon."""
    rule = shop.rules[machine]
    duration = np.where(shop.duration[machine] < NEVER, shop.duration[machine], 0)
    uptime, latest = min(rule.uptime, horizon), horizon + blocks * rule.duration
    within = model.binaries((len(end), blocks))
    stop = model.variables(blocks, upper=np.where(np.arange(blocks) == 0, uptime, latest))
    spaced = model.require(
        f"stops keep the uptime on {machine}", blocks - 1, lower=rule.duration, upper=rule.duration + uptime
    )
    spaced.add(stop[1:]).add(stop[:-1], -1)
    model.require(f"an accepted job has one block on {machine}", len(end), equal=0).add(within).add(runs, -1)
    model.require(f"a block holds its jobs on {machine}", blocks, upper=uptime).add(within.T, duration)
    ahead = model.require(f"a job ends by its block's stop on {machine}", within.shape, upper=horizon)
    ahead.add(end[:, None]).add(stop[None], -1).add(within, horizon)
    behind = model.require(
        f"and starts behind the one before on {machine}", within[:, 1:].shape, lower=-latest
    )
    behind.add(end[:, None]).add(stop[None, :-1], -1).add(
        within[:, 1:], -(latest + rule.duration + duration[:, None])
    )
    return within


def task(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    first = minimise(
        formulate(instance, None), instance, incumbent, settings, incumbent.raise_rejection_bound
    )
    if first.solved and incumbent.best and not incumbent.should_stop():
        cap = incumbent.best.cost.rejection
        minimise(
            formulate(instance, cap),
            instance,
            incumbent,
            settings,
            partial(incumbent.raise_bound, rejection_cap=cap),
        )


def size(instance: Instance) -> Size:
    horizon, blocks = _limits(instance)
    stops = max(
        count * rule.duration for count, rule in zip(blocks, TwoMachines.of(instance).rules, strict=True)
    )
    return Size(14 * instance.job_count**2 + 8 * instance.job_count * sum(blocks), horizon + stops)


def _greedy_plan(instance: Instance) -> Plan:
    return Plan.from_orders(greedy_orders(instance, Incumbent.lasting(FALLBACK_SECONDS), Settings()))


METHODS = (
    milp_method(
        CHAPTER_5,
        "milp-lexicographic",
        "MILP solved for the least rejection cost, and then for weighted completion at that cost.",
        task,
        size,
        fallback=_greedy_plan,
    ),
)
