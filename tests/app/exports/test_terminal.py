import io

import pytest
from rich.console import Console

from app.exports import print_plan
from app.exports.wording import quality
from tests.app.exports.plans import MARKUP, plant_day, solved


def printed(request, result):
    file = io.StringIO()
    print_plan(request, result, Console(file=file, width=120))
    return [" ".join(line.split()) for line in file.getvalue().splitlines()]


def test_a_plan_for_people():
    lines = printed(*plant_day())
    assert "Mon 11 Jan 09:00 Mon 11 Jan 10:00 [Filter]" in lines
    assert "Mon 11 Jan 13:00 Mon 11 Jan 14:30 B white 1 h 30 min" in lines
    assert "Left out: C" in lines
    assert "Weighted tardiness 90, rejection cost 9: proved to be the best possible." in lines


def test_a_callers_text_is_neither_markup_nor_a_control_code():
    output = "\n".join(printed(*plant_day(job=MARKUP, name=MARKUP)))
    assert "\x1b" not in output
    assert output.count("[31m[/red]") == 2


def test_with_no_schedule_it_says_why():
    jobs = [{"id": name, "duration": 5, "deadline": 6} for name in ("bread", "cake")]
    (line,) = printed(*solved({"objective": "makespan", "machines": [{"id": "oven"}], "jobs": jobs}))
    assert line.startswith("No schedule exists.")
    assert "bread" in line


@pytest.mark.parametrize(
    ("objective", "bound", "distance"),
    [
        (1002, 1000, "0.2%"),
        (1002.1, 1000, "0.3%"),
        (150, 100, "50%"),
        (10**9 + 1, 10**9, "0.01%"),
        (70, 0, "70"),
    ],
)
def test_at_most_is_measured_from_the_bound_and_rounded_up(objective, bound, distance):
    request, result = solved({"objective": "makespan", "machines": [{"id": "M"}], "jobs": []})
    result = result.model_copy(update={"outcome": "feasible", "objective": objective, "lower_bound": bound})
    assert quality(request.problem, result).endswith(f": at most {distance} above the best possible.")
