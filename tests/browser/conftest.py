import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
"""The first has no windows of its own to draw, and so takes a fifth less of the processor."""

expect.set_options(timeout=90_000)


@pytest.fixture
def new_page():
    """Opens a page in a browser profile of its own. A script error or a blocked resource fails the test."""
    chromium = next(filter(None, map(shutil.which, [os.environ.get("TEST_CHROMIUM", ""), *BROWSERS])), None)
    if not chromium:
        pytest.skip("Chromium is not on PATH; set TEST_CHROMIUM to its path")
    errors = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=[*OFFLINE, "--disable-gpu"])

        def open_page(**options):
            page = browser.new_page(**{"viewport": {"width": 1280, "height": 900}, **options})
            page.set_default_timeout(60_000)
            page.on("pageerror", lambda error: errors.append(str(error)))
            page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
            return page

        yield open_page
        browser.close()
    assert errors == []
