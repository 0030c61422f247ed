"""CSV for spreadsheets and statistics packages, and TSV as BIDS defines it."""

import csv
import math
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from numbers import Integral, Real
from pathlib import Path

import numpy as np

from analytics.errors import printable

Row = Sequence[object] | Mapping[str, object]

_FORMULA = re.compile(r"[\t\r\n]|\s*[-=+@＝＋－＠]")


def plain(value: object) -> str | int | float | None:
    """A number, a text, or None for what is missing. True is 1, and dates are in ISO 8601."""
    if isinstance(value, Integral | np.bool_):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, date):
        return value.isoformat()
    return None if value is None else str(value) or None


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Row]) -> None:
    """A row is in the order of `columns`, or keyed by them.

    Excel needs a byte-order mark to read UTF-8, but scripts trip over one, so a file that is all ASCII has none.
    """
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace", newline="") as draft:
        writer = csv.writer(draft)
        writer.writerow(map(_inert, columns))
        for row in rows:
            writer.writerow(map(_inert, map(row.get, columns) if isinstance(row, Mapping) else row))
        draft.seek(0)
        only_ascii = all(map(str.isascii, draft))
        draft.seek(0)
        with path.open("w", encoding="ascii" if only_ascii else "utf-8-sig", newline="") as file:
            file.writelines(draft)


def write_tsv(path: Path, columns: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Each row stays on one line, and what is missing is `n/a`."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(columns)
        for row in rows:
            cells = (_inert(printable(value).strip() if isinstance(value, str) else value) for value in row)
            writer.writerow("n/a" if cell is None else cell for cell in cells)


def _inert(value: object) -> str | int | float | None:
    """An apostrophe keeps a spreadsheet from running a text as a formula."""
    cell = plain(value)
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
