"""axe-core on every page of the server. A new route is checked without being listed here."""

import os
from pathlib import Path

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.conf import settings
from playwright.sync_api import expect

from sessions.models import Session
from tests.routes import address_of, routes
from tests.sockets import cookie_of
from tests.trial import signed_in

LOOKS = [(1280, "light"), (768, "dark")]
RUN = """async () => (await axe.run({ resultTypes: ["violations"], rules: { "target-size": { enabled: true } } }))
    .violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`)"""


def violations(page, name):
    """With SCREENSHOTS set to a folder, it also keeps a picture of each look."""
    page.evaluate(AXE_SCRIPT)
    found = []
    for width, scheme in LOOKS:
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(color_scheme=scheme)
        found += [f"{name}, {width}, {scheme}: {violation}" for violation in page.evaluate(RUN)]
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder, f"{name}-{width}-{scheme}.png"), full_page=True)
    return found


@pytest.fixture
def whole(trial, addresses):
    """The routes that give a whole page. Django's test client must have finished before the browser starts."""
    in_pain = {**trial.session.status_json, "pain": True}
    Session.objects.filter(pk=trial.session.pk).update(alarm=True, status_json=in_pain)
    client = signed_in(trial.site)
    return [name for name in routes() if client.get(address_of(name, addresses)).text.startswith("<!doctype")]


@pytest.mark.timeout(900)
@pytest.mark.django_db(transaction=True)
def test_no_page_has_a_violation_on_a_light_desktop_or_a_dark_tablet(
    server, trial, addresses, whole, viewers_leave, new_page
):
    page, found = new_page(), []
    assert len(whole) > 45

    def check(name, address=None):
        if address:
            page.goto(server.url + address)
        for chart in page.locator("#timeline:visible, #progress [role=img]").all():
            expect(chart.locator("svg").first).to_be_attached()
        found.extend(violations(page, name))

    for name in ("sign-in", "link"):
        check(f"{name}-anonymous", address_of(name, addresses))
    check("spent-link", "/link/spent/")
    page.context.add_cookies(
        [{"name": settings.SESSION_COOKIE_NAME, "value": cookie_of(trial.site), "url": server.url}]
    )
    for name in whole:
        check(name, address_of(name, addresses))

    page.goto(server.url + address_of("enrol", addresses))
    page.get_by_label("Code").fill("P001?")
    page.get_by_role("button", name="Enrol").click()
    expect(page.locator(".errorlist")).to_be_visible()
    check("errors")
    page.goto(server.url + address_of("rigs", addresses))
    page.get_by_role("button", name="New pairing code").click()
    expect(page.locator("#secret")).to_be_visible()
    check("secret")
    page.goto(server.url + address_of("import", addresses))
    rows = b"Code,Name,Height\nA1,First,170\nA2,Second,tall\n"
    page.locator("#file").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": rows})
    expect(page.get_by_role("button", name="Enrol 1")).to_be_visible()
    check("import-preview")
    assert found == []
