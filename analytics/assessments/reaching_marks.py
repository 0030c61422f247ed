"""The 0/1 tables that compare a first trial with a last one, and their totals."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from analytics.statistics import Result
from analytics.wording import MISSING

YES, NO, NOT_SIGNIFICANT = "1", "0", "NA"


def exceeds(value: float, other: float) -> str:
    if np.isnan(value) or np.isnan(other):
        return MISSING
    return YES if value > other else NO


def weakened(first: Result, last: Result, alpha: float) -> str:
    """Whether a correlation came nearer to zero. Both must be significant for that to mean anything."""
    if first.statistic is None or first.p is None or last.statistic is None or last.p is None:
        return MISSING
    return exceeds(abs(first.statistic), abs(last.statistic)) if max(first.p, last.p) < alpha else NOT_SIGNIFICANT


@dataclass(frozen=True)
class Score:
    """As in the study, NA counts among the comparisons. What could not be measured does not."""

    total: int
    comparisons: int
    not_significant: int
    missing: int

    @classmethod
    def of(cls, marks: Iterable[str]) -> Self:
        count = list(marks).count
        return cls(count(YES), count(YES) + count(NO) + count(NOT_SIGNIFICANT), count(NOT_SIGNIFICANT), count(MISSING))

    @property
    def percent(self) -> float | None:
        return 100 * self.total / self.comparisons if self.comparisons else None

    def __str__(self) -> str:
        return f"{self.total:,} of {self.comparisons:,}" if self.comparisons else MISSING
