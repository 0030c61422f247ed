"""A straight line by least squares, and whether its slope differs from zero."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from analytics.spectrum import Values

FEWEST_POINTS = 3
RISES, FALLS, NOT_SIGNIFICANT, TOO_FEW = "+", "−", "NS", "too few"


@dataclass(frozen=True)
class Line:
    """With too few points, or all of them at one x, it has only `n`."""

    n: int
    slope: float | None = None
    intercept: float | None = None
    p: float | None = None
    """Two-sided."""
    interval: tuple[float, float] | None = None
    """The slope's 95% confidence interval."""

    def at(self, x: ArrayLike) -> Values:
        """The fitted values, which are NaN when there is no line."""
        if self.slope is None or self.intercept is None:
            return np.full(np.shape(x), np.nan)
        return self.intercept + self.slope * np.asarray(x, dtype=np.float64)

    def mark(self, alpha: float = 0.05) -> str:
        if self.slope is None or self.p is None:
            return TOO_FEW
        if self.p >= alpha:
            return NOT_SIGNIFICANT
        return RISES if self.slope > 0 else FALLS


def fit_line(x: ArrayLike, y: ArrayLike) -> Line:
    """Regress y on x, leaving out each pair that holds a NaN or a None."""
    pairs = np.array([x, y], dtype=np.float64)
    xs, ys = pairs[:, np.isfinite(pairs).all(axis=0)]
    n = len(xs)
    if n < FEWEST_POINTS or not np.ptp(xs):
        return Line(n)
    if not np.ptp(ys):
        return Line(n, 0.0, float(ys[0]), 1.0, (0.0, 0.0))
    dx, dy = xs - xs.mean(), ys - ys.mean()
    slope = float(np.sum(dx * dy) / np.sum(dx**2))
    error = float(np.sqrt(np.sum((dy - slope * dx) ** 2) / (n - 2) / np.sum(dx**2)))
    p = float(2 * scipy.special.stdtr(n - 2, -abs(slope) / error)) if error else 0.0
    margin = float(scipy.special.stdtrit(n - 2, 0.975)) * error
    return Line(n, slope, float(ys.mean() - slope * xs.mean()), p, (slope - margin, slope + margin))
