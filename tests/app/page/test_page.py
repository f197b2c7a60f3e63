import json
from pathlib import Path

from playwright.sync_api import expect

from app.exports.board import Lane
from pitstop.clock import Clock
from pitstop.schema import Problem
from tests.app.page.planner import (
    choose_file,
    drop_file,
    enter,
    open_solved,
    press,
    region,
    sent_request,
    start,
    wait_until_done,
)
from tests.live import REQUESTS, stored_request
from tests.pitstop.calendars.test_clock_changes import CHANGES, drawn_case

PRESS_SHOP = Path(__file__).parents[3] / "examples" / "press-shop.json"
MARKUP = '<img src=x onerror="alert(1)">'


def test_a_table_with_errors_is_mended_and_solved(page, server, refusals):
    refusals.append(422)
    page.goto(server.url)
    drop_file(page, "jobs", "orders.csv", b"Order;Run;Due date\nA;0;01/02/2099\nB;1,5;03/02/2099\n")
    reading = region(page, "The jobs as read")
    expect(reading).to_contain_text("No column gives the jobs' duration")
    enter(reading, "Read the column", "Run")
    reading.get_by_label("As", exact=True).select_option(label="Duration in hours")
    press(reading, "Set column")
    errors = region(page, "Errors in the jobs").locator("tbody tr")
    expect(errors).to_contain_text(["2Run", "2Due date", "3Due date"])
    reading.get_by_label("Date order").select_option("dmy")
    expect(errors).to_have_count(1)
    expect(page.get_by_role("button", name="Solve", exact=True)).to_be_disabled()

    choose_file(page, "Choose jobs", "orders.csv", (REQUESTS / "jobs-from-excel-fr.csv").read_bytes())
    expect(reading).to_contain_text("3 jobs")
    expect(reading.get_by_role("row", name="WO-0042")).to_contain_text("37 min 30 s")
    choose_file(page, "Choose setups", "setups.csv", (REQUESTS / "setups-rows.csv").read_bytes())
    expect(region(page, "Setups")).to_contain_text("45")
    press(page, "Shop")
    page.get_by_label("Time zone").select_option("Europe/Paris")
    enter(page, "The plan starts", "2027-01-14T15:00")
    press(page, "Add a rule")
    enter(page, "Since the last (h)", "9")
    press(page, "Solve")
    expect(page.get_by_label("Since the last (h)")).to_have_attribute("aria-invalid", "true")
    enter(page, "Since the last (h)", "1")
    start(page, "Solve")
    expect(region(page, "Late jobs")).to_contain_text("38 min")  # 8 of setup and 90 of work, for 16:00
    assert sent_request(page)["problem"]["calendar"]["start"] == "2027-01-14T15:00:00+01:00"


def test_by_keyboard_a_job_is_read_and_pinned(page, server):
    open_solved(page, server, json.loads(PRESS_SHOP.read_bytes()))
    expect(region(page, "Jobs left out")).to_contain_text("WO-110")
    page.get_by_label("Find a job").focus()
    page.keyboard.type("104")
    selection = page.get_by_role("group", name="Selected job")
    expect(selection).to_contain_text("WO-104")
    for key in ["Tab"] * 4 + ["ArrowUp", "Home", "ArrowRight", "+"]:
        page.keyboard.press(key)
    expect(selection).to_contain_text("Press 1")
    job = selection.locator("strong").inner_text()
    for key in ["Tab", "Enter"]:
        page.keyboard.press(key)
    expect(region(page, "Change the plan")).to_contain_text("Press 1 starts with 2 pinned jobs")
    page.get_by_role("button", name="Solve again").press("Enter")
    expect(region(page, "What changed")).to_be_visible()
    assert sent_request(page)["problem"]["machines"][0]["pinned"][1] == job


def test_a_dropped_request_keeps_its_text_as_text(page, server):
    job = {"id": MARKUP, "family": MARKUP, "duration": 5, "due": 1, "metadata": {MARKUP: MARKUP}}
    problem = {
        "objective": "weighted_tardiness",
        "machines": [{"id": MARKUP}],
        "jobs": [job],
        "horizon": None,
    }
    assert "default-src 'none'" in page.goto(server.url).headers["content-security-policy"]
    drop_file(page, "jobs", "request.json", json.dumps({"name": MARKUP, "problem": problem}).encode())
    expect(region(page, "Jobs")).to_contain_text(MARKUP)
    start(page, "Solve")
    wait_until_done(page)
    page.locator(".lanes .job").hover(force=True)
    expect(page.get_by_role("tooltip")).to_contain_text(MARKUP)
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    expect(page.locator("main img")).to_have_count(0)


def test_what_cannot_be_opened_or_solved_says_why(page, server, refusals):
    refusals += [404, 422]
    page.goto(f"{server.url}/#solve=gone")
    expect(page.get_by_role("alert")).to_contain_text("no such solve")
    drop_file(page, "jobs", "request.json", b'{"problem": {"objective": "makespan", "machines": 3}}')
    expect(page.get_by_role("alert")).to_contain_text("machines")
    open_solved(page, server, stored_request("two-deadlines-infeasible"))
    expect(region(page, "Result")).to_contain_text("No plan can meet these conditions.")
    expect(region(page, "Result")).to_contain_text("bread")


def test_it_asks_for_a_key_until_it_is_given_a_good_one(page, serve, refusals):
    refusals.append(401)
    server = serve(api_keys="right", workers=0)
    request = stored_request("five-jobs-194") | {"name": "Mine"}
    assert server.client_with("right").post("/v1/solves", json=request).status_code == 202
    page.goto(server.url)
    for key, answer in [("wrong", "That key was not accepted."), ("right", "Mine")]:
        page.get_by_role("dialog").locator("input").fill(key)
        page.keyboard.press("Enter")
        expect(page.get_by_text(answer)).to_be_visible()
    page.get_by_role("link", name="Mine").click()
    expect(region(page, "Result")).to_contain_text("Waiting for a free worker.")
    press(page, "Stop")
    expect(region(page, "Result")).to_contain_text("stopped before it began")


def test_the_page_closes_the_same_hours_as_the_engine(page, server):
    in_the_page = """async ([problem, length]) => {
        const clock = (await import("./page/model/clock.js")).clockOf(problem);
        const { closedHours } = await import("./page/model/shifts.js");
        const spans = closedHours(problem.machines[0].shifts, clock, clock.zero, clock.zero + length);
        return spans.map((span) => span.map((time) => time - clock.zero));
    }"""
    page.goto(server.url)
    week = 7 * 86_400_000
    for zone, change in CHANGES:
        problem, _, _ = drawn_case(zone, change, "minute", seed=2)
        del problem["machines"][0]["downtime"]
        model = Problem(**problem)
        closed = Lane(model.machines[0], Clock.of(model.calendar)).closed(0, week)
        assert page.evaluate(in_the_page, [problem, week]) == [list(span) for span in closed], zone
