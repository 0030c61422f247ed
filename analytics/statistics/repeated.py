"""Analysis of variance of people measured more than once. Whoever lacks a value is left out, and counted as missing.

A term within people has its degrees of freedom and its p corrected by Greenhouse and Geisser's ε.
"""

from dataclasses import replace

import numpy as np
import scipy

from analytics.spectrum import Values
from analytics.statistics.anova import EMPTY_CELL, between_and_within, f_test, terms
from analytics.statistics.result import NO_SPREAD, SAME_CHANGE, TWO_GROUPS, TWO_PEOPLE, Result
from analytics.statistics.samples import Cells, Groups, complete, is_flat, repeated

_TEST = "Repeated-measures ANOVA"
_EFFECT = "partial η²"


def repeated_anova(conditions: Groups) -> Result:
    rows, missing, note = repeated(conditions)
    result = Result(_TEST, "F", len(rows), missing, note)
    if rows.shape[1] < 2:
        return result.untested(TWO_GROUPS)
    return _within(result, rows, _contrasts(rows.shape[1]))


def two_way_repeated_anova(cells: Cells, factors: tuple[str, str]) -> dict[str, Result]:
    """Both factors are within people, so every cell lists the same people in the same order."""
    levels = _levels(cells)
    rows, missing = complete(row[level] for row in cells.values() for level in levels)
    result = Result(_TEST, "F", len(rows), missing)
    if min(len(cells), len(levels)) < 2:
        return dict.fromkeys(terms(factors), result.untested(EMPTY_CELL))
    a, b = _contrasts(len(cells)), _contrasts(len(levels))
    contrasts = np.kron(a, _average(len(levels))), np.kron(_average(len(cells)), b), np.kron(a, b)
    return {
        term: _within(result, rows, each.astype(float)) for term, each in zip(terms(factors), contrasts, strict=True)
    }


def mixed_anova(cells: Cells, factors: tuple[str, str]) -> dict[str, Result]:
    """The first factor is between people and the second within them. The sums of squares are of Type II."""
    levels = _levels(cells)
    found = [complete(row[level] for level in levels) for row in cells.values()]
    groups = [rows for rows, _ in found if len(rows)]
    result = Result("Mixed ANOVA", "F", sum(map(len, groups)), sum(missing for _, missing in found))
    if min(len(groups), len(levels)) < 2:
        return dict.fromkeys(terms(factors), result.untested(EMPTY_CELL))
    means = [group @ _average(len(levels)) for group in groups]
    changes = [group @ _contrasts(len(levels)) for group in groups]
    everyone, df = np.concatenate(groups), len(groups) - 1
    tests = (
        _term(result, between_and_within(means)[0], df, means, everyone, NO_SPREAD),
        _term(result, _from_zero(np.concatenate(changes)), 1, changes, everyone, SAME_CHANGE),
        _term(result, between_and_within(changes)[0], df, changes, everyone, SAME_CHANGE),
    )
    return dict(zip(terms(factors), tests, strict=True))


def _within(result: Result, rows: Values, contrasts: Values) -> Result:
    if len(rows) < 2:
        return result.untested(TWO_PEOPLE)
    scores = rows @ contrasts
    return _term(result, _from_zero(scores), 1, [scores], rows, SAME_CHANGE)


def _term(result: Result, ss: float, df_each: int, groups: list[Values], rows: Values, if_flat: str) -> Result:
    """Each group has its people's scores on the term's contrasts, which have `df_each` degrees of freedom apiece."""
    residuals = np.concatenate([group - group.mean(axis=0) for group in groups])
    if len(residuals) == len(groups):
        return result.untested("no group has more than one person")
    if is_flat(residuals, rows):
        return result.untested(if_flat)
    scatter, width = residuals.T @ residuals, residuals.shape[1]
    df, df_error = df_each * width, (len(residuals) - len(groups)) * width
    plain = f_test(result, ss, float(scatter.trace()), df, df_error, _EFFECT)
    if width == 1 or plain.statistic is None or plain.p is None:
        return plain
    epsilon = float(scatter.trace() ** 2 / (width * (scatter**2).sum()))
    corrected = replace(plain, details={**plain.details, "epsilon": epsilon, "p_uncorrected": plain.p})
    dfs = epsilon * df, epsilon * df_error
    return corrected.found(plain.statistic, scipy.special.fdtrc(*dfs, plain.statistic), *dfs)


def _levels(cells: Cells) -> list[str]:
    """Those of the second factor that every level of the first has."""
    return [level for level in next(iter(cells.values()), {}) if all(level in row for row in cells.values())]


def _from_zero(scores: Values) -> float:
    return float(len(scores) * (scores.mean(axis=0) ** 2).sum())


def _contrasts(levels: int) -> Values:
    return np.asarray(scipy.linalg.helmert(levels).T, dtype=float)


def _average(levels: int) -> Values:
    """Of unit length, as the contrasts are."""
    return np.full((levels, 1), levels**-0.5)
