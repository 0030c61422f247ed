"""The onset of fatigue, from how the mean frequency falls over a run of movements (Mugnosso et al. 2018)."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.polynomial import Polynomial
from numpy.typing import NDArray

from analytics.spectrum import Values
from analytics.statistics import ALPHA

LEVELS_PERCENT = (25, 50, 75)
GOOD_FIT_R2 = 0.6
TASK_PERCENT = np.linspace(0, 100, 21)

_ROUNDING_HZ = 1e-6
_POINTS_AVERAGED = 50  # more than a twentieth of the longest test has movements


@dataclass(frozen=True, eq=False)
class FrequencyFit:
    """A polynomial through the movements' mean frequencies. It is never read beyond those that have one."""

    movements: Values
    """Their numbers, counted from 1."""
    fitted_hz: Values
    r2: float
    rmse_hz: float
    is_clear: bool
    """Whether the fall is more than the scatter could make, by Scheffé's test, as the lowest point was sought out."""

    @property
    def start_hz(self) -> float:
        return float(self.fitted_hz[0])

    @property
    def fall_hz(self) -> float:
        """From the start to the lowest point, which need not be the end."""
        fall_hz = self.start_hz - float(self.fitted_hz.min())
        return fall_hz if fall_hz > _ROUNDING_HZ else 0

    @property
    def fall_percent(self) -> float:
        return 100 * self.fall_hz / self.start_hz

    def threshold_hz(self, percent: float) -> float:
        return self.start_hz - percent / 100 * self.fall_hz

    def onset(self, percent: float) -> int | None:
        """The first movement by which that share of the fall has happened."""
        if not self.fall_hz:
            return None
        return int(self.movements[np.argmax(self.fitted_hz <= self.threshold_hz(percent) + _ROUNDING_HZ)])


def fewest_movements(order: int) -> int:
    """Two for each of the polynomial's coefficients."""
    return 2 * (order + 1)


def fit_frequencies(frequencies_hz: Values, order: int) -> FrequencyFit | None:
    """Takes one value a movement, NaN where it is unknown. None if too few are known."""
    known = np.flatnonzero(np.isfinite(frequencies_hz))
    if len(known) < fewest_movements(order):
        return None
    measured_hz = frequencies_hz[known]
    polynomial = Polynomial.fit(known + 1, measured_hz, order)
    rmse_hz = float(np.sqrt(np.mean((measured_hz - polynomial(known + 1)) ** 2)))
    r2 = 1 - rmse_hz**2 / float(measured_hz.var()) if measured_hz.std() > _ROUNDING_HZ else np.nan
    movements = np.arange(known[0], known[-1] + 1, dtype=np.float64) + 1
    fitted_hz = polynomial(movements)
    chance_hz = rmse_hz * _chance_fall(known - known[0], int(fitted_hz.argmin()), order)
    is_clear = bool(fitted_hz[0] - fitted_hz.min() > chance_hz + _ROUNDING_HZ)
    return FrequencyFit(movements, fitted_hz, r2, rmse_hz, is_clear)


def _chance_fall(rows: NDArray[np.intp], lowest: int, order: int) -> float:
    """The largest fall from row 0 to that row that scatter would make, in units of the RMSE."""
    design = np.vander(np.linspace(-1, 1, rows[-1] + 1), order + 1)
    weights = (design[0] - design[lowest]) @ np.linalg.pinv(design[rows])
    df = len(rows) - order - 1
    return float(np.linalg.norm(weights) * np.sqrt(len(rows) / df * order * scipy.stats.f.isf(ALPHA, order, df)))


def over_task(values: Values) -> Values:
    """One value a movement, averaged around each of `TASK_PERCENT`, so that runs of any length share an axis."""
    known = np.isfinite(values)
    if known.sum() < 2:
        return np.full(len(TASK_PERCENT), np.nan)
    half = TASK_PERCENT[1] / 2
    around = np.linspace(np.maximum(TASK_PERCENT - half, 0), np.minimum(TASK_PERCENT + half, 100), _POINTS_AVERAGED)
    joined = np.interp(around, np.linspace(0, 100, len(values))[known], values[known], np.nan, np.nan)
    return np.asarray(joined.mean(axis=0))
