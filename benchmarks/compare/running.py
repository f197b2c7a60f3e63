"""Runs one solver on one instance. Every schedule that comes back goes through the checker."""

import json
import subprocess
import sys
import time
from dataclasses import asdict
from pathlib import Path

import pitstop
from benchmarks.compare.standings import Cost, Run
from benchmarks.peers.finds import Budget
from benchmarks.peers.shop import Json
from pitstop.reporting import Progress
from pitstop.schema import Result, Schedule

ROOT = Path(__file__).parents[2]


def checked_cost(problem: Json, schedule: Json | Schedule) -> Cost:
    report = pitstop.check(problem, schedule)
    if not report.valid:
        raise ValueError(f"The checker refuses a schedule: {report.violations[0].message}")
    return _whole(report.rejection_cost, report.objective)


def run_peer(problem: Json, peer: str, model: str, budget: Budget) -> Run:
    asked, began = (
        json.dumps({"model": model, "problem": problem, "budget": asdict(budget)}),
        time.monotonic(),
    )
    answer = subprocess.check_output(
        [sys.executable, "-m", "benchmarks.peers"], input=asked.encode(), cwd=ROOT
    )
    seconds = time.monotonic() - began
    finds = [(at, checked_cost(problem, schedule)) for at, schedule in json.loads(answer)]
    return Run(solver=peer, limit=budget.seconds, seconds=seconds, finds=finds)


def run_method(problem: Json, method: str, budget: Budget) -> Run:
    # A trace has no rejection cost, without which its objectives cannot be compared.
    rejects = any("rejection_cost" in job for job in problem["jobs"])
    by_version: dict[int, tuple[float, Cost]] = {}

    def note(progress: Progress) -> None:
        if progress.objective is not None and progress.schedule_version not in by_version:
            result = progress.result()
            cost = _whole(result.rejection_cost, result.objective)
            by_version[progress.schedule_version] = result.seconds, cost

    options = {"method": method, "time_limit": budget.seconds, "threads": budget.cores}
    try:
        result = pitstop.solve(problem, options, on_progress=note if rejects else None)
    except pitstop.InvalidRequestError as error:
        if error.code != "model_too_large":
            raise
        return Run(solver=method, limit=budget.seconds, seconds=0, finds=[], refusal=error.code)
    if any(notice.code == "fallback_schedule" for notice in result.warnings):
        return Run(solver=method, limit=budget.seconds, seconds=result.seconds, finds=[])
    finds = list(by_version.values()) if rejects else _traced(result)
    if result.schedule:
        finds.append((result.seconds, checked_cost(problem, result.schedule)))
    return Run(
        solver=method,
        limit=budget.seconds,
        seconds=result.seconds,
        finds=finds,
        bound=_whole(result.rejection_lower_bound, result.lower_bound),
        proven_gap=result.gap,
    )


def _traced(result: Result) -> list[tuple[float, Cost]]:
    return [(at.seconds, _whole(0, at.objective)) for at in result.trace if at.objective is not None]


def _whole(rejection: float | None, objective: float | None) -> Cost:
    assert isinstance(rejection, int) and isinstance(objective, int), "the instances have whole numbers"
    return Cost(rejection, objective)
