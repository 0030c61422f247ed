"""How a table's cells line up."""

import re
from dataclasses import dataclass

from analytics.exhibits import Table
from analytics.wording import MISSING

_NUMBER = re.compile(r"(?:[<>≤≥] ?)?[-−+]?\d[\d,]*(\.\d+)?(\*?)")
_NUMERIC = re.compile(r"[(\[<>≤≥ ]*[-−+]?\d(?:[-−–+±\d.,:;/%*†→e ()\[\]]|to|of|missing)*")
"""Such as "12 (40%)", "1.2 ± 0.3" and "−1 to 4"."""


@dataclass(frozen=True)
class Column:
    title: str
    cells: list[str]
    numeric: bool
    pads: list[str]
    """What to leave room for after each cell, so that the decimal points stand in line."""


def columns_of(table: Table) -> list[Column]:
    """A row that is too short is filled, and one that is too long loses nothing."""
    count = max(map(len, [table.columns, *table.rows]))
    filled = [row + [""] * (count - len(row)) for row in [table.columns, *table.rows]]
    return [_column(title, cells, first=not n) for n, (title, *cells) in enumerate(zip(*filled, strict=True))]


def _column(title: str, cells: list[str], *, first: bool) -> Column:
    said = [cell for cell in cells if cell not in ("", MISSING)]
    numeric = not first and sum(bool(_NUMERIC.fullmatch(cell)) for cell in said) >= 0.7 * len(said)
    numbers = [_NUMBER.fullmatch(cell) if numeric else None for cell in cells]
    most = max((len(found[1] or "") for found in numbers if found), default=0)
    longest, star = ".".ljust(most, "0")[:most], "*" * any(found[2] for found in numbers if found)
    pads = [longest[len(found[1] or "") :] + star * (not found[2]) if found else "" for found in numbers]
    return Column(title, cells, numeric, pads)
