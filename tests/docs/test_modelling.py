import json
import re
from pathlib import Path

import pytest

import pitstop

PAGE = (Path(__file__).parents[2] / "docs/modelling.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(
    r"```json\n([^`]*)```\n\nObjective \*\*([\d.]+)\*\*(?:, rejection cost \*\*([\d.]+)\*\*)?", PAGE
)


def test_every_request_on_the_page_states_its_optimum():
    assert len(EXAMPLES) == PAGE.count("```json") > 0


@pytest.mark.parametrize(("text", "objective", "rejection_cost"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_a_request_gives_what_the_page_says(text, objective, rejection_cost):
    request = json.loads(text)
    result = pitstop.solve(request["problem"], request.get("options", {}) | {"time_limit": 60})
    assert result.outcome == "optimal"
    assert (result.objective, result.rejection_cost) == (float(objective), float(rejection_cost or 0))
    assert {warning.code for warning in result.warnings} <= {"stale_start"}
