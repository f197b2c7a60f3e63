from itertools import product

import numpy as np
import pytest

from pitstop.proofs.knapsack import best_choice

SUBSETS = np.array(list(product((0, 1), repeat=11)))


@pytest.mark.parametrize("largest", [4, 100, 10**12])
@pytest.mark.parametrize("labels", [3, 10**6])
def test_agrees_with_trying_every_subset(largest, labels):
    rng = np.random.default_rng(largest)
    for _ in range(100):
        size = rng.integers(0, largest, 11)
        profit = size * rng.integers(0, 3) + rng.integers(-1, rng.choice([2, largest]), 11)
        room = int(rng.integers(0, size.sum() + 2))
        best = (SUBSETS @ profit)[SUBSETS @ size <= room].max()
        chosen, most = best_choice(profit, size, room, lambda: False, labels)
        assert size[chosen].sum() <= room
        assert profit[chosen].sum() <= best <= most
        assert labels == 3 or profit[chosen].sum() == most
