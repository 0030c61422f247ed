"""The rectangular periodogram of a window, and the frequencies that sum it up."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

_LONGEST_PRODUCT = 8192


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Power in each bin, in the signal's unit squared: the bins add up to the signal's variance.

    `power` may have a row for each of several windows. The properties named in the plural then give a value a row.
    """

    frequencies_hz: Values
    power: Values
    bin_hz: float

    @classmethod
    def of(cls, samples: Values, rate_hz: float, up_to_hz: float | None = None) -> Self:
        """The one-sided spectrum of one channel, or of each row, without its mean. It may end soon after `up_to_hz`."""
        size = np.shape(samples)[-1]
        bin_hz = rate_hz / size
        end = None if up_to_hz is None else int(up_to_hz / bin_hz) + 2
        squares = squared_parts(samples, slice(1, end))
        power = squares[..., ::2] + squares[..., 1::2]
        power *= 2 / size**2
        return cls(np.arange(1, power.shape[-1] + 1, dtype=np.float64) * bin_hz, power, bin_hz)

    def between(self, low_hz: float, high_hz: float) -> Self:
        """The bins whose centres lie in the band, its edges included."""
        rounding = self.bin_hz * 1e-6
        first, last = self.frequencies_hz.searchsorted([low_hz - rounding, high_hz + rounding])
        return type(self)(self.frequencies_hz[first:last], self.power[..., first:last], self.bin_hz)

    def rows(self, chosen: NDArray[np.bool_] | slice | None) -> Self:
        """`np.newaxis` makes one row of a single spectrum."""
        return type(self)(self.frequencies_hz, self.power[chosen], self.bin_hz)

    @property
    def total(self) -> float:
        return float(self.totals)

    @property
    def mean_hz(self) -> float:
        return float(self.means_hz)

    @property
    def median_hz(self) -> float:
        return float(self.medians_hz)

    @cached_property
    def totals(self) -> Values:
        return np.asarray(self.power.sum(axis=-1))

    @property
    def means_hz(self) -> Values:
        return np.asarray(row_products(self.power, self.frequencies_hz) / self.totals)

    @property
    def medians_hz(self) -> Values:
        """The frequency that halves the power, taking each bin's power as spread evenly over its width."""
        power = np.atleast_2d(self.power)
        below, rows = power.cumsum(axis=1), np.arange(len(power))
        half = below[:, -1] / 2
        middle = (below >= half[:, None]).argmax(axis=1)
        past_half = (below[rows, middle] - half) / power[rows, middle]
        return np.reshape(self.frequencies_hz[middle] + (0.5 - past_half) * self.bin_hz, self.power.shape[:-1])


def row_products(left: Values, right: Values) -> Values:
    """The dot product of each pair of rows.

    It is taken in pieces because BLAS shares a longer one among threads of its own, which then spin on every core.
    """
    pieces = (slice(start, start + _LONGEST_PRODUCT) for start in range(0, left.shape[-1], _LONGEST_PRODUCT))
    return np.asarray(sum(np.vecdot(left[..., piece], right[..., piece]) for piece in pieces))


def squared_parts(samples: Values, bins: slice) -> Values:
    """The squares of the real and the imaginary part of these Fourier coefficients, in turn along the last axis."""
    parts = np.fft.rfft(np.ascontiguousarray(samples, np.float64))[..., bins].view(np.float64)
    return np.square(parts, out=parts)
