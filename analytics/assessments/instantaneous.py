"""Instantaneous amplitude and mean frequency (IMNF): the moments in frequency of a binomial-kernel distribution.

A Cohen distribution is the Fourier transform over lag of a smoothed local autocorrelation. Its total at an instant is
therefore lag 0, and its mean frequency, taken on the circle as a sampled spectrum's must be, is the phase of lag 1.
No other lag is needed, so the distribution is never formed.
"""

import numpy as np
import scipy
from numpy.typing import NDArray

from analytics.spectrum import Values


def moments(samples: Values, rate_hz: float) -> tuple[Values, Values]:
    """The power and the mean frequency in Hz at each sample of one gapless, band-passed channel."""
    analytic = scipy.signal.hilbert(samples, scipy.fft.next_fast_len(len(samples)))[: len(samples)]
    products = np.pad(analytic[1:] * analytic[:-1].conj(), 1)
    lag_one = (products[1:] + products[:-1]) / 2  # the kernel's weights at this lag are ½ and ½
    return np.abs(analytic) ** 2, np.angle(lag_one) * rate_hz / (2 * np.pi)


def amplitude_and_frequency(samples: Values, rate_hz: float, edges: NDArray[np.intp]) -> Values:
    """A row of amplitude and IMNF for the samples from each edge to the next.

    The frequency is weighted by power, because it swings wildly wherever the power passes close to zero.
    """
    power, frequency_hz = (moment[: edges[-1]] for moment in moments(samples, rate_hz))
    energy = np.add.reduceat(power, edges[:-1])
    weighted = np.add.reduceat(power * frequency_hz, edges[:-1])
    mean_hz = np.divide(weighted, energy, out=np.zeros_like(energy), where=energy > 0)
    return np.column_stack([np.sqrt(energy / np.diff(edges)), mean_hz])
