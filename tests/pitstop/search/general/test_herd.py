import random

import numpy as np
import pytest

from pitstop.incumbent import Incumbent
from pitstop.plan import Plan
from pitstop.search import general
from pitstop.search.general import _native, herd, improvement
from pitstop.search.general.rounds import Round, anneal
from pitstop.search.general.shaking import shaken
from tests.pitstop.search.general.test_search import checked_cost, searched
from tests.support.compiling import compiled


def problem_with_changeovers(seed, jobs=14):
    """Each job is a family. Some are pinned, released late or bound to one machine, and machines may stop."""
    rng = random.Random(seed)
    names = [f"J{i}" for i in range(jobs)]
    machines = [{"id": f"M{i}", "pinned": names[i : i + seed % 2]} for i in range(1 + seed % 3)]
    for machine in machines:
        matrix = [[rng.randint(0, 30) * (a != b) for b in names] for a in names]
        machine["setups"] = {"families": names, "matrix": matrix}
        if policy := rng.choice([None, "fixed", "flexible"]):
            machine["maintenance"] = [{"policy": policy, "uptime": 150, "duration": 10}]
            machine["setups"]["after_maintenance"] = {name: rng.randint(0, 9) for name in names}
    drawn = []
    for number, name in enumerate(names):
        able = machines if number < 3 or rng.random() < 0.7 else [rng.choice(machines)]
        durations = {machine["id"]: rng.randint(5, 40) for machine in able}
        times = {"release": rng.choice([0, rng.randint(0, 100)]), "due": rng.randint(20, 120)}
        drawn.append({"id": name, "durations": durations, "weight": rng.randint(0, 5)} | times)
    objective = ["weighted_tardiness", "makespan", "weighted_completion", "weighted_tardiness"][seed % 4]
    return {"objective": objective, "machines": machines, "jobs": drawn}


@pytest.mark.parametrize("seed", range(12))
def test_a_generation_keeps_plans_valid_and_scores_them_right(seed):
    built, incumbent = compiled(problem_with_changeovers(seed)), Incumbent.lasting(600)
    instance, chance = built.instance, random.Random(seed)
    model = general.first_attempt(instance, incumbent, None).plan
    starts = (shaken(instance, model, 1, chance) for _ in range(12))
    rounds = (anneal(instance, incumbent, start, Round(seed, moves=30))[0] for start in starts)
    plans, scores = np.array([attempt.plan.steps for attempt in rounds]), np.zeros(12)

    def objectives():
        return [checked_cost(built, Plan(steps).timetable(instance))[1] for steps in plans]

    before = objectives()
    changed = _native.breed(instance, incumbent.control, plans, scores, 15, seed)
    after = objectives()
    assert scores.tolist() == after
    assert all(new <= old for new, old in zip(after, before, strict=True))
    assert 0 < changed == sum(new < old for new, old in zip(after, before, strict=True))


def test_search_raises_herds_repeatably_and_within_its_iterations(monkeypatch):
    monkeypatch.setattr(improvement, "MOVES_PER_JOB_BEFORE_BREEDING", 0)
    sizes, raise_herd = [], herd.Breeder._raise

    def noted(breeder, model, size):
        sizes.append(size)
        raise_herd(breeder, model, size)

    monkeypatch.setattr(herd.Breeder, "_raise", noted)
    built = compiled(problem_with_changeovers(0))
    first, second = searched(built, 700), searched(built, 700)
    assert len(sizes) == 2 and herd.FEWEST_PLANS <= sizes[0] == sizes[1] < herd.FIRST_PLANS
    assert first.stop_reason == "iteration_limit"
    assert first.best.rows.tolist() == second.best.rows.tolist()
    checked_cost(built, first.best)
