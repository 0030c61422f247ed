"""One muscle's EMG, read a stretch at a time. A stretch that cannot be trusted gives no number."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy
from numpy.typing import ArrayLike

from analytics.assessments.offline import band_pass, quality_of
from analytics.filters import Band, Mains
from analytics.quality import Quality
from analytics.spectrum import Spectrum, Values

_SHORTEST_S = 0.1  # two periods of 20 Hz


@dataclass(frozen=True, eq=False)
class Stretch:
    """Band-passed EMG. Each measure is NaN unless the quality is good."""

    quality: Quality
    samples: Values
    rate_hz: float
    edges_hz: tuple[float, float]

    @property
    def usable(self) -> bool:
        return self.quality is Quality.GOOD

    @property
    def mean_square(self) -> float:
        return float(np.mean(self.samples**2)) if self.usable else np.nan

    def envelope(self, step_s: float) -> Values:
        """The RMS of each step."""
        size = round(step_s * self.rate_hz)
        steps = self.samples[: len(self.samples) // size * size].reshape(-1, size)
        return np.sqrt(np.mean(steps**2, axis=1)) if self.usable else np.full(len(steps), np.nan)

    @property
    def mean_hz(self) -> float:
        """Of the periodogram."""
        return Spectrum.of(self.samples, self.rate_hz).between(*self.edges_hz).mean_hz if self.usable else np.nan

    def welch_median_hz(self, overlap_s: float) -> float:
        """From Hamming-windowed pieces that overlap by half."""
        if not self.usable:
            return np.nan
        piece = min(2 * round(overlap_s * self.rate_hz), len(self.samples))
        frequencies_hz, power = scipy.signal.welch(self.samples, self.rate_hz, "hamming", piece)
        return Spectrum(frequencies_hz, power, self.rate_hz / piece).between(*self.edges_hz).median_hz


@dataclass(frozen=True, eq=False)
class Muscle:
    raw: Values
    filtered: Values
    rate_hz: float
    band: Band

    @classmethod
    def of(cls, raw: ArrayLike, rate_hz: float, band: Band, mains_hz: Mains, cuts_s: Sequence[float] = ()) -> Self:
        return cls(np.asarray(raw, float), band_pass(raw, rate_hz, band, mains_hz, cuts_s), rate_hz, band)

    def between(self, start_s: float, end_s: float) -> Stretch:
        rows = slice(round(start_s * self.rate_hz), round(end_s * self.rate_hz))
        raw = self.raw[rows]
        recorded = len(raw) / self.rate_hz >= max(_SHORTEST_S, end_s - start_s - _SHORTEST_S)
        quality = quality_of(raw, self.rate_hz, self.band) if recorded else Quality.GAP
        return Stretch(quality, self.filtered[rows], self.rate_hz, self.band.edges_hz(self.rate_hz))


def set_aside(muscle: str, stretches: Iterable[Stretch], parts: str) -> list[str]:
    """A caution for each reason why some of the stretches, which are called `parts`, could not be used."""
    counts = Counter(stretch.quality for stretch in stretches)
    return [
        f"The signal of {muscle} {quality.phrase} in {count:,} of {counts.total():,} {parts}, and is not used there."
        for quality, count in counts.items()
        if quality is not Quality.GOOD
    ]
