"""What the papers' MILPs share: a child process, a size limit, and reports to the incumbent."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pitstop.highs import HighsOptions, MilpOutcome, Model, bound_in_ticks, solve_milp
from pitstop.incumbent import Incumbent
from pitstop.instance import Floats, Instance, Ints
from pitstop.isolation import run_isolated
from pitstop.method import Method, Parameter, Settings, Task
from pitstop.plan import Plan
from pitstop.published.orders import plan_of
from pitstop.published.shapes import Source, smith_order

# HiGHS takes up to 500 bytes for each, and that must fit the child's memory.
MOST_COEFFICIENTS = 1_500_000
# HiGHS works to about seven digits. With longer times it cannot tell one tick from the next.
MOST_TICKS = 10**9
# It takes a millionth for nothing. Times a larger factor that is over a tick, and it may prune the optimum.
MOST_FACTOR_IN_PROOF = 10**6


class Formulation(NamedTuple):
    model: Model
    # Plans are timed anew, so the solver's tolerances never reach a schedule.
    plan: Callable[[Floats], Plan]
    options: HighsOptions | None = None

    @property
    def can_prove(self) -> bool:
        return self.model.largest_factor() <= MOST_FACTOR_IN_PROOF


class Size(NamedTuple):
    """Known without building the model."""

    coefficients: int
    ticks: int  # the longest time in it


def in_smith_order(instance: Instance) -> Plan:
    return plan_of(instance, smith_order(instance.duration[0], instance.weight))


def milp_method(
    source: Source,
    name: str,
    summary: str,
    task: Task,
    size: Callable[[Instance], Size],
    *parameters: Parameter,
    fallback: Callable[[Instance], Plan] = in_smith_order,
) -> Method:
    """`task` is a module-level function, as a child process imports it."""

    def run(instance: Instance, incumbent: Incumbent, settings: Settings) -> None:
        run_isolated(task, instance, incumbent, settings)
        if incumbent.best is None and incumbent.offer(fallback(instance).timetable(instance)):
            incumbent.warn(
                "fallback_schedule", f"{name} found no schedule in time, so this one follows a simple rule."
            )

    def too_large(instance: Instance) -> str | None:
        coefficients, ticks = size(instance) if instance.job_count else (0, 0)
        if coefficients > MOST_COEFFICIENTS:
            return f"Its model needs about {coefficients:,} coefficients; the limit is {MOST_COEFFICIENTS:,}."
        if ticks > MOST_TICKS:
            return f"Its model spans {ticks:,} of the smallest time step; the limit is {MOST_TICKS:,}."
        return None

    return replace(source.method(name, summary, run, *parameters), too_large=too_large)


def minimise(
    formulation: Formulation,
    instance: Instance,
    incumbent: Incumbent,
    settings: Settings,
    on_bound: Callable[[int], None] | None = None,
) -> MilpOutcome:
    """Solves a model, and reports its schedules and finite bounds. An iteration is a node of the search."""
    can_prove = formulation.can_prove

    def offer(solution: Floats) -> None:
        # Within HiGHS's tolerances, very short jobs can form a circle outside every window. Such a plan
        # lacks them, and so has no timetable.
        incumbent.offer(formulation.plan(solution).timetable(instance))

    def pass_on(bound: float) -> None:
        if can_prove and math.isfinite(bound):
            (on_bound or incumbent.raise_bound)(bound_in_ticks(bound))

    outcome = solve_milp(
        formulation.model,
        incumbent,
        on_solution=offer,
        on_bound=pass_on,
        node_limit=settings.iteration_limit,
        seed=settings.seed,
        options=formulation.options,
    )
    if settings.iteration_limit and not outcome.solved and not incumbent.should_stop():
        incumbent.stop("iteration_limit")
    return outcome


def minimise_or_refute(
    formulation: Formulation, instance: Instance, incumbent: Incumbent, settings: Settings
) -> None:
    """For setups, which may leave a job no window even though it fits between two others."""
    if minimise(formulation, instance, incumbent, settings).bound == math.inf and formulation.can_prove:
        report_infeasible(instance, incumbent)


def report_infeasible(instance: Instance, incumbent: Incumbent) -> None:
    incumbent.prove_infeasible(range(instance.job_count))
    incumbent.stop("proved")


def by_end(solution: Floats, end: Ints) -> Ints:
    """The jobs in the order in which they end."""
    return np.argsort(solution[end], kind="stable")


def keep_apart(
    model: Model, end: Ints, duration: Ints, horizon: int, *, whole: bool = True, name: str = ""
) -> None:
    """Of any two jobs, one ends before the other starts. No job ends after `horizon`."""
    one, other = np.triu_indices(len(end), 1)
    ahead = model.variables(len(one), upper=1, whole=whole)
    first = model.require(f"the first job is ahead{name}", len(one), lower=duration[other] - horizon)
    first.add(end[other]).add(end[one], -1).add(ahead, -horizon)
    second = model.require(f"or the second is{name}", len(one), lower=duration[one])
    second.add(end[one]).add(end[other], -1).add(ahead, horizon)
