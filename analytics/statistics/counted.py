"""Samples too large to list, given as how often each value occurs."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from analytics.spectrum import Values
from analytics.statistics.descriptives import Summary
from analytics.statistics.ranks import KRUSKAL_WALLIS, kruskal_wallis_of_h
from analytics.statistics.result import ALL_EQUAL, TWO_GROUPS, Result
from analytics.statistics.samples import filled

Counts = Mapping[float, int]


def describe_counts(counts: Counts) -> Summary:
    """Only n, the mean, the median and the SD."""
    values, [weights] = _table([counts])
    n = int(weights.sum())
    if not n:
        return Summary(0, 0)
    mean = float(weights @ values / n)
    median = float(values[np.searchsorted(weights.cumsum(), [(n + 1) // 2, n // 2 + 1])].mean())
    sd = float(weights @ (values - mean) ** 2 / (n - 1)) ** 0.5 if n > 1 else None
    return Summary(n, 0, mean, median=median, sd=sd)


def mean_ranks(groups: Mapping[str, Counts]) -> dict[str, float]:
    """Of each group that has a value, among the values of all."""
    _, table = _table(list(groups.values()))
    ranks = _ranks(table.sum(axis=0))
    return {name: float(row @ ranks / row.sum()) for name, row in zip(groups, table, strict=True) if row.any()}


def kruskal_wallis_of_counts(groups: Mapping[str, Counts]) -> Result:
    means, tied = mean_ranks(groups), _table(list(groups.values()))[1].sum(axis=0)
    n = int(tied.sum())
    result = Result(KRUSKAL_WALLIS, "H", n, 0, filled(groups)[2])
    if len(means) < 2:
        return result.untested(TWO_GROUPS)
    if np.count_nonzero(tied) == 1:
        return result.untested(ALL_EQUAL)
    middle = (n + 1) / 2
    between = sum(sum(groups[name].values()) * (mean - middle) ** 2 for name, mean in means.items())
    h = (n - 1) * between / float(tied @ (_ranks(tied) - middle) ** 2)
    return replace(kruskal_wallis_of_h(h, n, len(means)), note=result.note)


def _table(groups: list[Counts]) -> tuple[Values, Values]:
    """Every value in order, and a row of their counts for each group."""
    values = sorted({value for counts in groups for value in counts})
    table = np.array([[counts.get(value, 0) for value in values] for counts in groups], dtype=float)
    return np.array(values, dtype=float), table.reshape(len(groups), len(values))


def _ranks(tied: Values) -> Values:
    return np.asarray(tied.cumsum() - (tied - 1) / 2)
