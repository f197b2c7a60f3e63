import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.live import PATIENCE_SECONDS

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]


@pytest.fixture(scope="package")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("The page's tests need Chromium on the PATH: apt-get install chromium.")
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=program, args=QUIET) as running,
    ):
        yield running


@pytest.fixture
def refusals():
    """The statuses with which the test means to be refused. Chromium logs each as an error."""
    return []


@pytest.fixture
def page(browser, refusals):
    """In another time zone than any plan. The test fails on a console error or a call to another host."""
    errors = []
    with browser.new_context(viewport={"width": 1366, "height": 900}, timezone_id="Asia/Tokyo") as context:
        context.set_default_timeout(PATIENCE_SECONDS * 1000)
        context.on("console", lambda message: message.type == "error" and errors.append(message.text))
        context.on("weberror", lambda failure: errors.append(str(failure.error)))
        context.on("request", lambda request: "//127.0.0.1:" in request.url or errors.append(request.url))
        yield context.new_page()
    meant = [f"the server responded with a status of {status}" for status in refusals]
    assert [error for error in errors if not any(text in error for text in meant)] == []
