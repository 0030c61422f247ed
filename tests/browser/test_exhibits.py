"""Figures and tables in a browser: in the offline file, and as a part of the product's pages."""

from urllib.parse import urlsplit

from csp.utils import build_policy
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from playwright.sync_api import expect

from analytics.documents import Document, to_html
from analytics.exhibits import Section, Table
from tests.browser.test_accessibility import violations
from tests.exhibits import MARKUP, naming, one_of_each

WIDE = Table(title="Flags", columns=["Code", *(f"T{n}" for n in range(25))], rows=[["P01", *"1" * 25]])
PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Review</title>
<link rel="stylesheet" href="/static/css/tokens.css"><link rel="stylesheet" href="/static/css/site.css">
<main><h1>Review</h1><div id="part" data-source="/part">{}</div></main></html>"""
REFRESH = "async () => (await import('/static/js/refresh.js')).refresh(document.getElementById('part'))"


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_offline_file_draws_itself_asks_for_nothing_and_keeps_text_as_text(new_page, tmp_path):
    sections = [naming(MARKUP), Section(title="More", exhibits=[one_of_each(), WIDE])]
    document = Document(title=MARKUP, simulated=True, facts=[("Who", MARKUP)], findings=[MARKUP], sections=sections)
    (file := tmp_path / "report.html").write_text(to_html(document), "utf-8")
    page, asked = new_page(viewport={"width": 768, "height": 900}), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(file.as_uri())
    expect(page.locator("exhibit-plot .cartesianlayer")).to_have_count(5)
    assert (page.title(), asked, fits(page)) == (MARKUP, [file.as_uri()], True)
    assert "".join(page.locator("#section-1").text_content().split()).count("".join(MARKUP.split())) == 13

    page.locator("#section-1 .bars .point").hover(force=True)
    expect(page.locator(".hovertext")).to_have_text(f"{MARKUP}{MARKUP}: 1")
    page.get_by_role("link", name="2 More").click()
    expect(page.get_by_text("Contains simulated data")).to_be_in_viewport()


def test_the_part_is_drawn_when_swapped_in_and_in_view_and_follows_the_theme(new_page):
    def part(exhibits):
        return render_to_string("parts/exhibits.html", {"exhibits": exhibits})

    pages = {"/": PAGE.format(part([])), "/part": part([*naming(MARKUP).exhibits, WIDE, one_of_each()])}

    def serve(route):
        if (path := urlsplit(route.request.url).path) in pages:
            route.fulfill(
                body=pages[path], content_type="text/html", headers={"Content-Security-Policy": build_policy()}
            )
        else:
            route.fulfill(path=finders.find(path.removeprefix("/static/")))

    page = new_page(viewport={"width": 768, "height": 500})
    page.route("**/*", serve)
    page.goto("http://localhost/")
    drawn, bar = page.locator("exhibit-plot .cartesianlayer"), page.locator(".bars .point path").first
    for _ in range(2):
        assert page.evaluate(REFRESH)
        expect(bar).to_have_css("stroke", "rgb(11, 102, 120)")
        expect(drawn).to_have_count(1)
    page.emulate_media(color_scheme="dark")
    expect(bar).to_have_css("stroke", "rgb(98, 198, 217)")
    page.set_viewport_size({"width": 768, "height": 2000})
    expect(drawn).to_have_count(5)
    assert fits(page)
    assert violations(page, "exhibits") == []
