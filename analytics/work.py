"""Finds the moments of a window in which the muscle works, and gives the mean frequency of each."""

import math
from collections.abc import Callable
from itertools import islice
from statistics import median

import numpy as np

from analytics.spectrum import Spectrum, Values, squared_parts

FRAME_S = 0.25
"""Short enough to part a contraction from the rest around it, and still five periods of 20 Hz."""

_BANDS = 8
_LEAST_CONTRAST = 10  # strongest band over weakest: an amplifier's noise is nearly level, a contraction gives 100
_FULL_WIDTH_HZ = 430  # a narrower band sees less of the spectrum's slope, so less contrast is asked of it
_LEAST_POWER = 0.25  # of the window's mean, so half its RMS

Work = tuple[tuple[float, ...], float | None]


class WorkFinder:
    """`gain` gives the share of power that the filter passes at each frequency."""

    def __init__(self, rate_hz: float, edges_hz: tuple[float, float], gain: Callable[[Values], Values]) -> None:
        self._edges_hz = edges_hz
        self._least_contrast = _LEAST_CONTRAST ** min(1, (edges_hz[1] - edges_hz[0]) / _FULL_WIDTH_HZ)
        self._size = int(FRAME_S * rate_hz)
        frequencies_hz = np.arange(self._size // 2 + 1, dtype=np.float64) * (rate_hz / self._size)
        in_band = (frequencies_hz >= edges_hz[0]) & (frequencies_hz <= edges_hz[1])
        moments = np.column_stack([in_band, in_band * frequencies_hz])  # they sum power, and power × frequency
        self._moments = np.repeat(moments * (2 / self._size**2), 2, axis=0)
        self._noise_moments = gain(frequencies_hz) @ moments
        self._band_gains = _bands(gain(np.linspace(*edges_hz, 100 * _BANDS)))

    def find(self, filtered: Values, spectrum: Spectrum) -> Work:
        """The mean frequency of each working frame and their median RMS; nothing for a window of mere noise.

        `spectrum` is the whole window's, between the edges. Its weakest band is taken as the noise floor and
        subtracted, because noise raises the mean frequency of a weak contraction more than that of a strong one.
        """
        return self.find_each(filtered[None], spectrum.rows(np.newaxis))[0]

    def find_each(self, filtered: Values, spectra: Spectrum) -> list[Work]:
        """`find` for a window in each row."""
        (rows, length), size = filtered.shape, self._size
        densities = _bands(spectra.power) / self._band_gains
        floors = densities.min(axis=1)
        moments = (
            squared_parts(filtered[:, : length // size * size].reshape(rows, -1, size), slice(None)) @ self._moments
        )
        moments -= (floors * length / size)[:, None, None] * self._noise_moments
        totals = moments[..., 0]
        working = totals > np.maximum(0, _LEAST_POWER * totals.mean(axis=1, keepdims=True))
        working[densities.max(axis=1) < self._least_contrast * floors] = False
        means_hz = iter((moments[..., 1][working] / totals[working]).clip(*self._edges_hz).round(2).tolist())
        powers = iter(totals[working].tolist())
        return [
            (tuple(islice(means_hz, count)), math.sqrt(median(islice(powers, count))) if count else None)
            for count in working.sum(axis=1).tolist()
        ]


def _bands(values: Values) -> Values:
    width = values.shape[-1] // _BANDS
    return np.asarray(values[..., : width * _BANDS].reshape(*values.shape[:-1], _BANDS, width).mean(axis=-1))
