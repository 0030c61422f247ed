"""An XLSX workbook, written a row at a time."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

import xlsxwriter

from analytics.writers.delimited import plain

MOST_ROWS = 1_048_576
"""Of a sheet in Excel, with its heading."""
_CREATED = datetime(1980, 1, 1, tzinfo=UTC)  # in place of today, which may be the day of a session


class Workbook:
    def __init__(self, path: Path, most_rows: int = MOST_ROWS) -> None:
        self._book = xlsxwriter.Workbook(path, {"constant_memory": True, "use_zip64": True})
        self._book.set_properties({"created": _CREATED})
        self._bold = self._book.add_format({"bold": True})
        self._rows_per_sheet = most_rows - 1

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._book.close()

    def copying(
        self, name: str, columns: Sequence[str], rows: Iterable[Sequence[object]]
    ) -> Iterator[Sequence[object]]:
        """Passes each row on once it is in the sheet. A full sheet goes on in `name (2)`, and so on."""
        names = (f"{name} ({number})" for number in itertools.count(2))
        sheet = self._add_sheet(name, columns)
        for index, row in enumerate(rows):
            if index and not index % self._rows_per_sheet:
                sheet = self._add_sheet(next(names), columns)
            for column, value in enumerate(row):
                _write(sheet, 1 + index % self._rows_per_sheet, column, plain(value))
            yield row

    def _add_sheet(self, name: str, columns: Sequence[str]) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        for column, title in enumerate(columns):
            sheet.set_column(column, column, max(12, len(title) + 2))
            sheet.write_string(0, column, title, self._bold)
        return sheet


def _write(sheet: Any, row: int, column: int, cell: str | float | None) -> None:
    if isinstance(cell, str) and cell.startswith("<r>") and cell.endswith("</r>"):
        sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:])  # XlsxWriter would take it whole for markup
    elif isinstance(cell, str):
        sheet.write_string(row, column, cell)
    elif cell is not None:
        sheet.write_number(row, column, cell)
