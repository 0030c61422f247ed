"""t-tests. A difference is the first sample less the second."""

from dataclasses import replace

import scipy

from analytics.spectrum import Values
from analytics.statistics.descriptives import critical_t
from analytics.statistics.result import ALL_EQUAL, ALPHA, NO_SPREAD, SAME_CHANGE, TWO_EACH, TWO_PEOPLE, Estimate, Result
from analytics.statistics.samples import Sample, complete, is_flat, present


def one_sample_t(sample: Sample) -> Result:
    """Whether the mean differs from zero."""
    values, missing = present(sample)
    result = Result("One-sample t-test", "t", len(values), missing)
    if len(values) < 2:
        return result.untested("there are fewer than two values")
    if is_flat(values):
        return result.untested(ALL_EQUAL)
    return _against_zero(result, values, "mean", "d")


def paired_t(first: Sample, second: Sample) -> Result:
    rows, missing = complete([first, second])
    result = Result("Paired t-test", "t", len(rows), missing)
    if len(rows) < 2:
        return result.untested(TWO_PEOPLE)
    differences = rows[:, 0] - rows[:, 1]
    if is_flat(differences, rows):
        return result.untested(SAME_CHANGE)
    return _against_zero(result, differences, "difference", "dz")


def welch_t(first: Sample, second: Sample) -> Result:
    (a, missing_a), (b, missing_b) = present(first), present(second)
    n = len(a) + len(b)
    result = Result("Welch's t-test", "t", n, missing_a + missing_b)
    if min(len(a), len(b)) < 2:
        return result.untested(TWO_EACH)
    if is_flat(a) and is_flat(b):
        return result.untested(NO_SPREAD)
    # SciPy's test warns of a group whose values are all equal, which is no fault here.
    var_a, var_b, difference = a.var(ddof=1), b.var(ddof=1), a.mean() - b.mean()
    se = float(var_a / len(a) + var_b / len(b)) ** 0.5
    df = se**4 / ((var_a / len(a)) ** 2 / (len(a) - 1) + (var_b / len(b)) ** 2 / (len(b) - 1))
    d = difference / (((len(a) - 1) * var_a + (len(b) - 1) * var_b) / (n - 2)) ** 0.5
    effect = _standardised("d", d, (len(a) * len(b) / n) ** 0.5, n - 2)
    return _tested(replace(result, effect=effect), "difference", difference, se, df)


def _against_zero(result: Result, values: Values, name: str, effect_name: str) -> Result:
    n, mean, sd = len(values), float(values.mean()), float(values.std(ddof=1))
    effect = _standardised(effect_name, mean / sd, n**0.5, n - 1)
    return _tested(replace(result, effect=effect), name, mean, sd / n**0.5, n - 1)


def _standardised(name: str, d: float, t_per_d: float, df: int) -> Estimate:
    """The interval comes from the noncentral t, so it leaves out zero exactly when that t is significant."""
    t = d * t_per_d
    low, high = (float(scipy.special.nctdtrinc(df, share, t)) / t_per_d for share in (1 - ALPHA / 2, ALPHA / 2))
    return Estimate(name, d, low, high) if low < d < high else Estimate(name, d)


def _tested(result: Result, name: str, value: float, se: float, df: float) -> Result:
    difference = Estimate.around(name, value, critical_t(df) * se)
    return result.found(
        value / se, 2 * scipy.stats.t.sf(abs(value / se), df), df, difference=difference, details={"se": se}
    )
