"""What stands around a figure's plots: their grid, their legends and the labels of their marks."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from analytics.documents.looks import Look
from analytics.documents.plots import Plot, plot_of
from analytics.documents.scales import Scale
from analytics.exhibits import Figure, Mark

_LETTERS_ACROSS = 120
"""Of small type, on a page."""
_LETTERS_BESIDE = 11
_MOST_ROWS = 4
"""Of a label beside a plot, and of labels above it. Marks that are closer still go without."""


@dataclass(frozen=True)
class Key:
    name: str
    look: Look
    parts: frozenset[str]


@dataclass(frozen=True)
class Arrangement:
    plots: Sequence[Plot]
    columns: int
    legend: Sequence[Key]
    legends: Sequence[Sequence[Key]]
    """Each plot's own, where one for all would mislead."""


def arrange(figure: Figure) -> Arrangement:
    plots = [plot_of(panel) for panel in figure.panels]
    legends, legend = [_keys([plot]) for plot in plots], _keys(plots)
    all_named = all(keys or not plot.layers for keys, plot in zip(legends, plots, strict=True))
    ambiguous = len({(key.look, key.parts) for key in legend}) < len(legend) and any(k != legend for k in legends if k)
    if all_named and not ambiguous:
        return Arrangement(plots, _columns(plots), legend, [[] for _ in plots])
    return Arrangement(plots, _columns(plots), [], legends)


def labels_above(plot: Plot, letters: float) -> list[tuple[str, float, int]]:
    """Those of the upright marks, in a plot so many letters wide: the text, its middle from 0 to 1, and its row."""
    ends: list[float] = []
    placed = []
    for share, label in _labels(plot.marks, "x", plot.x):
        half = min(0.5, (len(label) + 1) / letters / 2)
        middle = min(max(share, half), 1 - half)
        row = next((row for row, end in enumerate(ends) if end <= middle - half), len(ends))
        if row < _MOST_ROWS:
            ends[row : row + 1] = [middle + half]
            placed.append((label, middle, row))
    return placed


def labels_beside(plot: Plot, lines: float) -> list[tuple[list[str], float]]:
    """Those of the level marks, in a plot so many lines high: the text's lines, and its middle from 0 to 1."""
    top, placed = 0.0, []
    for share, label in _labels(plot.marks, "y", plot.y):
        wrapped = textwrap.wrap(label, _LETTERS_BESIDE, max_lines=_MOST_ROWS, placeholder="…")
        half = len(wrapped) / lines / 2
        top = max(share - half, top) + 2 * half
        placed.append((wrapped, top - half))
    return [(wrapped, middle - max(0, top - 1.05)) for wrapped, middle in placed]


def _labels(marks: Sequence[Mark], axis: str, scale: Scale) -> list[tuple[float, str]]:
    return sorted((scale.share(mark.at), mark.label) for mark in marks if mark.axis == axis and mark.label.strip())


def _keys(plots: Sequence[Plot]) -> list[Key]:
    parts: dict[tuple[str, Look], frozenset[str]] = defaultdict(frozenset)
    for layer in (layer for plot in plots for layer in plot.layers if layer.series.name):
        parts[layer.series.name, layer.look] |= layer.parts
    return [Key(name, look, drawn) for (name, look), drawn in parts.items()]


def _columns(plots: Sequence[Plot]) -> int:
    """Up to three, or fewer where categories need the room."""
    wanted = 1 if len(plots) < 2 else 2 if len(plots) in (2, 4) else 3
    letters = max((_letters(plot) for plot in plots), default=0)
    return max(1, min(wanted, _LETTERS_ACROSS // (letters + 10)))


def _letters(plot: Plot) -> int:
    longest = max((len(word) for name in plot.x.categories for word in name.split()), default=0)
    areas = sum(1 if layer.series.kind == "box" else len(layer.x) for layer in plot.layers if layer.width)
    return max(len(plot.x.categories) * min(longest + 1, 7), areas)
