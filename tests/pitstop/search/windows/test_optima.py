"""The search alone reaches the optimum of small problems. Checked builds also audit every move made here."""

import json
from pathlib import Path

import pytest

from pitstop.errors import InvalidRequestError
from tests.pitstop.search.windows.shops import Run, windowed_problem
from tests.support.exhaustive import optimum
from tests.support.tiny import published_problem

REQUESTS = Path(__file__).parents[3] / "requests"


@pytest.mark.parametrize("seed", range(80))
def test_mixed_windows_match_exhaustive_search(seed):
    problem = windowed_problem(seed)
    best = optimum(problem)
    try:
        run = Run(problem)
    except InvalidRequestError:
        assert best is None
    else:
        assert run.search(30) == (best and best[:2])


@pytest.mark.parametrize("letter", "ABCDE")
@pytest.mark.parametrize("seed", range(4))
def test_published_problems_match_exhaustive_search(letter, seed):
    problem = published_problem(letter, seed, jobs=4 if letter == "E" else 6)
    assert Run(problem).search(30) == optimum(problem)[:2]


@pytest.mark.parametrize("name", ["twelve-jobs-9712", "twelve-jobs-10021", "flow-27", "flow-overtaking-32"])
def test_worked_examples(name):
    problem = json.loads(next(REQUESTS.rglob(f"{name}.json")).read_text())["problem"]
    assert Run(problem).search(30) == (0, int(name.rsplit("-", 1)[1]))
