"""Declares a table once, for its files and for the data dictionary."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from operator import attrgetter
from typing import Any, Literal

from django.utils import timezone

from sessions.exports.disclosure import Disclosure, days_enrolled

YES_NO = {"0": "No", "1": "Yes"}


@dataclass(frozen=True)
class Column:
    name: str
    description: str
    value: str | Callable[[Any], object]
    """A path of attributes from a row, or a function of the row."""
    unit: str = ""
    coding: Mapping[str, object] = field(default_factory=dict)
    needs: Literal["identity", "free_text", "dates"] | None = None
    """Without this disclosure, the table does not have the column."""


@dataclass(frozen=True)
class Table:
    """A row that has a column with `needs` must have a `participant`."""

    name: str
    description: str
    columns: Sequence[Column]
    rows: Iterable[Any]

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def disclosing(self, disclosure: Disclosure) -> "Table":
        allowed = [column for column in self.columns if not column.needs or getattr(disclosure, column.needs)]
        return replace(self, columns=allowed)

    def cells(self, disclosure: Disclosure) -> Iterator[list[object]]:
        readers = [(c.needs, attrgetter(c.value) if isinstance(c.value, str) else c.value) for c in self.columns]
        for row in self.rows:
            yield [
                read(row) if not needs or getattr(disclosure.about(row.participant), needs) else None
                for needs, read in readers
            ]


CODE = Column("participant", "The participant's code.", "participant.code")


def dated(day_name: str, date_name: str, what: str, when: Callable[[Any], date | None]) -> list[Column]:
    """The day since enrolment and, on request, the true date."""

    def true(row: Any) -> date | None:
        moment = when(row)
        return timezone.localtime(moment).replace(microsecond=0) if isinstance(moment, datetime) else moment

    return [
        Column(day_name, f"{what}, since enrolment.", lambda row: days_enrolled(row.participant, when(row)), "day"),
        Column(date_name, f"{what}, in ISO 8601.", true, needs="dates"),
    ]
