"""The studentized range, on a fixed grid. SciPy's adaptive integral takes a hundred times as long."""

import numpy as np
import scipy

_Z = np.linspace(-8, 8, 65)
_SCALES = 160
_TAIL = 1e-12


def survival(q: float, groups: int, df: float) -> float:
    """The chance that the range of that many normal means exceeds `q` estimated standard errors."""
    # Over the logarithm of the estimated variance the integrand is smooth and dies away, so plain sums converge fast.
    least, most = np.log(scipy.special.chdtri(df, [1 - _TAIL, _TAIL]))
    log_chi2 = np.linspace(least, most, _SCALES)
    chi2 = np.exp(log_chi2)
    weights = scipy.special.softmax((df * log_chi2 - chi2) / 2)
    inside = scipy.special.ndtr(_Z + q * np.sqrt(chi2 / df)[:, None]) - scipy.special.ndtr(_Z)
    below = groups * inside ** (groups - 1) @ scipy.special.softmax(-(_Z**2) / 2)
    return float(np.clip(1 - weights @ below, 0, 1))


def critical(alpha: float, groups: int, df: float) -> float:
    # Bonferroni's bound on every pair lies above the root.
    top = 2 * scipy.special.stdtrit(df, 1 - alpha / groups**2)
    return float(scipy.optimize.brentq(lambda q: survival(q, groups, df) - alpha, 0, top, xtol=1e-7))
