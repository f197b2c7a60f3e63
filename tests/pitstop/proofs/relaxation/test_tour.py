from itertools import product

import numpy as np

from pitstop.method import Settings
from pitstop.proofs import _native, relaxation
from tests.pitstop.proofs.judging import Case, reported


def is_tree(predecessors):
    reached = {0}
    for _ in predecessors:
        reached |= {node for node, before in enumerate(predecessors, 1) if before in reached}
    return len(reached) > len(predecessors)


def test_the_cheapest_tree_agrees_with_trying_them_all():
    trees = np.array([tree for tree in product(range(6), repeat=5) if is_tree(tree)])
    shapes = np.array([np.bincount(tree, minlength=6) for tree in trees])
    rng = np.random.default_rng(0)
    for _ in range(300):
        cost, successors = rng.integers(-2, rng.choice([2, 30]), (6, 6)).astype(float), np.zeros(6)
        cost[:, 0] += rng.choice([0, 50])
        totals = cost[np.arange(1, 6), trees].sum(axis=1)
        assert _native.cheapest_tree(cost.copy(), successors) == totals.min()
        assert (shapes[totals == totals.min()] == successors).all(axis=1).any()


def test_two_cheap_circles_must_still_be_joined():
    matrix = [[0, 1, 20, 20], [1, 0, 20, 20], [20, 20, 0, 1], [20, 20, 1, 0]]
    machine = {"id": "M", "setups": {"families": list("abcd"), "matrix": matrix}}
    case = Case(
        {
            "objective": "makespan",
            "machines": [machine],
            "jobs": [{"id": name, "duration": 1} for name in "abcd"],
        }
    )
    assert case.bound(reported(relaxation.prove, case.instance, Settings()), 0) == 4 + 1 + 20 + 1
