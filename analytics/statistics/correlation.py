"""Correlations, with intervals by Fisher's z."""

import math
from collections.abc import Callable
from itertools import permutations

import numpy as np
import scipy

from analytics.spectrum import Values
from analytics.statistics.result import ALPHA, Estimate, Result
from analytics.statistics.samples import ROUNDING, Sample, complete, is_flat

_EXACT_UP_TO = 7
"""With so few people every order can be tried, and the t approximation would call a perfect ρ certain."""


def pearson(x: Sample, y: Sample) -> Result:
    return _correlation("Pearson's correlation", "r", x, y, _pearson)


def spearman(x: Sample, y: Sample) -> Result:
    return _correlation("Spearman's correlation", "rho", x, y, _spearman)


def _correlation(
    test: str, symbol: str, x: Sample, y: Sample, measure: Callable[[Values, Values], tuple[float, float, float]]
) -> Result:
    """`measure` gives the coefficient, its p, and the variance of its z times n − 3."""
    rows, missing = complete([x, y])
    n = len(rows)
    result = Result(test, symbol, n, missing)
    if n < 3:
        return result.untested("fewer than three people have both values")
    if any(map(is_flat, rows.T)):
        return result.untested("one of the two does not vary")
    r, p, variance = measure(rows[:, 0], rows[:, 1])
    name = symbol.replace("rho", "ρ")
    if n == 3 or 1 - abs(r) < ROUNDING:
        return result.found(r, p, effect=Estimate(name, r))
    margin = scipy.special.ndtri(1 - ALPHA / 2) * (variance / (n - 3)) ** 0.5
    return result.found(r, p, effect=Estimate(name, r, *(math.tanh(math.atanh(r) + m) for m in (-margin, margin))))


def _pearson(x: Values, y: Values) -> tuple[float, float, float]:
    test = scipy.stats.pearsonr(x - x.mean(), y - y.mean())
    return round(float(test.statistic), 14), float(test.pvalue), 1


def _spearman(x: Values, y: Values) -> tuple[float, float, float]:
    """The variance is Bonett and Wright's (2000)."""
    x, y = scipy.stats.rankdata(x), scipy.stats.rankdata(y)
    rho, p, _ = _pearson(x, y)
    if len(x) <= _EXACT_UP_TO:
        products = np.abs(np.array(list(permutations(x - x.mean()))) @ y)
        p = float((products >= products[0]).mean())
    return rho, p, 1 + rho**2 / 2
