"""Where everything in a panel goes, worked out once so that the page and the PDF show the same."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from analytics.documents.looks import BAND, Look, look_of
from analytics.documents.scales import Scale, categories_of, positions, scale_over
from analytics.exhibits import Mark, Panel, Series
from analytics.spectrum import Values

NOTHING = "Nothing to show"
_AREAS, _LINES = ("bars", "box"), ("line", "steps", "fit")
_FEW = 24
"""A line has markers up to this many points."""
_MANY, _DENSE = 60, 400
"""With more points than these, markers are small and lines are thin."""
_CROWD = 6
"""More unnamed lines than this are drawn faint."""
_FILLED = 0.72
"""The share of a category's room that its bars or boxes take."""


@dataclass(frozen=True, eq=False)
class Layer:
    """A series in its place. NaN is a gap."""

    series: Series
    x: Values
    y: Values
    error: Values | None
    width: float = 0
    faint: bool = False
    band_opacity: float = BAND
    """Less where there are many, which would darken one another until no line showed."""
    bare: bool = False
    """Some of this line's points are picked out by another series, which markers of its own would hide in grey."""

    @property
    def look(self) -> Look:
        return look_of(self.series.look)

    @property
    def present(self) -> NDArray[np.bool_]:
        return np.isfinite(self.x + self.y)

    @property
    def marked(self) -> NDArray[np.bool_]:
        """The points with a marker. One between two gaps has no line to show it."""
        few = self.series.kind == "line" and len(self.x) <= _FEW and not self.bare
        if few or self.series.kind in ("points", "box"):
            return self.present
        beside = np.pad(self.present, 1)
        return self.present & ~beside[:-2] & ~beside[2:] & (self.series.kind in _LINES)

    @property
    def marker_pt(self) -> float:
        """Points stand out from the markers of a line that they lie on."""
        if self.series.kind == "box" or self.faint or self.marked.sum() > _MANY:
            return 3
        return 5 if self.series.kind == "points" else 3.6

    @property
    def line_pt(self) -> float:
        """A long line that zigzags is thin too, or in grey it would swallow the markers on it."""
        turns = np.count_nonzero(np.diff(np.sign(np.diff(self.y[self.present]))))
        jagged = self.series.kind == "line" and turns > _MANY / 2
        return 0.45 if jagged else 0.6 if self.faint or len(self.x) > _DENSE else 1.2

    @property
    def opacity(self) -> float:
        return 0.45 if self.faint else 1

    @property
    def parts(self) -> frozenset[str]:
        """Those of its swatch."""
        if self.series.kind in _AREAS:
            return frozenset({"area"})
        drawn = {"stroke": self.series.kind in _LINES, "marker": np.array_equal(self.marked, self.present)}
        return frozenset(part for part, there in drawn.items() if there)

    def box(self) -> list[float]:
        """The whiskers' ends and the quartiles, from low to high. A whisker reaches 1.5 IQR at most (Tukey)."""
        lower, median, upper = np.percentile(self.y, [25, 50, 75])
        reach = 1.5 * (upper - lower)
        within = self.y[(self.y >= lower - reach) & (self.y <= upper + reach)]
        return [float(value) for value in (min(lower, *within), lower, median, upper, max(upper, *within))]

    def scattered_x(self) -> Values:
        """A box's points are moved sideways, the same way each time."""
        spread = 0.3 * self.width if self.series.kind == "box" and len(self.x) > 1 else 0
        return self.x + np.random.default_rng(0).uniform(-spread, spread, len(self.x))


@dataclass(frozen=True)
class Plot:
    panel: Panel
    layers: Sequence[Layer]
    """Only those with something to show."""
    marks: Sequence[Mark]
    x: Scale
    y: Scale


def plot_of(panel: Panel) -> Plot:
    x_names = categories_of(series.x for series in panel.series)
    y_names = categories_of(series.y for series in panel.series)
    layers = [layer for series in panel.series if (layer := _layer(series, x_names, y_names)).present.any()]
    whole_x, whole_y = _whole([layer.x for layer in layers]), _whole([layer.y for layer in layers])
    picked = [_places(layer) for layer in layers if layer.series.kind == "points"]
    layers = [replace(layer, bare=any(each <= _places(layer) for each in picked)) for layer in layers]
    if (bands := sum(layer.error is not None for layer in layers)) > 2:
        layers = [replace(layer, band_opacity=2 * BAND / bands) for layer in layers]
    layers = _side_by_side(layers, bool(x_names))
    if len(crowd := [layer for layer in layers if layer.series.kind in _LINES and not layer.series.name]) > _CROWD:
        layers = [replace(layer, faint=layer in crowd) for layer in layers]
    marks = [mark for mark in panel.marks if np.isfinite(mark.at)]
    across, up = ([np.array([mark.at for mark in marks if mark.axis == axis])] for axis in "xy")
    across += [layer.x + sign * layer.width / 2 for layer in layers for sign in (-1, 1)]
    up += [layer.y for layer in layers]
    up += [layer.y + sign * layer.error for layer in layers if layer.error is not None for sign in (-1, 1)]
    bars = any(layer.series.kind == "bars" for layer in layers)
    x = scale_over(np.concatenate(across), x_names, whole=whole_x, margin=0.04)
    y = scale_over(np.concatenate(up), y_names, whole=whole_y, margin=0.07, zero=bars)
    if panel.y_range and np.isfinite(panel.y_range).all() and panel.y_range[0] != panel.y_range[1]:
        y = replace(y, low=panel.y_range[0], high=panel.y_range[1], whole=whole_y and abs(np.ptp(panel.y_range)) >= 1)
    return Plot(panel, layers, [m for m in marks if 0 <= (x if m.axis == "x" else y).share(m.at) <= 1], x, y)


def _places(layer: Layer) -> set[tuple[float, float]]:
    return set(zip(layer.x[layer.present].tolist(), layer.y[layer.present].tolist(), strict=True))


def _layer(series: Series, x_names: Sequence[str], y_names: Sequence[str]) -> Layer:
    y = positions(series.y, y_names, len(series.y))
    if series.kind == "box":
        y = y[np.isfinite(y)]
        return Layer(series, np.repeat(positions(series.x, x_names, 1), len(y)), y, None)
    error = np.abs(positions(series.error, (), len(y))) if series.error else None
    return Layer(series, positions(series.x, x_names, len(y)), y, error)


def _whole(columns: list[Values]) -> bool:
    return not any(np.nansum(column % 1) for column in columns)


def _side_by_side(layers: list[Layer], categorical: bool) -> list[Layer]:
    """Bars and boxes that share an x share its room, and points follow those of their look.

    Without any, points with whiskers step aside a little, so that one whisker does not hide another.
    """
    areas = [layer for layer in layers if layer.series.kind in _AREAS]
    whiskered = [layer for layer in layers if categorical and layer.series.kind == "points" and layer.error is not None]
    sharing: dict[float, list[Layer]] = defaultdict(list)
    for layer in areas or whiskered:
        for x in np.unique(layer.x[layer.present]):
            sharing[x].append(layer)
    if not sharing:
        return layers
    room = 1.0 if categorical or len(sharing) == 1 else float(np.diff(sorted(sharing)).min())
    step = room * (_FILLED if areas else _FILLED / 2) / max(map(len, sharing.values()))

    def shift(layer: Layer, x: float) -> float:
        there = sharing.get(x, [])
        alike = [each for each in there if each.series.look == layer.series.look]
        leader = layer if layer in there else alike[0] if len(alike) == 1 else None
        return step * (there.index(leader) - (len(there) - 1) / 2) if leader else 0

    width = min(0.9 * step, room * len(sharing) / 4)
    return [
        replace(layer, x=layer.x + [shift(layer, x) for x in layer.x], width=width * (layer in areas))
        for layer in layers
    ]
