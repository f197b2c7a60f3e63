import csv
import io
import re
from datetime import datetime
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.app.page.planner import (
    downloaded,
    enter,
    press,
    region,
    sent_request,
    solve_id,
    start,
    wait_until_done,
)

BREAKDOWN = datetime.fromisoformat("2027-01-12T10:00:00+00:00")


def test_from_an_example_to_a_mended_plan(page, server):
    page.goto(server.url)
    start_from_the_example(page)
    set_up_the_shop(page)
    first = solve_watch_and_stop(page, server)
    read_the_chart(page, first)
    second = add_a_breakdown(page, server, first)
    download_and_reopen(page, server, first, second)


def job_rows(solve):
    return {row["job"]: row for row in solve["result"]["schedule"]["activities"] if row["type"] == "job"}


def stopped(page, server):
    """The search would go on for ten minutes, so no step depends on the machine's speed."""
    expect(region(page, "Gantt chart")).to_be_visible()
    expect(region(page, "Result")).to_contain_text("% above the best possible")
    press(page, "Stop")
    wait_until_done(page)
    return server.finished(solve_id(page))


def start_from_the_example(page):
    page.get_by_role("button", name="A week in a dye house").click()
    expect(region(page, "The jobs as read")).to_contain_text("70 jobs")
    expect(region(page, "The jobs as read")).to_contain_text("Duration Jet 1 (h) → duration on Jet 1 (hour)")
    expect(region(page, "The setups as read")).to_contain_text("Setups of 8 families")


def set_up_the_shop(page):
    press(page, "Next: the shop")
    page.get_by_label("Finish jobs early").check()
    enter(page, "Search for at most (s)", "600")
    page.get_by_role("button", name="Jet 4").click()
    press(page, "Add a rule")
    rule = page.get_by_role("group", name="Rule 2")
    for label, value in [("Name", "Filter"), ("After (h)", "30.5"), ("Takes (min)", "45")]:
        enter(rule, label, value)
    press(page, "Add a shift")
    shift = page.get_by_role("group", name="Shift 2")
    shift.get_by_label("Mon").uncheck()
    enter(shift, "From", "22:00")
    enter(shift, "To, the next day", "02:00")


def solve_watch_and_stop(page, server):
    start(page, "Solve")
    expect(region(page, "Result")).to_contain_text("Searching")
    expect(
        region(page, "Progress").get_by_role("img", name=re.compile("objective is .* bound"))
    ).to_be_visible()
    solve = stopped(page, server)
    assert (solve["status"], solve["result"]["stop_reason"]) == ("succeeded", "stopped")
    problem = sent_request(page)["problem"]
    jet = problem["machines"][3]
    assert problem["objective"] == "weighted_completion"
    assert jet["maintenance"][1] == {"name": "Filter", "policy": "fixed", "uptime": 1830, "duration": 45}
    assert jet["shifts"][1] == {"days": ["tue", "wed", "thu", "fri"], "start": "22:00", "end": "02:00"}
    return solve


def read_the_chart(page, solve):
    result, chart = solve["result"], region(page, "Gantt chart")
    said = float(
        re.search(r"at most ([0-9.]+)% above the best possible", region(page, "Result").inner_text())[1]
    )
    assert -1e-6 <= said - 100 * (result["objective"] / result["lower_bound"] - 1) < 0.1
    expect(chart.locator(".lanes .job")).to_have_count(70)
    for kind in ("setup", "maintenance", "closed", "downtime", "late"):
        assert chart.locator(f".lanes .{kind}").count() > 0
    expect(region(page, "Late jobs")).to_contain_text("L2441")  # overdue before the week begins
    bar, row = chart.locator(".lanes .job").first, next(iter(job_rows(solve).values()))
    width = bar.bounding_box()["width"]
    press(chart, "Zoom in")
    expect(chart.locator(".lanes .job")).not_to_have_count(70)
    assert bar.bounding_box()["width"] > 1.9 * width
    bar.hover(force=True)
    expect(page.get_by_role("tooltip")).to_contain_text(row["job"])
    expect(page.get_by_role("tooltip")).to_contain_text(row["end_at"][11:16])
    press(chart, "Fit")


def add_a_breakdown(page, server, first):
    form = page.get_by_role("form", name="Breakdown")
    form.get_by_label("Machine").select_option("Jet 2")
    enter(form, "Breaks down at", "2027-01-12T10:00")
    enter(form, "For (h)", "12")
    press(form, "Add breakdown")
    start(page, "Solve from this plan")
    second = stopped(page, server)
    request, before, after = sent_request(page), job_rows(first), job_rows(second)
    jets = request["problem"]["machines"]
    assert jets[1]["downtime"] == [{"start_at": BREAKDOWN.isoformat(), "end_at": "2027-01-12T22:00:00+00:00"}]
    assert len(request["options"]["start_from"]["activities"]) == len(
        first["result"]["schedule"]["activities"]
    )
    pinned = {job for jet in jets for job in jet["pinned"]}
    past = {job for job, row in before.items() if datetime.fromisoformat(row["end_at"]) <= BREAKDOWN}
    assert past <= pinned
    assert [after[job] for job in past] == [before[job] for job in past] != []
    assert all(datetime.fromisoformat(after[job]["start_at"]) >= BREAKDOWN for job in after.keys() - pinned)
    moved = sum(before[job] != after[job] for job in after)
    expect(region(page, "What changed")).to_contain_text(f"{moved} jobs moved")
    return second


def download_and_reopen(page, server, first, second):
    table = csv.DictReader(io.StringIO(downloaded(page, "Table (CSV)").decode("utf-8-sig")))
    assert [row["job"] for row in table if row["type"] == "job"] == list(job_rows(second))
    assert "Dye house, week 2" in ElementTree.fromstring(downloaded(page, "Chart (SVG)")).itertext()
    assert server.client.post("/v1/check", json={"problem": sent_request(page)["problem"]}).json()["valid"]
    other = page.context.new_page()
    other.goto(f"{server.url}/#solve={first['id']}")
    expect(region(other, "Result")).to_contain_text(f"{first['result']['objective']:,}")
    expect(other.locator(".lanes .job")).to_have_count(70)
    press(other, "Shop")
    expect(other.get_by_label("Search for at most (s)")).to_have_value("600")
