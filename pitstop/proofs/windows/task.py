"""Which problems are window problems, and the task that proves them."""

import numpy as np

from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance, Objective
from pitstop.method import Settings
from pitstop.proofs.windows.completion import prove_completion
from pitstop.proofs.windows.kinds import Kinds, group_jobs
from pitstop.proofs.windows.makespan import prove_makespan
from pitstop.proofs.windows.shop import Shop

MOST_KINDS_WITH_SETUPS = 500


def fits(instance: Instance) -> bool:
    """Whether it is a window problem, of a size at which a proof can start."""
    return _shop_of(instance) is not None


def prove(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
    """Reports bounds and schedules until they meet, or it can do no more. Uses HiGHS, so run it isolated."""
    shop = _shop_of(instance)
    if shop is None:
        return
    if instance.objective is Objective.MAKESPAN:
        prove_makespan(shop, instance, incumbent, settings.seed)
    else:
        prove_completion(shop, instance, incumbent)


def _has_independent_windows(instance: Instance) -> bool:
    """A horizon is let pass: the bounds ignore it, and a schedule that breaks it is not offered."""
    if instance.machine_count != 1 or not instance.job_count:
        return False
    station = instance.machines[0]
    return bool(
        instance.objective is not Objective.WEIGHTED_TARDINESS
        and len(station.fixed) == 1
        and not (station.flexible or len(station.closed) or len(station.pinned))
        and (station.setups is None or station.setups.resets)
        and not (instance.release.any() or instance.rejection_cost.any())
        and instance.deadline.min() == instance.deadline.max()
        and 0 < instance.duration.min() <= instance.duration.max() <= station.fixed[0].uptime
    )


def _shop_of(instance: Instance) -> Shop | None:
    if not _has_independent_windows(instance):
        return None
    rule, setups, duration = instance.machines[0].fixed[0], instance.machines[0].setups, instance.duration[0]
    weight = np.zeros_like(duration) if instance.objective is Objective.MAKESPAN else instance.weight
    # A job of no weight can wait for the others, unless it might shorten a changeover between two.
    waits = (instance.weight == 0) & (setups is None)
    jobs = np.flatnonzero(~waits)
    if not instance.weight.any() or (
        setups is not None and len(group_jobs(duration, weight, setups, jobs)[0]) > MOST_KINDS_WITH_SETUPS
    ):
        return None
    shop = Shop.of(Kinds.of(duration, weight, setups, jobs), rule)
    overflows = max(1, sum(weight.tolist())) * (shop.most_windows + 1) * rule.period >= NEVER
    return shop if shop.extent.affordable and not overflows else None
