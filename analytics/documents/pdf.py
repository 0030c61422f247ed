"""Documents as a PDF. typst is given their text as JSON, so none of it is ever read as markup."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from importlib.resources import files
from typing import Any

import typst

from analytics.documents import fonts
from analytics.documents.columns import columns_of
from analytics.documents.document import DISCLAIMER, SIMULATED, Document
from analytics.documents.looks import COLOURS
from analytics.documents.plates import plate_of
from analytics.documents.plots import NOTHING
from analytics.exhibits import Figure, Table

_WIDTH_PT = 490
"""Of the text on A4."""
_WIDENING = 0.9
"""Under 1, because a wider sheet is also a little shorter."""
_MOST_ROWS = 100
"""Of a table in the appendix, which grows with the study. typst takes about 17 kB for each cell."""


def typeset(documents: Sequence[Document]) -> bytes:
    compiler = typst.Compiler(font_paths=fonts.installed())
    described = [_fitted(document) if document.one_page else _described(document, _WIDTH_PT) for document in documents]
    pdf = compiler.compile(_sources(described), format="pdf")
    assert isinstance(pdf, bytes)
    return pdf


def _fitted(document: Document) -> dict[str, Any]:
    """A sheet that is too long is set wider and then shrunk, so that it still fills the page's width."""
    described = _described(document, _WIDTH_PT)
    compiler = typst.Compiler(_sources([described]), font_paths=fonts.installed())
    pages = json.loads(compiler.query("<pages>", field="value", one=True))
    return described if pages <= 1 else _described(document, _WIDTH_PT * pages**_WIDENING)


def _sources(described: list[dict[str, Any]]) -> Any:
    words = {"simulated": SIMULATED, "disclaimer": DISCLAIMER, "nothing": NOTHING}
    data = {"documents": described, "colours": COLOURS, "words": words, "width": _WIDTH_PT}
    templates = {file.name: file.read_bytes() for file in (files(__package__) / "typeset").iterdir()}
    return templates | {"data.json": json.dumps(data, ensure_ascii=False).encode(errors="replace")}


def _described(document: Document, width_pt: float) -> dict[str, Any]:
    appendix = {id(shown) for section in document.appendix for shown in section.exhibits}

    def exhibit(shown: Figure | Table) -> dict[str, Any]:
        if isinstance(shown, Table) and id(shown) in appendix and len(shown.rows) > _MOST_ROWS:
            elsewhere = f"Its {len(shown.rows):,} rows are too many to print. The report's HTML file has them all."
            return {"type": shown.type, "title": shown.title, "caption": elsewhere, "columns": None}
        if isinstance(shown, Table):
            body: dict[str, Any] = {"columns": [asdict(column) for column in columns_of(shown)]}
        else:
            body = plate_of(shown, width_pt)
        return {"type": shown.type, "title": shown.title, "caption": shown.caption, **body}

    sections = [
        {
            "number": number,
            "title": each.title,
            "paragraphs": each.paragraphs,
            "exhibits": [*map(exhibit, each.exhibits)],
        }
        for number, each in document.numbered_sections
    ]
    chosen = fonts.choose(json.dumps(document.model_dump(), ensure_ascii=False))
    front = document.model_dump(exclude={"sections", "appendix"}) | {"cautions": document.cautions + chosen.cautions}
    return front | {"fonts": chosen.families, "sections": sections, "main": len(document.sections), "width": width_pt}
