"""A plot as Plotly takes it."""

import re
import textwrap
from typing import Any

import numpy as np

from analytics.documents.arrangement import labels_above, labels_beside
from analytics.documents.looks import FILL, Paint
from analytics.documents.plots import Layer, Plot
from analytics.documents.scales import Scale, name_of
from analytics.spectrum import Values

Json = dict[str, Any]
_LETTERS_ACROSS, _LINES_UP = 105, 13
"""What a figure has room for on a tablet."""
_LINE_PX, _LETTER_PX = 14, 6.5
_PX_PER_PT = 1.75
"""A screen shows everything larger than paper does."""


def plotly_of(plot: Plot, columns: int, paint: Paint) -> Json:
    letters = _LETTERS_ACROSS / min(columns, 2) - 10
    above, beside = labels_above(plot, letters), labels_beside(plot, _LINES_UP)
    label = {"xref": "paper", "yref": "paper", "showarrow": False, "font": {"size": 11}, "borderpad": 0}
    annotations = [
        label
        | {"text": _literal(text), "x": x, "y": 1, "xanchor": "center", "yanchor": "bottom", "yshift": row * _LINE_PX}
        for text, x, row in above
    ] + [
        label | {"text": _literal(*lines), "x": 1, "y": y, "xanchor": "left", "yanchor": "middle", "align": "left"}
        for lines, y in beside
    ]
    rule = {"type": "line", "xref": "paper", "yref": "paper", "x0": 0, "x1": 1, "y0": 0, "y1": 1}
    rule["line"] = {"color": paint("muted", 1), "width": 1, "dash": "4px,3px"}
    top_px = 10 + _LINE_PX * max((row + 1 for *_, row in above), default=0)
    right_px = 12 + _LETTER_PX * max((len(line) for lines, _ in beside for line in lines), default=0)
    across = {"showgrid": False, "showline": True, "linecolor": paint("edge", 1), "ticks": "outside", "ticklen": 4}
    layout = {
        "xaxis": _axis(plot.x, plot.panel.x_title, round(letters), paint) | across,
        "yaxis": _axis(plot.y, plot.panel.y_title, 32, paint) | {"ticklabelstandoff": 5, "nticks": 7},
        "shapes": [rule | {f"{m.axis}ref": m.axis, f"{m.axis}0": m.at, f"{m.axis}1": m.at} for m in plot.marks],
        "annotations": annotations,
        "margin": {"l": 56, "r": right_px, "t": top_px, "b": 44},
        "barmode": "overlay",
        "hovermode": "closest",
        "showlegend": False,
        "paper_bgcolor": paint("card", 0),
        "plot_bgcolor": paint("card", 0),
        "font": {"family": "Inter, system-ui, sans-serif", "size": 12, "color": paint("muted", 1)},
        "hoverlabel": {
            "bgcolor": paint("card", 1),
            "bordercolor": paint("edge", 1),
            "font": {"color": paint("ink", 1)},
        },
    }
    return {"data": [trace for layer in plot.layers for trace in _traces(layer, paint)], "layout": layout}


def _literal(*lines: str) -> str:
    """Plotly reads tags and links in its texts, fills in what stands in %{}, and takes $x$ for maths."""
    return "<br>".join(re.sub(r"[&<>$]|%(?={)", lambda mark: f"&#{ord(mark[0])};", line) for line in lines)


def _axis(scale: Scale, title: str, letters: int, paint: Paint) -> Json:
    axis = {
        "title": {"text": _literal(*textwrap.wrap(title, letters)), "standoff": 8, "font": {"size": 12}},
        "type": "linear",
        "range": [scale.low, scale.high],
        "automargin": True,
        "zeroline": False,
        "gridcolor": paint("line", 0.8),
        "tickcolor": paint("edge", 1),
        "exponentformat": "e",
        "minexponent": 6,
    }
    if names := scale.categories:
        room = max(12, letters // len(names))
        shown = range(0, len(names), 1 + len(names) // 36)
        wrapped = [_literal(*textwrap.wrap(names[n], room, max_lines=4, placeholder="…")) for n in shown]
        return axis | {"tickvals": list(shown), "ticktext": wrapped, "autotickangles": [0, -45]}
    return axis | ({"dtick": 1} if scale.whole and abs(scale.high - scale.low) < 8 else {})


def _listed(values: Values) -> list[float | None]:
    return [float(f"{value:.8g}") if np.isfinite(value) else None for value in values.tolist()]


def _traces(layer: Layer, paint: Paint) -> list[Json]:
    series, look = layer.series, layer.look
    colour, fill = paint(look.token, layer.opacity), paint(look.token, FILL)
    trace: Json = {
        "x": _listed(layer.scattered_x()),
        "y": _listed(layer.y),
        "mode": "markers",
        "marker": {"color": colour, "symbol": look.marker, "size": _PX_PER_PT * layer.marker_pt, "line": {"width": 0}},
        **_hover(layer),
    }
    if series.kind == "box":
        figures = zip(("lowerfence", "q1", "median", "q3", "upperfence"), layer.box(), strict=True)
        box = {"type": "box", "x": [layer.x[0]], "width": layer.width, "fillcolor": fill, "hoverinfo": "y"}
        return [box | {name: [value] for name, value in figures} | {"line": {"color": colour, "width": 1.3}}, trace]
    if series.kind == "bars":
        pattern = {"shape": look.hatch, "fgcolor": colour, "fillmode": "overlay", "size": 6, "solidity": 0.15}
        marker = {"color": fill, "line": {"color": colour, "width": 1}, "pattern": pattern}
        trace |= {"type": "bar", "width": layer.width, "marker": marker}
        del trace["mode"]
    if series.kind in ("bars", "points"):
        if layer.error is not None:
            trace["error_y"] = {"array": _listed(layer.error), "color": colour, "thickness": 1, "width": 3}
        return [trace]
    shape, width_px = "hv" if series.kind == "steps" else "linear", _PX_PER_PT * layer.line_pt
    dash = ",".join(f"{length * width_px:g}px" for length in look.dashes) or "solid"
    trace["line"] = {"color": colour, "width": width_px, "dash": dash, "shape": shape}
    trace["mode"] = "lines+markers" if layer.marked.any() else "lines"
    if "marker" not in layer.parts and layer.marked.any():
        trace["marker"]["opacity"] = layer.marked.astype(int).tolist()
    return [*_bands(layer, shape, paint), trace]


def _bands(layer: Layer, shape: str, paint: Paint) -> list[Json]:
    """A lower and an upper edge for each stretch between gaps."""
    if layer.error is None:
        return []
    colour = paint(layer.look.token, layer.band_opacity)
    edge = {"mode": "lines", "line": {"width": 0, "shape": shape}, "hoverinfo": "skip"}
    stretches = np.flatnonzero(np.diff(layer.present & np.isfinite(layer.error), prepend=False, append=False))
    return [
        edge | {"x": _listed(layer.x[first:end]), "y": _listed((layer.y + sign * layer.error)[first:end])} | fill
        for first, end in stretches.reshape(-1, 2)
        for sign, fill in ((-1, {}), (1, {"fill": "tonexty", "fillcolor": colour}))
    ]


def _hover(layer: Layer) -> Json:
    """What stands beside others is not at its own x, so that is given in words."""
    series = layer.series
    name = _literal(series.name, "") if series.name else ""
    if not layer.width and not any(isinstance(x, str) for x in series.x):
        return {"hovertemplate": name + "%{x:.5~g}: %{y:.4~g}<extra></extra>"}
    own = series.x[:1] * len(layer.y) if series.kind == "box" else series.x
    names = ["" if x is None else _literal(name_of(x)) for x in own]
    return {"customdata": names, "hovertemplate": name + "%{customdata}: %{y:.4~g}<extra></extra>"}
