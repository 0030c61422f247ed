"""A figure as typst takes it: each plot's drawing, and the words to set around it. Lengths are in points."""

import math
from collections.abc import Sequence
from typing import Any

from analytics.documents.arrangement import Key, arrange, labels_above, labels_beside
from analytics.documents.drawing import BLEED_PT, draw, ticks_of
from analytics.documents.looks import COLOURS, swatch
from analytics.documents.plots import Plot
from analytics.exhibits import Figure

_GAP_PT = 14
_LETTER_PT, _LINE_PT = 4.3, 8
_TITLE_PT, _TITLE_LETTERS_PT = 9, 3.9
"""A line of an axis title: its height, and each letter's width."""


def plate_of(figure: Figure, width_pt: float) -> dict[str, Any]:
    arranged = arrange(figure)
    columns, rows = arranged.columns, math.ceil(len(arranged.plots) / arranged.columns)
    cell_pt = (width_pt - _GAP_PT * (columns - 1)) / columns
    height_pt = (160 if columns == 1 else 130) if rows == 1 else 105 if rows == 2 else 88
    left_pt = max((_left_pt(plot, height_pt) for plot in arranged.plots), default=0)
    plots = [
        _plot(plot, cell_pt, min(left_pt, cell_pt / 2), height_pt) | {"legend": _legend(keys)}
        for plot, keys in zip(arranged.plots, arranged.legends, strict=True)
    ]
    return {"plots": plots, "across": columns, "gap": _GAP_PT, "bleed": BLEED_PT, "legend": _legend(arranged.legend)}


def _legend(keys: Sequence[Key]) -> list[tuple[str, str]]:
    return [(swatch(key.look, key.parts, COLOURS[key.look.token]), key.name) for key in keys]


def _left_pt(plot: Plot, height_pt: float) -> float:
    """The room that the upright axis takes."""
    lines = math.ceil(len(plot.panel.y_title) * _TITLE_LETTERS_PT * 1.15 / (height_pt + 8))
    letters = max((len(label) for _, label in ticks_of(plot.y, _y_ticks(height_pt))), default=0)
    return lines * _TITLE_PT + letters * _LETTER_PT + 9


def _y_ticks(height_pt: float) -> int:
    return max(6, round(height_pt / 18))


def _plot(plot: Plot, cell_pt: float, left_pt: float, height_pt: float) -> dict[str, Any]:
    beside = labels_beside(plot, height_pt / _LINE_PT) if plot.layers else []
    right_pt = 4 + 0.9 * _LETTER_PT * max((len(line) for lines, _ in beside for line in lines), default=0)
    width_pt = cell_pt - left_pt - right_pt
    x_ticks = ticks_of(plot.x, min(10, max(4, round(width_pt / 30))))
    if not plot.x.categories and (letters := sum(len(label) + 1 for _, label in x_ticks)) * _LETTER_PT > width_pt:
        x_ticks = x_ticks[:: math.ceil(letters * _LETTER_PT / width_pt)]
    x_ticks = x_ticks[:: math.ceil(len(x_ticks) * _LINE_PT / width_pt) or 1]
    y_ticks = ticks_of(plot.y, _y_ticks(height_pt))
    return plot.panel.model_dump(include={"title", "x_title", "y_title"}) | {
        "svg": draw(plot, x_ticks, y_ticks, width_pt, height_pt).decode() if plot.layers else None,
        "left": left_pt,
        "right": right_pt,
        "width": width_pt,
        "height": height_pt,
        "x_ticks": [(plot.x.share(at), label) for at, label in x_ticks],
        "y_ticks": [(plot.y.share(at), label) for at, label in y_ticks],
        "categorical": bool(plot.x.categories),
        "above": labels_above(plot, width_pt / _LETTER_PT) if plot.layers else [],
        "beside": beside,
    }
