"""What a planner does on the page."""

import json
import re

from playwright.sync_api import expect


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def enter(within, label, value):
    field = within.get_by_label(label, exact=True)
    field.fill(value)
    field.blur()


def region(page, name):
    return page.get_by_role("region", name=name, exact=True)


def choose_file(page, label, name, content):
    page.get_by_label(label).set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def drop_file(page, kind, name, content):
    make = """([name, bytes]) => {
        const dragged = new DataTransfer();
        dragged.items.add(new File([new Uint8Array(bytes)], name));
        return dragged;
    }"""
    region(page, f"Drop {kind}").dispatch_event(
        "drop", {"dataTransfer": page.evaluate_handle(make, [name, list(content)])}
    )


def solve_id(page):
    return re.search("#solve=(.+)", page.evaluate("location.href"))[1]


def wait_until_done(page):
    expect(region(page, "Result").get_by_role("status")).to_have_attribute("aria-busy", "false")


def start(page, button):
    """Returns once the page shows the new solve."""
    before = page.evaluate("location.href")
    press(page, button)
    expect(page).not_to_have_url(before)


def downloaded(page, button):
    with page.expect_download() as download:
        press(page, button)
    return download.value.path().read_bytes()


def sent_request(page):
    return json.loads(downloaded(page, "Request (JSON)"))


def open_solved(page, server, request):
    solve = server.solve(request)
    page.goto(f"{server.url}/#solve={solve['id']}")
    wait_until_done(page)
    return solve
