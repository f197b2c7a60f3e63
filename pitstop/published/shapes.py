"""The five published problems: how each is recognised, and its data in the form that the papers use."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from pitstop.instance import NEVER, Instance, Ints, Objective, Rule, SetupTimes, Station
from pitstop.method import Method, Parameter, Task


class Shape(NamedTuple):
    description: str
    fits: Callable[[Instance], bool]


class Source(NamedTuple):
    """A paper, and the one of its problems that some methods solve."""

    reference: str
    shape: Shape

    def method(self, name: str, summary: str, run: Task, *parameters: Parameter) -> Method:
        problems = (self.shape.description,)
        return Method(
            name, summary, problems, run, self.shape.fits, parameters=parameters, reference=self.reference
        )


def _has_no_extras(instance: Instance) -> bool:
    """The papers' machines are new at time 0 and have one rule. Nothing is closed, pinned or released."""
    return not instance.release.any() and all(
        len(_rules(station)) == 1
        and _rules(station)[0].used == 0
        and not len(station.closed) + len(station.pinned)
        for station in instance.machines
    )


def _rules(station: Station) -> tuple[Rule, ...]:
    return station.fixed + ((station.flexible,) if station.flexible else ())


def _runs_all_between_fixed_stops(instance: Instance, objective: Objective, machine_count: int) -> bool:
    return bool(
        (instance.objective, instance.machine_count) == (objective, machine_count)
        and _has_no_extras(instance)
        and all(station.fixed for station in instance.machines)
        and instance.duration.all()
        and (instance.deadline == NEVER).all()
        and not instance.rejection_cost.any()
    )


def _has_setups(instance: Instance) -> bool:
    return any(station.setups for station in instance.machines)


def _is_one_machine(instance: Instance, objective: Objective) -> bool:
    if not _runs_all_between_fixed_stops(instance, objective, 1):
        return False
    setups = instance.machines[0].setups
    return setups is None or (setups.resets and np.array_equal(setups.first, setups.after))


def _is_flow_shop(instance: Instance) -> bool:
    return (
        instance.is_flow
        and _runs_all_between_fixed_stops(instance, Objective.MAKESPAN, 2)
        and not _has_setups(instance)
        and instance.machines[0].fixed == instance.machines[1].fixed
    )


def _is_rejection_shop(instance: Instance) -> bool:
    if (instance.objective, instance.machine_count, instance.is_flow) != (
        Objective.WEIGHTED_COMPLETION,
        2,
        False,
    ):
        return False
    first, second = instance.duration
    return bool(
        _has_no_extras(instance)
        and all(station.flexible and not station.setups for station in instance.machines)
        and ((first == second) | (first == 0) | (second == 0)).all()
        and instance.rejection_cost.all()
        and (instance.deadline < NEVER).all()
        and (instance.deadline == instance.deadline[:1]).all()
    )


WEIGHTED_COMPLETION = Shape(
    "one machine, fixed stops, weighted completion",
    lambda instance: _is_one_machine(instance, Objective.WEIGHTED_COMPLETION) and not _has_setups(instance),
)
SETUPS_WEIGHTED_COMPLETION = Shape(
    "one machine, fixed stops that reset any setups, weighted completion",
    lambda instance: _is_one_machine(instance, Objective.WEIGHTED_COMPLETION),
)
SETUPS_MAKESPAN = Shape(
    "one machine, fixed stops that reset any setups, makespan",
    lambda instance: _is_one_machine(instance, Objective.MAKESPAN),
)
REJECTION = Shape(
    "two parallel machines, flexible stops, a horizon, every job optional, weighted completion",
    _is_rejection_shop,
)
FLOW_SHOP = Shape("two-machine flow shop, the same fixed stops on both, makespan", _is_flow_shop)


def smith_order(duration: Ints, weight: Ints) -> Ints:
    """The jobs by falling weight per duration (WSPT); ties stay in the order given."""
    return np.argsort(-weight / duration, kind="stable")


@dataclass(frozen=True, eq=False)
class OneMachine:
    """A machine with fixed stops, and its jobs."""

    duration: Ints
    weight: Ints
    uptime: int
    stop: int
    setups: SetupTimes | None = None

    @classmethod
    def of(cls, instance: Instance, machine: int = 0) -> Self:
        station = instance.machines[machine]
        rule = station.fixed[0]
        return cls(instance.duration[machine], instance.weight, rule.uptime, rule.duration, station.setups)

    @property
    def job_count(self) -> int:
        return len(self.duration)

    @property
    def period(self) -> int:
        return self.uptime + self.stop

    @property
    def after(self) -> Ints:
        return self.setups.after if self.setups else np.zeros_like(self.duration)

    @property
    def before(self) -> Ints:
        return self.setups.before if self.setups else np.zeros_like(self.duration)

    def smith_order(self) -> Ints:
        return smith_order(self.duration, self.weight)

    def setup_table(self) -> Ints:
        """Setups from row to column. Behind the jobs comes one more row and column, for a stop."""
        table = np.zeros((self.job_count + 1,) * 2, np.int64)
        if self.setups:
            table[:-1, :-1], table[-1, :-1], table[:-1, -1] = self.setups.matrix(), self.after, self.before
            np.fill_diagonal(table, 0)
        return table

    def most_windows(self) -> int:
        """Some best schedule uses no more.

        If two windows' jobs fit in one, the later ones can join the earlier. So any two hold more than that.
        """
        if self.setups is None:
            return min(self.job_count, 2 * (int(self.duration.sum()) // self.uptime) + 1)
        longest = int(max(self.setups.table.max(initial=0), self.after.max(initial=0)))
        work, room = (
            int(self.duration.sum()) + self.job_count * longest,
            self.uptime - int(self.before.max(initial=0)),
        )
        return min(self.job_count, 2 * (work // room) + 1) if room > 0 else self.job_count
