"""Closes in on the least makespan of two machines that stop together."""

from pitstop.highs import HighsOptions, solve_milp
from pitstop.incumbent import Incumbent
from pitstop.instance import NEVER, Instance
from pitstop.proofs.flow.blocks import BlockModel, Line

MOST_ARCS = 40_000
MOST_KINDS = 1_000
MOST_TIMED_JOBS = 1_200  # kinds times exact windows
# On these models both take ten times as long as the rest of the solve.
HIGHS_OPTIONS: HighsOptions = {"presolve": "off", "mip_heuristic_run_feasibility_jump": False}


def fits(instance: Instance) -> bool:
    """Releases, deadlines, setups and closures are left out, which can only lower the bound."""
    if instance.machine_count != 2 or instance.rejection_cost.any() or not instance.duration.all():
        return False
    rules = [[rule[:3] for rule in station.fixed] for station in instance.machines]
    if (
        len(rules[0]) != 1
        or rules[0] != rules[1]
        or any(len(station.pinned) for station in instance.machines)
    ):
        return False
    line = Line.of(instance)
    lengths = max(len(set(row)) for row in line.duration.tolist())
    return len(line.count) <= MOST_KINDS and lengths * line.rule.uptime <= MOST_ARCS


def prove(instance: Instance, incumbent: Incumbent, seed: int) -> None:
    """The machines hinder each other mostly at the start and the end, so the windows there are exact."""
    line, depth = Line.of(instance), 1
    while depth == 1 or 2 * depth * len(line.count) <= MOST_TIMED_JOBS:
        if not _bisect(instance, line, depth, incumbent, seed):
            return
        depth *= 2


def _bisect(instance: Instance, line: Line, depth: int, incumbent: Incumbent, seed: int) -> bool:
    """Raises the bound to the least makespan that the model allows. True if a deeper one could do more."""
    allowed, stride, is_exact = NEVER, line.rule.period if depth == 1 else 1, False
    while not incumbent.should_stop():
        low, best = incumbent.lower_bound, incumbent.best
        high = min(allowed, best.cost.objective if best else NEVER)
        if low >= high:
            return not is_exact
        trial = min(low + stride - 1, (low + high) // 2)
        inner = len(line.rooms(trial)) - 2 * depth
        sizes = [1] * depth + [inner] + [1] * depth if inner > 0 else [1] * (inner + 2 * depth)
        blocks, seconds = BlockModel(line, trial, sizes), incumbent.seconds_left() / 2
        outcome = solve_milp(blocks.model, incumbent, seconds=seconds, seed=seed, options=HIGHS_OPTIONS)
        if outcome.solution is not None:
            allowed, is_exact = trial, inner <= 1
            if is_exact:
                incumbent.offer(blocks.plan(outcome.solution).timetable(instance))
        elif outcome.solved:
            incumbent.raise_bound(trial + 1)
            stride *= 2
        else:
            return False
    return False
