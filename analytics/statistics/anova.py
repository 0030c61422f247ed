"""Analysis of variance of independent groups."""

from dataclasses import replace

import numpy as np
import scipy

from analytics.spectrum import Values
from analytics.statistics.result import ALL_EQUAL, ALPHA, NO_SPREAD, ONE_EACH, TWO_EACH, TWO_GROUPS, Estimate, Result
from analytics.statistics.samples import ROUNDING, Cells, Groups, filled, is_flat, present

EMPTY_CELL = "each factor needs two levels, and each combination of them a value"
_ONE_WAY = "One-way ANOVA"
_LARGEST_NONCENTRALITY = 1e8
"""Beyond it the noncentral F cannot be computed, and η² is 1 to every printed digit."""


def one_way_anova(groups: Groups) -> Result:
    kept, missing, note = filled(groups)
    samples = list(kept.values())
    result = Result(_ONE_WAY, "F", sum(map(len, samples)), missing, note)
    if len(samples) < 2:
        return result.untested(TWO_GROUPS)
    if result.n == len(samples):
        return result.untested(ONE_EACH)
    if all(map(is_flat, samples)):
        return result.untested(ALL_EQUAL if is_flat(np.concatenate(samples)) else NO_SPREAD)
    return f_test(result, *between_and_within(samples), len(samples) - 1, result.n - len(samples))


def anova_of_squares(between: float, within: float, df_between: int, df_within: int) -> Result:
    """A one-way ANOVA from the sums of squares that a paper prints."""
    result = Result(_ONE_WAY, "F", df_between + df_within + 1, 0)
    if df_between < 1 or df_within < 1:
        return result.untested(TWO_GROUPS if df_between < 1 else ONE_EACH)
    return f_test(result, between, within, df_between, df_within) if within > 0 else result.untested(NO_SPREAD)


def welch_anova(groups: Groups) -> Result:
    """It does not take the groups' variances to be equal."""
    kept, missing, note = filled(groups)
    samples, k = list(kept.values()), len(kept)
    n = np.array([len(sample) for sample in samples])
    result = Result("Welch's ANOVA", "F", int(n.sum()), missing, note)
    if k < 2:
        return result.untested(TWO_GROUPS)
    if n.min() < 2:
        return result.untested(TWO_EACH)
    if any(map(is_flat, samples)):
        return result.untested(ALL_EQUAL if is_flat(np.concatenate(samples)) else "a group's values are all equal")
    means = np.array([sample.mean() for sample in samples])
    weights = n / np.array([sample.var(ddof=1) for sample in samples])
    unevenness = ((1 - weights / weights.sum()) ** 2 / (n - 1)).sum() / (k**2 - 1)
    spread = (weights * (means - np.average(means, weights=weights)) ** 2).sum() / (k - 1)
    f, df = spread / (1 + 2 * (k - 2) * unevenness), 1 / (3 * unevenness)
    return result.found(f, scipy.special.fdtrc(k - 1, df, f), k - 1, df, effect=one_way_anova(kept).effect)


def two_way_anova(cells: Cells, factors: tuple[str, str]) -> dict[str, Result]:
    """Each factor and their interaction, by Type II sums of squares. Every value counts as independent."""
    found = {(a, b): present(sample) for a, row in cells.items() for b, sample in row.items()}
    kept = {cell: values for cell, (values, _) in found.items() if len(values)}
    samples = list(kept.values())
    result = Result("Two-way ANOVA", "F", sum(map(len, samples)), sum(missing for _, missing in found.values()))
    df_a, df_b = (len({cell[factor] for cell in kept}) - 1 for factor in (0, 1))
    if min(df_a, df_b) < 1 or len(kept) < (df_a + 1) * (df_b + 1):
        return dict.fromkeys(terms(factors), result.untested(EMPTY_CELL))
    if all(map(is_flat, samples)):
        return dict.fromkeys(terms(factors), result.untested(NO_SPREAD))
    values = np.concatenate(samples)
    levels = np.repeat(np.array(list(kept)), [len(sample) for sample in samples], axis=0)
    a, b = (column[:, None] == np.unique(column) for column in levels.T)
    additive, error = _unexplained(values, a, b), between_and_within(samples)[1]
    squares = _unexplained(values, b) - additive, _unexplained(values, a) - additive, additive - error
    return {
        term: f_test(result, ss, error, df, result.n - len(kept), "partial η²")
        for term, ss, df in zip(terms(factors), squares, (df_a, df_b, df_a * df_b), strict=True)
    }


def terms(factors: tuple[str, str]) -> tuple[str, str, str]:
    return *factors, " × ".join(factors)


def between_and_within(samples: list[Values]) -> tuple[float, float]:
    """Sums of squares. Samples with several columns give the total over the columns."""
    grand = np.concatenate(samples).mean(axis=0)
    between = sum(len(sample) * ((sample.mean(axis=0) - grand) ** 2).sum() for sample in samples)
    return float(between), float(sum(((sample - sample.mean(axis=0)) ** 2).sum() for sample in samples))


def f_test(result: Result, ss: float, ss_error: float, df: int, df_error: int, effect_name: str = "η²") -> Result:
    ss = float(ss) if ss > ROUNDING * ss_error else 0.0
    f = (ss / df) / (ss_error / df_error)
    eta = ss / (ss + ss_error)
    low, high = (_eta_squared_bound(f, df, df_error, below) for below in (1 - ALPHA / 2, ALPHA / 2))
    # For an F that is all but zero, or vast, the method gives no interval that holds η².
    effect = Estimate(effect_name, eta, low, high) if low <= eta <= high and high else Estimate(effect_name, eta)
    details = {"ss": ss, "ss_error": ss_error, "ms": ss / df, "ms_error": ss_error / df_error}
    return replace(result, effect=effect, details=details).found(f, scipy.special.fdtrc(df, df_error, f), df, df_error)


def _eta_squared_bound(f: float, df: int, df_error: int, below: float) -> float:
    """The η² whose noncentral F has that share below `f` (Steiger 2004)."""

    def excess(noncentrality: float) -> float:
        return float(np.nan_to_num(scipy.special.ncfdtr(df, df_error, noncentrality, f))) - below

    if excess(0) <= 0:
        return 0.0
    top = 10 * f * df + 100
    if top > _LARGEST_NONCENTRALITY:
        return 1.0
    noncentrality = scipy.optimize.brentq(excess, 0, top, rtol=1e-8)
    return float(noncentrality / (noncentrality + df + df_error + 1))


def _unexplained(values: Values, *indicators: Values) -> float:
    design, centred = np.hstack(indicators).astype(float), values - values.mean()
    return float(((centred - design @ np.linalg.lstsq(design, centred, rcond=1e-10)[0]) ** 2).sum())
