"""The Freshness Similarity Index (FSI): how like its first errors a model's later errors are.

Madden, Djurdjanovic and Deshpande, equations 6 and 7.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.assessments.armax import Armax, fit_armax
from analytics.assessments.regression import Line
from analytics.assessments.stepwise import Steps
from analytics.spectrum import Values


@dataclass(frozen=True, eq=False)
class Scale:
    """Takes each column of the fresh cycles to 0–1. A constant one goes to 0."""

    lowest: Values
    span: Values

    @classmethod
    def of(cls, rows: Values) -> "Scale":
        span = np.ptp(rows, axis=0)
        return cls(rows.min(axis=0), np.where(span > 0, span, 1))

    def __call__(self, rows: Values) -> Values:
        return (rows - self.lowest) / self.span


@dataclass(frozen=True, eq=False)
class FreshModel:
    scale: Scale
    armax: Armax
    edges: Values
    """Between the bins. The first bin and the last are open."""
    fresh_shares: Values

    def fsi(self, cycle: Values) -> float:
        """1 when the cycle's errors are spread as the fresh ones were."""
        shares = _shares(self.armax.errors(self.scale(cycle)), self.edges)
        return min(1.0, float(np.sqrt(self.fresh_shares * shares).sum()))


def fit_fresh_model(
    cycles: Sequence[Values], output_order: int, noise_order: int, most_input_order: int, bins: int
) -> Steps[FreshModel]:
    """Each cycle has a row a sample: the output, then each input."""
    scale = Scale.of(np.vstack(cycles))
    scaled = [scale(cycle) for cycle in cycles]
    armax = yield from fit_armax(scaled, output_order, noise_order, most_input_order)
    errors = np.concatenate([armax.errors(cycle) for cycle in scaled])
    edges = np.quantile(errors, np.arange(1, bins) / bins)
    return FreshModel(scale, armax, edges, _shares(errors, edges))


def _shares(errors: Values, edges: Values) -> Values:
    return np.bincount(np.searchsorted(edges, errors), minlength=len(edges) + 1) / len(errors)


def sensitivity_to_variability(line: Line, x: Values, y: Values) -> float | None:
    """SVR: the range of the line fitted to these points, over the RMS of its residuals. A NaN in `y` is no point."""
    known = np.isfinite(y)
    if line.slope is None or np.allclose(fitted := line.at(x[known]), y[known], rtol=1e-12, atol=0):
        return None
    return float(np.ptp(fitted) / np.sqrt(np.mean((y[known] - fitted) ** 2)))
