"""The product's colours, and how series differ: by dash, marker and hatch too, so that they can be told in grey."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

COLOURS = {
    "page": "#f3f6f7",
    "card": "#ffffff",
    "line": "#dbe3e6",
    "edge": "#7a8c94",
    "ink": "#14262e",
    "muted": "#52666f",
    "accent": "#0b6678",
    "accent-tint": "#e0f1f4",
    "good": "#1a6b43",
    "warn": "#8a4b00",
    "warn-tint": "#fdf0d9",
    "danger": "#b3261e",
    "simulated": "#5d43a8",
    "simulated-tint": "#eee9fb",
}
"""The light values of the pages' design tokens."""

Paint = Callable[[str, float], str]
"""Words a token and an opacity as a colour."""

FILL, BAND = 0.22, 0.13
"""The opacity of a bar or box, and of the band around a line."""

_TOKENS = ("accent", "warn", "simulated", "good", "danger", "muted")
_DASHES = ((), (5, 2), (1, 1.6), (6, 1.6, 1, 1.6), (2.5, 2.5), (10, 2), (5, 1.4, 1, 1.4, 1, 1.4))
_HATCHES = ("", "/", ".", "\\", "x", "-", "|")
_MARKERS = {
    "circle": "M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "square": "M-2.7-2.7h5.4v5.4h-5.4z",
    "triangle-up": "M0-3.4L3.4 3h-6.8z",
    "diamond": "M0-3.7L3.7 0L0 3.7L-3.7 0z",
    "triangle-down": "M0 3.4L3.4-3h-6.8z",
    "cross": "M-1-3.4h2v2.4h2.4v2h-2.4v2.4h-2v-2.4h-2.4v-2h2.4z",
    "x": "M0-1.4l2-2 1.4 1.4-2 2 2 2-1.4 1.4-2-2-2 2-1.4-1.4 2-2-2-2 1.4-1.4z",
}
_HATCH_PATHS = {
    "": "",
    "/": "M-8 1l5-5M-6 4l8-8M-1 4l8-8M4 4l4-4",
    ".": "M-5.5-1.5h1M-.5-1.5h1M4.5-1.5h1M-3 1.5h1M2 1.5h1",
    "\\": "M8 1l-5-5M6 4l-8-8M1 4l-8-8M-4 4l-4-4",
    "x": "M-8 4l8-8 8 8M-8-4l8 8 8-8",
    "-": "M-8-1.3h16M-8 1.3h16",
    "|": "M-4-4v8M0-4v8M4-4v8",
}


@dataclass(frozen=True)
class Look:
    token: str
    dashes: tuple[float, ...]
    """On and off, in line widths."""
    marker: str
    hatch: str


def look_of(number: int) -> Look:
    """Six colours against seven shapes give 42 looks."""
    shape = number % len(_DASHES)
    return Look(_TOKENS[number % len(_TOKENS)], _DASHES[shape], list(_MARKERS)[shape], _HATCHES[shape])


def on_paper(token: str, opacity: float = 1) -> str:
    red, green, blue = bytes.fromhex(COLOURS[token][1:])
    return f"rgba({red},{green},{blue},{opacity})"


def swatch(look: Look, parts: Collection[str], colour: str) -> str:
    """A legend's sample, as SVG. Its parts are among "area", "stroke" and "marker"."""
    dashes = " ".join(f"{1.2 * length:g}" for length in look.dashes) or "none"
    shapes = {
        "area": f'<path d="M-8-4h16v8h-16z{_HATCH_PATHS[look.hatch]}" stroke-width=".7" fill-opacity="{FILL}"/>',
        "stroke": f'<path d="M-13 0h26" stroke-width="1.2" stroke-dasharray="{dashes}"/>',
        "marker": f'<path d="{_MARKERS[look.marker]}" stroke="none" transform="scale(.85)"/>',
    }
    drawn = "".join(shape for part, shape in shapes.items() if part in parts)
    half = 13 if "stroke" in parts else 9 if "area" in parts else 4
    frame = f'viewBox="{-half} -5 {2 * half} 10" fill="{colour}" stroke="{colour}" aria-hidden="true"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{drawn}</svg>'
