"""The causal EMG filter: a mains notch, then a band-pass."""

from typing import Literal, Self

import numpy as np
import scipy
from numpy.typing import NDArray
from pydantic import model_validator

from analytics.errors import InputError
from analytics.parameters import Parameters, parameter

Samples = NDArray[np.float64]
"""One row for each sample, one column for each channel."""

LOWEST_RATE_HZ = 500
HIGHEST_RATE_HZ = 100_000
_TOP_OF_BAND = 0.45  # of the rate: leaves the filter room to roll off before the Nyquist frequency
_LARGEST_SAMPLE = 1e18  # no amplifier gives more, and its square still fits a float32


class Band(Parameters):
    """The part of the spectrum that counts as EMG."""

    low_hz: float = parameter(20, "Lower edge", "Movement artefact lies below it.", unit="Hz", ge=5, le=100)
    high_hz: float = parameter(450, "Upper edge", "At most 0.45 × the rate is used.", unit="Hz", ge=150, le=1000)
    order: int = parameter(4, "Filter order", "Of the Butterworth band-pass.", ge=1, le=8)
    notch_q: float = parameter(30, "Notch quality", "A higher value gives a narrower mains notch.", ge=5, le=100)

    @model_validator(mode="after")
    def _is_wide_enough(self) -> Self:
        if self.high_hz < 2 * self.low_hz:
            raise ValueError("the upper edge must be at least twice the lower edge")
        return self

    def edges_hz(self, rate_hz: float) -> tuple[float, float]:
        """The edges that this rate allows. Raises `InputError` for a rate that cannot carry EMG."""
        if not rate_hz >= LOWEST_RATE_HZ:
            raise InputError(
                f"sampled at {rate_hz:g} Hz, which misses much of the EMG spectrum; "
                f"fatigue analysis needs at least {LOWEST_RATE_HZ} Hz"
            )
        if rate_hz > HIGHEST_RATE_HZ:
            raise InputError(f"sampled at {rate_hz:g} Hz, past the limit of {HIGHEST_RATE_HZ:,} Hz; check the rate")
        return self.low_hz, min(self.high_hz, _TOP_OF_BAND * rate_hz)


Mains = Literal[50, 60]


def present(samples: Samples) -> NDArray[np.bool_]:
    """True for each sample that holds a measurement rather than a gap."""
    return np.abs(samples) < _LARGEST_SAMPLE


class StreamingFilter:
    """Filters a stream chunk by chunk. The output is the same, bit for bit, however the stream is cut.

    Each channel starts as if it had always had its first value, so an offset causes no ringing. Across a gap the
    last value is held, so one NaN cannot poison the state.
    """

    def __init__(self, channels: int, rate_hz: float, mains_hz: Mains, band: Band) -> None:
        self._rate_hz = rate_hz
        band_pass = scipy.signal.butter(band.order, band.edges_hz(rate_hz), "bandpass", fs=rate_hz, output="sos")
        notch = np.concatenate(scipy.signal.iirnotch(mains_hz, band.notch_q, fs=rate_hz))
        self._sections = np.vstack([notch, band_pass])
        self._state = np.zeros((len(self._sections), 2, channels))
        self._first = np.full(channels, np.nan)
        self._last = np.zeros(channels)

    def gain(self, frequencies_hz: NDArray[np.float64]) -> NDArray[np.float64]:
        """The share of power that passes at each frequency."""
        _, response = scipy.signal.sosfreqz(self._sections, frequencies_hz, fs=self._rate_hz)
        return np.asarray(np.abs(response) ** 2)

    def push(self, samples: Samples) -> Samples:
        if not len(samples):
            return samples
        if np.isnan(self._first).any():
            known = present(samples)
            starting = np.isnan(self._first) & known.any(axis=0)
            self._first[starting] = samples[known.argmax(axis=0), np.arange(samples.shape[1])][starting]
        # The band-pass has no gain at 0 Hz, so taking the first value away equals starting in its steady state.
        centred = samples - self._first
        if not present(np.array([samples.min(), samples.max()])).all():
            centred = _hold_across_gaps(centred, present(samples), self._last)
        self._last = centred[-1].copy()  # a view would keep the whole chunk in memory
        filtered, self._state = scipy.signal.sosfilt(self._sections, centred, axis=0, zi=self._state)
        return np.asarray(filtered)


def _hold_across_gaps(samples: Samples, known: NDArray[np.bool_], before: Samples) -> Samples:
    latest_known = np.maximum.accumulate(known * np.arange(1, len(samples) + 1)[:, None], axis=0)
    return np.take_along_axis(np.vstack([before, samples]), latest_known, axis=0)
