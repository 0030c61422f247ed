"""A document as one HTML file, which needs no network."""

import base64
import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files

from analytics.documents.document import DISCLAIMER, SIMULATED, Document
from analytics.documents.looks import COLOURS, on_paper
from analytics.documents.markup import exhibit_html, tag


def to_html(document: Document) -> str:
    own = files(__package__) / "page"
    sources = (files("plotly") / "package_data" / "plotly.min.js", own / "draw.js")
    scripts = [source.read_text("utf-8") for source in sources]
    hashes = " ".join(f"'sha256-{base64.b64encode(hashlib.sha256(s.encode()).digest()).decode()}'" for s in scripts)
    tokens = "".join(f"--{token}:{colour};" for token, colour in COLOURS.items())
    return "\n".join(
        [
            '<!doctype html><html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta http-equiv="Content-Security-Policy"',
            f" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src {hashes}\">",
            tag("title", document.title),
            f"<style>:root{{{tokens}}}\n{(own / 'page.css').read_text('utf-8')}</style></head><body>",
            f"<header><b>rehab</b>{tag('strong', SIMULATED * document.simulated)}</header><main>",
            *_front(document),
            *_sections(document),
            f"</main>{tag('footer', DISCLAIMER)}",
            *(f"<script>{script}</script>" for script in scripts),
            "</body></html>",
        ]
    )


def _front(document: Document) -> Iterator[str]:
    yield tag("h1", document.title) + tag("p", document.subtitle, 'class="subtitle"') + _pairs(document.facts, "facts")
    for title, sentences in (("Findings", document.findings), ("Cautions", document.cautions)):
        if sentences:
            items = "".join(tag("li", sentence) for sentence in sentences)
            yield f'<section class="{title.lower()}"><h2>{title}</h2><ul>{items}</ul></section>'
    if not document.one_page and document.numbered_sections:
        links = (
            f'<li><a href="#section-{n}"><b>{n}</b> {escape(s.title)}</a></li>' for n, s in document.numbered_sections
        )
        yield f'<nav aria-label="Contents"><h2>Contents</h2><ol>{"".join(links)}</ol></nav>'


def _sections(document: Document) -> Iterator[str]:
    counts: Counter[str] = Counter()
    for number, section in document.numbered_sections:
        heading = tag("h2", section.title) if document.one_page else f"<h2><b>{number}</b> {escape(section.title)}</h2>"
        yield f'<section id="section-{number}">{heading}'
        yield from (tag("p", paragraph) for paragraph in section.paragraphs)
        for exhibit in section.exhibits:
            counts[exhibit.type] += 1
            label = "" if document.one_page else f"{exhibit.type.capitalize()} {counts[exhibit.type]}"
            yield exhibit_html(exhibit, on_paper, label)
        yield "</section>"
    if document.provenance:
        yield f"<section><h2>Provenance</h2>{_pairs(document.provenance, 'provenance')}</section>"


def _pairs(pairs: Sequence[tuple[str, str]], kind: str) -> str:
    items = "".join(f"<div><dt>{escape(label)}</dt><dd>{escape(value)}</dd></div>" for label, value in pairs)
    return items and f'<dl class="{kind}">{items}</dl>'
