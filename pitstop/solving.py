"""The way through the engine: validate, compile, run a method, check, report."""

import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from typing import Any

from pitstop import registry
from pitstop.checker import judge
from pitstop.compile import Compiled, compile_problem
from pitstop.compile.start import plan_from, timetable_from
from pitstop.cores import usable_cores
from pitstop.errors import Fault, InvalidRequestError
from pitstop.incumbent import Incumbent, now_ns
from pitstop.limits import Limits
from pitstop.method import Method, Settings
from pitstop.plan import Plan
from pitstop.proofs.quick import raise_quick_bounds
from pitstop.reading import read_model
from pitstop.reporting import Progress, Reporter, as_figure
from pitstop.schema import CheckReport, GivenSchedule, Notice, Options, Problem, Result, Schedule
from pitstop.timetable import Timetable
from pitstop.validation import validate_problem

SECONDS_BETWEEN_PROGRESS = 0.1
SECONDS_BETWEEN_LOOKS = 0.02
# Writing and checking the schedule comes out of the time limit.
SECONDS_TO_REPORT_A_ROW = 20e-6

Given = Mapping[str, Any]


def solve(
    problem: Problem | Given,
    options: Options | Given | None = None,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    limits: Limits = Limits(),
    began_ns: int | None = None,
) -> Result:
    """Finds a schedule, checks it, and proves how far it can be from the best.

    Args:
        problem: A `Problem`, or the same as plain data.
        options: `Options`, or the same as plain data.
        on_progress: Called on this thread after an improvement, at most ten times a second.
        stop: Set it from any thread to end the search and keep the best so far.
        limits: How large the request may be.
        began_ns: When the time limit began, on `time.CLOCK_MONOTONIC`. Default: now.

    Raises:
        InvalidRequestError: The request cannot be solved as it is written.
        EngineError: The checker refused a method's answer. That is a fault of Pitstop.
    """
    began_ns = now_ns() if began_ns is None else began_ns
    options = read_model(Options, options or {}, "/options")
    run = _prepare(read_model(Problem, problem, "/problem"), options, limits)
    reporting = SECONDS_TO_REPORT_A_ROW * run.compiled.expected_rows
    seconds = max(options.time_limit - reporting, options.time_limit / 2)
    incumbent = Incumbent(began_ns + int(seconds * 1e9), options.gap, began_ns)
    reporter = Reporter(run.compiled, incumbent, run.method.name, run.warnings)
    with ThreadPoolExecutor(1, "pitstop") as pool:
        running = pool.submit(run.perform, incumbent)
        try:
            _attend(running, incumbent, reporter, on_progress, stop)
        except BaseException:
            incumbent.stop("stopped")
            raise
    running.result()
    return reporter.result(incumbent.stop_reason)


def check(
    problem: Problem | Given,
    schedule: Schedule | GivenSchedule | Given | None = None,
    *,
    limits: Limits = Limits(),
) -> CheckReport:
    """Judges a schedule by the rules alone, and recomputes its objective. With none, validates the problem.

    Raises:
        InvalidRequestError: The problem, or the form of the schedule, is wrong.
    """
    problem = read_model(Problem, problem, "/problem")
    warnings = validate_problem(problem, limits)
    compile_problem(problem, limits)
    if schedule is None:
        return CheckReport(valid=True, violations=[], objective=None, rejection_cost=None, warnings=warnings)
    verdict = judge(
        problem,
        schedule if isinstance(schedule, Schedule) else read_model(GivenSchedule, schedule, "/schedule"),
    )
    return CheckReport(
        valid=not verdict.violations,
        violations=verdict.violations,
        objective=None if verdict.objective is None else as_figure(verdict.objective),
        rejection_cost=None if verdict.rejection_cost is None else as_figure(verdict.rejection_cost),
        warnings=warnings,
    )


def validate(problem: Problem, options: Options, limits: Limits) -> list[Notice]:
    """Raises all that `solve` would refuse, and returns the warnings about the request."""
    return _prepare(problem, options, limits).warnings


def fitting_methods(problem: Problem, limits: Limits = Limits()) -> list[str]:
    validate_problem(problem, limits)
    return registry.names_that_fit(compile_problem(problem, limits).instance)


@dataclass(frozen=True)
class _Run:
    compiled: Compiled
    method: Method
    settings: Settings
    start: Timetable | None
    warnings: list[Notice]

    def perform(self, incumbent: Incumbent) -> None:
        instance = self.compiled.instance
        incumbent.offer(self.start)
        if not instance.job_count:
            incumbent.offer(Plan.from_orders([]).timetable(instance))
            return
        raise_quick_bounds(instance, incumbent)
        self.method.run(instance, incumbent, self.settings)
        if incumbent.conflict:
            incumbent.stop("proved")
        incumbent.stop("time_limit" if incumbent.should_stop() else "finished")


def _prepare(problem: Problem, options: Options, limits: Limits) -> _Run:
    warnings = validate_problem(problem, limits)
    _refuse_excess(options, limits)
    compiled = compile_problem(problem, limits)
    method = registry.method_for(options.method, compiled.instance)
    settings = Settings(
        seed=options.seed % 2**63,
        threads=min(options.threads or limits.max_threads, usable_cores()),
        iteration_limit=options.iteration_limit,
        parameters=registry.parameters_for(method, options.parameters),
    )
    start = None
    if given := options.start_from:
        if violations := judge(problem, given).violations:
            message = f"`start_from` breaks a rule, so only its job orders are used. {violations[0].message}"
            warnings.append(Notice(code="stale_start", message=message, pointer="/options/start_from"))
        else:
            start = timetable_from(compiled, given)
        plan = Plan.from_timetable(compiled.instance, start) if start else plan_from(compiled, given)
        settings = replace(settings, start=plan)
    return _Run(compiled, method, settings, start, warnings)


def _refuse_excess(options: Options, limits: Limits) -> None:
    asked = {
        "time_limit": (options.time_limit, limits.max_time_limit),
        "threads": (options.threads, limits.max_threads),
    }
    faults = [
        Fault(f"/options/{name}", f"`{name}` is {value:g}; the limit max_{name} is {most:g}. Ask for less.")
        for name, (value, most) in asked.items()
        if value and value > most
    ]
    if faults:
        raise InvalidRequestError("invalid_option", faults)


def _attend(
    running: Future[None],
    incumbent: Incumbent,
    reporter: Reporter,
    on_progress: Callable[[Progress], None] | None,
    stop: threading.Event | None,
) -> None:
    """Passes the caller's stop in and progress out, until the method returns."""
    told: object = None
    told_at = -SECONDS_BETWEEN_PROGRESS / 2
    while not wait([running], SECONDS_BETWEEN_LOOKS).done:
        if stop and stop.is_set():
            incumbent.stop("stopped")
        if (
            not on_progress
            or incumbent.should_stop()
            or incumbent.seconds() < told_at + SECONDS_BETWEEN_PROGRESS
        ):
            continue
        with incumbent.lock:
            standing, version = incumbent.standing(), incumbent.improvements
        if standing != told:
            objective = reporter.objective(standing.best.cost.objective if standing.best else None)
            bound = reporter.objective(standing.bound.objective)
            on_progress(Progress(incumbent.seconds(), objective, bound, standing.gap, version, reporter))
            told, told_at = standing, incumbent.seconds()
