"""A plot's inside as SVG, by matplotlib. It holds no text: typst sets that, in any script, and never as maths."""

import io
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from analytics.documents.looks import COLOURS, FILL
from analytics.documents.plots import Layer, Plot
from analytics.documents.scales import Scale
from analytics.spectrum import Values

BLEED_PT = 4
"""Around the plot, so that a marker on its edge is whole."""
_MARKERS = {
    "circle": "o",
    "square": "s",
    "triangle-up": "^",
    "diamond": "D",
    "triangle-down": "v",
    "cross": "P",
    "x": "X",
}

Ticks = Sequence[tuple[float, str]]


def ticks_of(scale: Scale, most: int) -> Ticks:
    if scale.categories:
        return list(enumerate(scale.categories))
    low, high = sorted((scale.low, scale.high))
    values = np.asarray(MaxNLocator(most, steps=[1, 2, 5, 10], integer=scale.whole).tick_values(low, high))
    step = values[1] - values[0]
    decimals = max(0, -int(np.floor(np.log10(step) + 1e-6)))
    form = f"z,.{decimals}f" if decimals <= 5 and max(-low, high) < 1e7 else "z.6g"
    shown = [value for value in np.round(values, decimals).tolist() if low - step / 1e6 <= value <= high + step / 1e6]
    return [(value, format(value, form).replace("-", "−")) for value in shown]


def draw(plot: Plot, x_ticks: Ticks, y_ticks: Ticks, width_pt: float, height_pt: float) -> bytes:
    size_pt = np.array([width_pt, height_pt]) + 2 * BLEED_PT
    figure = Figure(figsize=tuple(size_pt / 72), frameon=False)
    left, bottom = BLEED_PT / size_pt
    axes = figure.add_axes((left, bottom, 1 - 2 * left, 1 - 2 * bottom))
    axes.set(xlim=(plot.x.low, plot.x.high), ylim=(plot.y.low, plot.y.high))
    axes.set_axis_off()
    across, up = (plot.x.low, plot.x.high), (plot.y.low, plot.y.high)
    tick = (plot.y.low, plot.y.low - 2.5 / height_pt * (plot.y.high - plot.y.low))
    _rules(axes, [(across, (at, at)) for at, _ in y_ticks], "line", linewidth=0.5, zorder=0, clip_on=False)
    axis = [(across, (up[0], up[0])), *(((at, at), tick) for at, _ in x_ticks)]
    _rules(axes, axis, "edge", linewidth=0.6, clip_on=False, zorder=1.5)
    marks = [((mark.at, mark.at), up) if mark.axis == "x" else (across, (mark.at, mark.at)) for mark in plot.marks]
    _rules(axes, marks, "muted", linewidth=0.6, dashes=(4, 3), zorder=1.6)
    for layer in plot.layers:
        _layer(axes, layer, plot.y)
    svg = io.BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None})
    return svg.getvalue()


def _layer(axes: Axes, layer: Layer, y_scale: Scale) -> None:
    x, y, error, look, kind = layer.x, layer.y, layer.error, layer.look, layer.series.kind
    colour, opacity = COLOURS[look.token], layer.opacity
    if kind == "bars":
        _areas(axes, layer, x[layer.present], np.zeros(layer.present.sum()), y[layer.present])
    elif kind == "box":
        low, lower, median, upper, high = layer.box()
        _areas(axes, layer, x[:1], np.array([lower]), np.array([upper]))
        _rules(axes, [((x[0], x[0]), (low, lower)), ((x[0], x[0]), (upper, high))], look.token, linewidth=0.7)
        _rules(axes, [((x[0] - layer.width / 2, x[0] + layer.width / 2), (median, median))], look.token, linewidth=1.6)
    elif kind != "points":
        steps = kind == "steps"
        (line,) = axes.plot(x, y, color=colour, alpha=opacity, linewidth=layer.line_pt, solid_capstyle="butt")
        line.set(drawstyle="steps-post" if steps else "default", linestyle=(0, look.dashes) if look.dashes else "-")
        if error is not None:
            band = axes.fill_between(x, y - error, y + error, step="post" if steps else None, color=colour, lw=0)
            band.set_alpha(layer.band_opacity)
    if error is not None and kind in ("bars", "points"):
        _rules(axes, [((a, a), (b - e, b + e)) for a, b, e in zip(x, y, error, strict=True)], look.token, linewidth=0.7)
        axes.plot(np.tile(x, 2), np.append(y - error, y + error), "_", color=colour, markersize=3.5, mew=0.7)
    shown = layer.marked & (np.abs(y_scale.share(y) - 0.5) <= 0.5001)
    if shown.any():
        (points,) = axes.plot(layer.scattered_x()[shown], y[shown], _MARKERS[look.marker], color=colour, clip_on=False)
        size_pt = layer.marker_pt * (0.85 if look.marker in ("square", "diamond") else 1)
        points.set(markersize=size_pt, markeredgewidth=0, alpha=0.85 * opacity, zorder=3)


def _areas(axes: Axes, layer: Layer, x: Values, low: Values, high: Values) -> None:
    left, right, colour = x - layer.width / 2, x + layer.width / 2, COLOURS[layer.look.token]
    corners = list(np.array([(left, low), (right, low), (right, high), (left, high)]).transpose(2, 0, 1))
    axes.add_collection(PolyCollection(corners, facecolor=COLOURS["card"], linewidth=0), autolim=False)
    axes.add_collection(PolyCollection(corners, facecolor=(colour, FILL), edgecolor=colour, lw=0.7), autolim=False)
    if layer.look.hatch:
        ink = (colour, 0.35 if layer.series.kind == "box" else 0.8)
        hatched = PolyCollection(corners, facecolor="none", edgecolor=ink, linewidth=0, hatch=layer.look.hatch * 4)
        hatched.set_hatch_linewidth(0.4)
        axes.add_collection(hatched, autolim=False)


def _rules(axes: Axes, rules: Sequence[tuple[Sequence[float], Sequence[float]]], token: str, **style: object) -> None:
    """Straight lines, each given as its two x and its two y, drawn as one path."""
    if rules:
        x, y = (np.ravel([[*rule[side], np.nan] for rule in rules]) for side in (0, 1))
        axes.plot(x, y, color=COLOURS[token], solid_capstyle="butt")[0].set(**style)
