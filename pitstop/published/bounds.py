"""The papers' lower bounds, on a problem as a request gives it."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from pitstop.compile import Compiled, compile_problem
from pitstop.errors import Fault, InvalidRequestError
from pitstop.limits import Limits
from pitstop.published.krim_gvns import splitting
from pitstop.published.krim_thesis import bounds as thesis
from pitstop.published.krimi_flow.bounds import busiest_machine
from pitstop.published.shapes import FLOW_SHOP, WEIGHTED_COMPLETION, OneMachine
from pitstop.published.zhou import bounds as zhou
from pitstop.reading import read_model
from pitstop.reporting import as_figure
from pitstop.schema import Problem
from pitstop.validation import validate_problem


def published_bounds(
    problem: Problem | Mapping[str, Any], *, limits: Limits = Limits()
) -> dict[str, int | float]:
    """The papers' lower bounds on the objective, by name, corrected where they were not valid.

    For weighted completion on one machine: `krim-lb1` to `krim-lb4`, `split-1` to `split-3`, `zhou-lb5` and
    `zhou-newlb`. `krim-lb3` is left out if its table would be too large. For the flow shop: `flow-lb`. A
    problem without jobs has none.

    Raises:
        InvalidRequestError: The problem is wrong, or is neither of those two.
    """
    problem = read_model(Problem, problem, "/problem")
    validate_problem(problem, limits)
    compiled = compile_problem(problem, limits)
    instance = compiled.instance
    if not instance.job_count:
        return {}
    if WEIGHTED_COMPLETION.fits(instance):
        bounds = _on_one_machine(compiled)
    elif FLOW_SHOP.fits(instance):
        bounds = {"flow-lb": busiest_machine(instance)}
    else:
        message = f"The bounds are for {WEIGHTED_COMPLETION.description}; or {FLOW_SHOP.description}."
        raise InvalidRequestError("method_does_not_fit", [Fault("/problem", message)])
    return {
        name: as_figure(ticks * compiled.objective(1)) for name, ticks in bounds.items() if ticks is not None
    }


def _on_one_machine(compiled: Compiled) -> dict[str, int | Fraction | None]:
    machine = OneMachine.of(compiled.instance)
    # Ticks may be several of the caller's units, and the third split depends on the unit.
    time_tick = Fraction(compiled.time_tick, compiled.clock.grains_per_unit)
    weight_tick = compiled.objective(1) / time_tick
    return {
        "krim-lb1": thesis.without_stops(machine),
        "krim-lb2": thesis.equal_durations(machine),
        "krim-lb3": thesis.one_stop(machine),
        "krim-lb4": thesis.one_job_per_window(machine, thesis.fewest_windows(machine)),
        "split-1": splitting.first_split(machine),
        "split-2": splitting.second_split(machine),
        "split-3": splitting.third_split(machine, time_tick.numerator, weight_tick.numerator),
        "zhou-lb5": zhou.lb5(machine),
        "zhou-newlb": zhou.new_lb(machine),
    }
