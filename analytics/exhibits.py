"""Figures and tables, described once. A page draws them with Plotly and a PDF with matplotlib."""

import math
from collections.abc import Iterable
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

_DIGITS = 6


def _plain(values: Iterable[Any]) -> list[float | str | None]:
    """Takes arrays too. What is not a finite number becomes a gap."""
    return [value if value is None or isinstance(value, str) else _rounded(value) for value in values]


def _rounded(value: float) -> float | None:
    return float(f"{value:.{_DIGITS}g}") if math.isfinite(value) else None


Column = Annotated[list[float | str | None], BeforeValidator(_plain)]


class _Part(BaseModel):
    """All text is plain text, and may be a user's."""

    model_config = ConfigDict(frozen=True, extra="forbid")


class Series(_Part):
    """`x` holds numbers or the names of categories. A box has one `x`, and its observations as `y`."""

    kind: Literal["line", "steps", "points", "fit", "bars", "box"]
    x: Column
    y: Column
    name: str = ""
    """For the legend. Without one, the series is left out of it."""
    error: Column | None = None
    """Plus and minus: a band around a line, and whiskers on points and bars."""
    look: int = 0
    """Series with the same number share a colour, a dash and a marker."""

    def __init__(self, kind: str, x: Any, y: Any, **more: Any) -> None:
        super().__init__(**{"kind": kind, "x": x, "y": y, **more})


class Mark(_Part):
    """A labelled line across a panel."""

    axis: Literal["x", "y"]
    at: float
    label: str = ""


class Panel(_Part):
    """An axis title gives its unit in brackets, as in "Time (s)"."""

    title: str = ""
    x_title: str
    y_title: str
    series: list[Series]
    marks: list[Mark] = []
    y_range: tuple[float, float] | None = None


class Figure(_Part):
    type: Literal["figure"] = "figure"
    title: str
    caption: str = ""
    """What it shows, for someone who cannot see it as well."""
    panels: list[Panel]


class Table(_Part):
    """The cells are worded already. The first column names the rows."""

    type: Literal["table"] = "table"
    title: str
    caption: str = ""
    columns: list[str]
    rows: list[list[str]]


Exhibit = Annotated[Figure | Table, Field(discriminator="type")]


class Section(_Part):
    title: str
    paragraphs: list[str] = []
    exhibits: list[Exhibit] = []
