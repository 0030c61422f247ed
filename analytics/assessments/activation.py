"""Muscle activation and co-contraction, as they happen."""

import numpy as np
import scipy

from analytics.filters import Band, Mains, Samples, StreamingFilter
from analytics.spectrum import Values

_ORDER = 4


class Envelope:
    """Band-passed, rectified and low-passed, all causally. It is the same however the stream is cut."""

    def __init__(self, channels: int, rate_hz: float, mains_hz: Mains, band: Band, low_pass_hz: float) -> None:
        self._band = StreamingFilter(channels, rate_hz, mains_hz, band)
        self._sections = scipy.signal.butter(_ORDER, low_pass_hz, fs=rate_hz, output="sos")
        self._state = np.zeros((len(self._sections), 2, channels))

    def push(self, samples: Samples) -> Samples:
        if not len(samples):
            return samples
        envelope, self._state = scipy.signal.sosfilt(
            self._sections, np.abs(self._band.push(samples)), axis=0, zi=self._state
        )
        return np.asarray(envelope)


def cocontraction(envelope: Samples, resting: Values, maximal: Values) -> Values:
    """The smaller of the muscles' activations, each 0 at rest and 1 in maximal co-contraction. Never under 0."""
    return np.asarray(np.maximum(0, ((envelope - resting) / (maximal - resting)).min(axis=1)))


def disturbance_share(level: float, threshold: float) -> float:
    """1 with no co-contraction, falling in a line to 0 at the threshold."""
    return max(0.0, 1 - level / threshold)


class RecentMean:
    """Of the last so many values, or of all while there are fewer."""

    def __init__(self, count: int) -> None:
        self._count = max(1, count)
        self._values: Values = np.empty(0)

    def push(self, values: Values) -> float:
        self._values = np.concatenate([self._values, values])[-self._count :]
        return float(self._values.mean()) if len(self._values) else 0.0
