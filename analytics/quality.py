"""Whether a window of raw EMG can be trusted."""

from enum import StrEnum
from functools import cached_property

import numpy as np

from analytics.parameters import Parameters, parameter
from analytics.spectrum import Spectrum, Values

LIGHT_CLIPPING = 0.01
"""From this share of samples on a rail, a window is still used but the user is warned."""

_FEWEST_LEVELS = 4  # a converter that only flickers between its lowest bits carries no muscle signal
_LEAST_IN_BAND = 1e-4  # of the raw power; less is what a drifting, unconnected input leaks into the band
_HUM_WIDTH_HZ = 1.0
_HUM_HARMONICS = 5


class Quality(StrEnum):
    GOOD = "good"
    GAP = "gap"
    FLAT = "flat"
    CLIPPED = "clipped"
    HUM = "hum"

    @property
    def phrase(self) -> str:
        """Completes "the signal …"."""
        return _PHRASES[self]


_PHRASES = {
    Quality.GOOD: "is good",
    Quality.GAP: "has gaps",
    Quality.FLAT: "is flat",
    Quality.CLIPPED: "is heavily clipped",
    Quality.HUM: "is mostly mains hum",
}


class QualityLimits(Parameters):
    """When a window is set aside."""

    flat_s: float = parameter(0.5, "Flat for", "One unchanging value for this long.", unit="s", ge=0.05, le=6)
    clipped_percent: float = parameter(
        20, "Clipped samples", "This share at the window's highest or lowest value.", unit="%", ge=1, le=100
    )
    hum_percent: float = parameter(
        50, "Mains hum", "This share of the band's power at 50 or 60 Hz and their harmonics.", unit="%", ge=10, le=100
    )


class RawWindows:
    """A window of one channel in each row."""

    def __init__(self, samples: Values) -> None:
        self.samples = samples
        self.lowest: Values = samples.min(axis=1)
        self.highest: Values = samples.max(axis=1)

    @cached_property
    def clipped_shares(self) -> list[float]:
        on_rail = self.samples == self.highest[:, None]
        on_rail |= self.samples == self.lowest[:, None]
        return [int(np.count_nonzero(row)) / len(row) for row in on_rail]

    def judge(self, in_band: Spectrum, filtered: Spectrum, rate_hz: float, limits: QualityLimits) -> list[Quality]:
        """Judge gapless windows, given their spectra within the band before and after the filter."""
        still = min(limits.flat_s * rate_hz, self.samples.shape[1])
        # Two cheap tests spare most windows a pass over their samples. A still stretch holds two neighbours of this
        # grid, and a variance is less than the square of the range.
        grid = self.samples[:, :: max(1, int(still / 2))]
        may_be_still = (grid[:, 1:] == grid[:, :-1]).any(axis=1)
        may_be_weak = filtered.totals <= _LEAST_IN_BAND * (self.highest - self.lowest) ** 2
        # Both mains frequencies are tried: with the notch set to the wrong one, hum would pass for a falling spectrum.
        hums = 100 * np.maximum(_hum(in_band, 50), _hum(in_band, 60)) > limits.hum_percent * in_band.totals

        def quality(row: int, raw: Values) -> Quality:
            if may_be_still[row] and _longest_still(raw) >= still:
                return Quality.FLAT
            if 100 * self.clipped_shares[row] >= limits.clipped_percent:
                return Quality.FLAT if len(np.unique(raw)) < _FEWEST_LEVELS else Quality.CLIPPED
            if hums[row]:
                return Quality.HUM
            if may_be_weak[row] and filtered.totals[row] <= _LEAST_IN_BAND * raw.var():
                return Quality.FLAT
            return Quality.GOOD

        return [quality(row, raw) for row, raw in enumerate(self.samples)]


def clipped_share(raw: Values) -> float:
    """The share of samples that sit on the window's highest or lowest value."""
    return RawWindows(raw[None]).clipped_shares[0]


def judge(raw: Values, in_band: Spectrum, filtered: Spectrum, rate_hz: float, limits: QualityLimits) -> Quality:
    """`RawWindows.judge` for one window."""
    return RawWindows(raw[None]).judge(in_band.rows(np.newaxis), filtered.rows(np.newaxis), rate_hz, limits)[0]


def _longest_still(raw: Values) -> int:
    return int(np.diff(np.flatnonzero(raw[1:] != raw[:-1]), prepend=-1, append=len(raw) - 1).max())


def _hum(spectra: Spectrum, mains_hz: float) -> Values:
    harmonics_hz = mains_hz * np.arange(1, _HUM_HARMONICS + 1)
    edges = spectra.frequencies_hz.searchsorted([harmonics_hz - _HUM_WIDTH_HZ, harmonics_hz + _HUM_WIDTH_HZ])
    near = np.concatenate([spectra.power[:, first:last] for first, last in edges.T.tolist()], axis=1)
    return np.asarray(near.sum(axis=1))
