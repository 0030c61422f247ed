"""A panel's axes. Categories stand at 0, 1, 2 and so on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from analytics.spectrum import Values

Cell = float | str | None
_Place = TypeVar("_Place", float, Values)


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    categories: Sequence[str] = ()
    whole: bool = False
    """It counts something, so no tick belongs between two whole numbers."""

    def share(self, value: _Place) -> _Place:
        return (value - self.low) / (self.high - self.low)


def name_of(cell: float | str) -> str:
    return cell if isinstance(cell, str) else f"{cell:g}"


def categories_of(columns: Iterable[Sequence[Cell]]) -> list[str]:
    """In order of appearance. There are none if all cells are numbers."""
    cells = [cell for column in columns for cell in column if cell is not None]
    return list(dict.fromkeys(map(name_of, cells))) if any(isinstance(cell, str) for cell in cells) else []


def positions(column: Sequence[Cell], categories: Sequence[str], length: int) -> Values:
    """Cut or filled with gaps to that length."""
    places = {name: place for place, name in enumerate(categories)}
    cells = [places[name_of(cell)] if places and cell is not None else cell for cell in column[:length]]
    return np.array(cells + [None] * (length - len(cells)), dtype=float)


def scale_over(values: Values, categories: Sequence[str], *, whole: bool, margin: float, zero: bool = False) -> Scale:
    """With `zero` it reaches zero, and has no margin beyond it: bars stand on their axis."""
    if categories:
        return Scale(-0.5, len(categories) - 0.5, categories)
    found = np.append(values[np.isfinite(values)], [0.0] * zero)
    low, high = (float(found.min()), float(found.max())) if len(found) else (0.0, 1.0)
    room = margin * (high - low) or max(abs(high) / 10, whole) or 1
    return Scale(0 if zero and low == 0 else low - room, 0 if zero and low < high == 0 else high + room, (), whole)
