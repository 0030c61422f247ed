"""Tests on ranks. Each is corrected for ties, and takes its p from the large-sample distribution."""

from itertools import product

import numpy as np
import scipy

from analytics.spectrum import Values
from analytics.statistics.result import ALL_EQUAL, ONE_EACH, TWO_GROUPS, TWO_PEOPLE, Estimate, Result
from analytics.statistics.samples import ROUNDING, Groups, Sample, complete, filled, is_flat, repeated

KRUSKAL_WALLIS = "Kruskal-Wallis test"
_NO_CHANGE = "nobody's values differ"
_EXACT_UP_TO = 5
"""So few changes cannot reach the 5% level, though the normal approximation says that they can."""


def kruskal_wallis(groups: Groups) -> Result:
    kept, missing, note = filled(groups)
    samples = list(kept.values())
    result = Result(KRUSKAL_WALLIS, "H", sum(map(len, samples)), missing, note)
    if len(samples) < 2:
        return result.untested(TWO_GROUPS)
    if result.n == len(samples):
        return result.untested(ONE_EACH)
    if is_flat(np.concatenate(samples)):
        return result.untested(ALL_EQUAL)
    return _with_h(result, max(0.0, float(scipy.stats.kruskal(*samples).statistic)), len(samples))


def kruskal_wallis_of_h(h: float, n: int, groups: int) -> Result:
    """From the H that a paper prints."""
    result = Result(KRUSKAL_WALLIS, "H", n, 0)
    return _with_h(result, h, groups) if n >= groups > 1 else result.untested(TWO_GROUPS)


def wilcoxon(first: Sample, second: Sample) -> Result:
    """The signed-rank test. z and the effect are positive where the first is larger. Equal pairs carry no rank."""
    rows, missing = complete([first, second])
    result = Result("Wilcoxon signed-rank test", "z", len(rows), missing)
    if len(rows) < 2:
        return result.untested(TWO_PEOPLE)
    differences = rows[:, 0] - rows[:, 1]
    # Rounding error must not break a tie, as between 0.3 − 0.2 and 0.2 − 0.1.
    steps = np.round(differences / (ROUNDING * (np.abs(rows).max() or 1)))
    if not steps.any():
        return result.untested(_NO_CHANGE)
    test = scipy.stats.wilcoxon(steps, alternative="greater", method="asymptotic")  # type: ignore[call-overload]
    changed, z = int(np.count_nonzero(steps)), float(test.zstatistic)
    above, ranks = float(test.statistic), changed * (changed + 1) / 2
    return result.found(
        z,
        _exact_p(steps[steps != 0]) if changed <= _EXACT_UP_TO else 2 * scipy.special.ndtr(-abs(z)),
        effect=Estimate("rank-biserial r", 2 * above / ranks - 1),
        difference=Estimate("median difference", float(np.median(differences))),
        details={"W": min(above, ranks - above), "higher": int((steps > 0).sum()), "lower": int((steps < 0).sum())},
    )


def friedman(conditions: Groups) -> Result:
    """SciPy's refuses two conditions, which is what a crossover with an empty arm leaves."""
    rows, missing, note = repeated(conditions)
    n, k = rows.shape
    result = Result("Friedman test", "chi2", n, missing, note)
    if k < 2:
        return result.untested(TWO_GROUPS)
    if n < 2:
        return result.untested(TWO_PEOPLE)
    ranks = scipy.stats.rankdata(rows, axis=1) - (k + 1) / 2
    if not ranks.any():
        return result.untested(_NO_CHANGE)
    chi2 = float((k - 1) * (ranks.sum(axis=0) ** 2).sum() / (ranks**2).sum())
    return result.found(
        chi2, scipy.special.chdtrc(k - 1, chi2), k - 1, effect=Estimate("Kendall's W", chi2 / (n * (k - 1)))
    )


def _exact_p(differences: Values) -> float:
    """The share of all the ways to sign the ranks whose sum is at least as far from zero."""
    ranks = scipy.stats.rankdata(np.abs(differences))
    sums = np.array(list(product((-1, 1), repeat=len(ranks)))) @ ranks
    return float((np.abs(sums) >= abs(np.sign(differences) @ ranks)).mean())


def _with_h(result: Result, h: float, groups: int) -> Result:
    return result.found(
        h, scipy.special.chdtrc(groups - 1, h), groups - 1, effect=Estimate("H/(N − 1)", h / (result.n - 1))
    )
