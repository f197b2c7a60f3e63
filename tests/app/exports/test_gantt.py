import random
import re
from xml.etree import ElementTree

import pytest

from app.exports import gantt_svg
from app.exports.layout import PAGE_HEIGHT, PAGE_WIDTH
from pitstop.schema import Result, SolveRequest
from tests.app.exports.plans import MARKUP, plant_day, solved


def drawn(request, result):
    return ElementTree.fromstring(gantt_svg(request, result))


def of_class(chart, name):
    return [element for element in chart.iter() if element.get("class") == name]


def texts(chart):
    return [element.text for element in chart.findall(".//{*}text")]


def test_it_shows_jobs_setups_maintenance_closed_hours_and_lateness():
    chart = drawn(*plant_day())
    assert [title.text for title in chart.findall(".//{*}rect/{*}title")] == [
        "Été (navy): Mon 11 Jan 06:00 to Mon 11 Jan 08:00",
        "Setup for B (white): Mon 11 Jan 08:00 to Mon 11 Jan 08:30:30",
        "Filter: Mon 11 Jan 09:00 to Mon 11 Jan 10:00",
        "B (white): Mon 11 Jan 10:00 to Mon 11 Jan 12:00",
        "B (white): Mon 11 Jan 13:00 to Mon 11 Jan 14:30, late by 1 h 30 min",
    ]
    assert {"Week 2", "Closed", "B (+1 h 30 min)", "Left out (1)", "C"} <= set(texts(chart))
    ticks = {tick.text: float(tick.get("x")) for tick in of_class(chart, "time")}
    lunch = of_class(chart, "closed")[-1]
    edges = float(lunch.get("x")), float(lunch.get("x")) + float(lunch.get("width"))
    assert edges == pytest.approx((ticks["12:00"], ticks["13:00"]), abs=0.02)


def test_a_callers_text_stays_text():
    chart = drawn(*plant_day(job=MARKUP, family=MARKUP, name=MARKUP))
    assert chart.find(".//{*}script") is None
    assert texts(chart).count(MARKUP.replace("\x1b", "\ufffd")) == 4


def test_no_jobs():
    assert "M" in texts(drawn(*solved({"objective": "makespan", "machines": [{"id": "M"}], "jobs": []})))


def back_to_back(jobs, machines, calendar):
    draw, free, rows, specs = random.Random(jobs), [0] * machines, [], []
    for number in range(jobs):
        machine, length = number % machines, draw.randint(40, 100)
        specs.append({"id": f"WO-{number:04}", "duration": length})
        times = {"start": free[machine], "end": free[machine] + length}
        rows.append({"machine": f"M{machine}", "type": "job", "job": specs[-1]["id"], **times})
        free[machine] += length
    shop = {
        "objective": "makespan",
        "machines": [{"id": f"M{m}"} for m in range(machines)],
        "calendar": calendar,
    }
    figures = dict.fromkeys(Result.model_fields) | {
        "outcome": "feasible",
        "objective": max(free),
        "lower_bound": 1,
    }
    figures |= {"method": "auto", "seconds": 0, "trace": [], "warnings": []}
    result = Result(**figures | {"schedule": {"activities": rows, "rejected": []}})
    return SolveRequest(problem=shop | {"jobs": specs}), result


SPRING = {"start": "2027-03-26T06:00:00+01:00", "time_unit": "minute", "time_zone": "Europe/Paris"}


@pytest.mark.parametrize("calendar", [None, SPRING])
@pytest.mark.parametrize(("jobs", "machines"), [(10, 1), (200, 4), (1000, 1), (1000, 40)])
def test_every_job_is_labelled_and_no_lane_straddles_two_pages(jobs, machines, calendar):
    chart = drawn(*back_to_back(jobs, machines, calendar))
    assert {label.text for label in of_class(chart, "id")} >= {f"WO-{number:04}" for number in range(jobs)}
    for block in chart.findall("{*}g"):
        top = float(re.fullmatch(r"translate\(0 (.*)\)", block.get("transform"))[1])
        for lane in of_class(block, "lane"):
            bottom = top + float(lane.get("y")) + float(lane.get("height"))
            assert top // PAGE_HEIGHT == bottom // PAGE_HEIGHT
            assert float(lane.get("x")) + float(lane.get("width")) < PAGE_WIDTH
