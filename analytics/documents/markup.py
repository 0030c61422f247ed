"""Figures and tables as HTML, for the product's pages and the offline file. A script draws each `exhibit-plot`."""

import json
from collections.abc import Sequence
from html import escape

from analytics.documents.arrangement import Key, arrange
from analytics.documents.columns import Column, columns_of
from analytics.documents.looks import Paint, swatch
from analytics.documents.plots import NOTHING, Plot
from analytics.documents.traces import plotly_of
from analytics.exhibits import Figure, Table

_NOTHING = f'<p class="nothing">{NOTHING}</p>'
_DENSE = 9
"""A table with more columns is set closer."""


def tag(name: str, text: str, attributes: str = "") -> str:
    """An element that holds plain text, or nothing if there is none."""
    return f"<{name}{attributes and ' '}{attributes}>{escape(text)}</{name}>" if text else ""


def exhibit_html(exhibit: Figure | Table, paint: Paint, label: str = "") -> str:
    """`label` is such as "Figure 3"."""
    body = _table(exhibit, label) if isinstance(exhibit, Table) else _figure(exhibit, paint)
    caption = f"{tag('b', label and f'{label}.')} {tag('strong', exhibit.title)}{tag('p', exhibit.caption)}"
    return f'<figure class="exhibit"><figcaption>{caption}</figcaption>{body}</figure>'


def _figure(figure: Figure, paint: Paint) -> str:
    arranged = arrange(figure)
    panels = "".join(
        f'<div class="panel"><div>{tag("strong", plot.panel.title)}{_legend(keys)}</div>'
        f"{_plot(plot, arranged.columns, paint) if plot.layers else _NOTHING}</div>"
        for plot, keys in zip(arranged.plots, arranged.legends, strict=True)
    )
    return f'{_legend(arranged.legend)}<div class="panels across-{arranged.columns}">{panels or _NOTHING}</div>'


def _plot(plot: Plot, columns: int, paint: Paint) -> str:
    panel = plot.panel
    described = json.dumps(plotly_of(plot, columns, paint), separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    said = f"{panel.title or 'Chart'}: {panel.y_title}" + (panel.x_title and f" by {panel.x_title}")
    return f'<exhibit-plot role="img" aria-label="{escape(said)}" data-plot="{escape(described)}"></exhibit-plot>'


def _legend(keys: Sequence[Key]) -> str:
    items = "".join(f"<li>{swatch(k.look, k.parts, f'var(--{k.look.token})')}{tag('bdi', k.name)}</li>" for k in keys)
    return items and f'<ul class="legend">{items}</ul>'


def _table(table: Table, label: str) -> str:
    columns = columns_of(table)
    if not columns or not table.rows:
        return _NOTHING
    head = "".join(_cell("th", "col", column, column.title) for column in columns)
    first, *rest = columns
    rows = "".join(
        f"<tr>{_cell('th', 'row', first, name)}{''.join(_cell('td', '', c, c.cells[n], c.pads[n]) for c in rest)}</tr>"
        for n, name in enumerate(first.cells)
    )
    name, dense = escape(f"{label} {table.title}".strip()), " dense" * (len(columns) > _DENSE)
    return (
        f'<div class="scrolls{dense}" tabindex="0" role="group" aria-label="{name}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table></div>"
    )


def _cell(name: str, scope: str, column: Column, text: str, pad: str = "") -> str:
    if not text:
        return "<td></td>"
    attributes = {"scope": scope, "class": "number" * column.numeric, "data-pad": pad}
    return tag(name, text, " ".join(f'{key}="{value}"' for key, value in attributes.items() if value))
