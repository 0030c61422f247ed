"""Cuts a stream of EMG into back-to-back windows and measures each."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from analytics.filters import Band, Mains, Samples, StreamingFilter, present
from analytics.overlap import overlapped
from analytics.parameters import Parameters, parameter
from analytics.quality import Quality, QualityLimits, RawWindows
from analytics.spectrum import Spectrum, Values, row_products
from analytics.work import WorkFinder

LOW_BAND_HZ = (0.8, 2.5)
_BATCH_SAMPLES = 300_000  # measured together: enough to spread the cost of each call, few enough to stay in cache

_Batch = tuple[Values, Values]
"""Raw and filtered samples, by channel, window and sample."""


class FeatureSettings(Parameters):
    """How EMG is turned into one set of numbers a window."""

    window_s: float = parameter(6, "Window", "About one stroke.", unit="s", ge=1, le=30)
    band: Band = parameter(Band(), "Band", "The part of the spectrum that counts as EMG.")
    quality: QualityLimits = parameter(QualityLimits(), "Signal quality", "When a window is set aside.")


@dataclass(frozen=True)
class Features:
    """One channel in one window. An unusable window has only its cause, so its numbers can never decide anything."""

    quality: Quality
    mdf_hz: float | None = None
    mnf_hz: float | None = None
    rms: float | None = None
    low_band_power: float | None = None
    clipped_share: float = 0.0
    work_hz: tuple[float, ...] = ()
    """The mean frequency of each quarter of a second in which the muscle worked."""
    work_rms: float | None = None

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        """From a stored window, which must hold every field and may hold more."""
        values = {field.name: stored[field.name] for field in fields(cls)}
        values.update(quality=Quality(stored["quality"]), work_hz=tuple(stored["work_hz"]))
        return cls(**values)


class FeatureStream:
    """Window k ends at sample round(k × window × rate), so fractional rates never drift."""

    def __init__(self, channels: int, rate_hz: float, mains_hz: Mains, settings: FeatureSettings) -> None:
        self._rate_hz = rate_hz
        self._settings = settings
        self._edges_hz = settings.band.edges_hz(rate_hz)
        self._filter = StreamingFilter(channels, rate_hz, mains_hz, settings.band)
        self._work = WorkFinder(rate_hz, self._edges_hz, self._filter.gain)
        longest = math.ceil(settings.window_s * rate_hz) + 1
        self._raw = np.empty((channels, longest))
        self._filtered = np.empty((channels, longest))
        self._held = 0
        self._filtered_to = 0
        self.windows = 0

    @property
    def samples_to_next_window(self) -> int:
        return self._length(self.windows) - self._held

    def push(self, samples: Samples) -> list[tuple[Features, ...]]:
        """Take the next samples. Returns the windows that they complete, each with one entry a channel."""
        completed: list[tuple[Features, ...]] = []
        if self._held:
            wanted = self.samples_to_next_window
            self._hold(samples[:wanted])
            if len(samples) < wanted:
                return []
            self._catch_up()
            batch = self._complete(1, self._raw[:, : self._held], self._filtered[:, : self._held])
            completed, samples = self._measure_batch(batch), samples[wanted:]
        is_recording = samples.size > 2 * _BATCH_SAMPLES and len(samples) > 2 * self._raw.shape[1]
        for windows in (overlapped if is_recording else map)(self._measure_batch, self._cut(samples)):
            completed += windows
        return completed

    def skip(self, samples: Samples) -> None:
        """Let the filter settle on samples that enter no window."""
        self._catch_up()
        self._filter.push(samples)

    def _cut(self, samples: Samples) -> Iterator[_Batch]:
        """From a window's first sample. What is left over after the whole windows is held."""
        while len(samples) >= (length := self._length(self.windows)):
            most = max(1, min(len(samples), _BATCH_SAMPLES // len(self._raw)) // length)
            count = next((k for k in range(1, most) if self._length(self.windows + k) != length), most)
            raw, samples = np.ascontiguousarray(samples[: count * length].T, np.float64), samples[count * length :]
            yield self._complete(count, raw, self._filter.push(raw.T).T)
        self._hold(samples)

    def _hold(self, samples: Samples) -> None:
        start, self._held = self._held, self._held + len(samples)
        self._raw[:, start : self._held] = samples.T

    def _catch_up(self) -> None:
        """Filtering a window in one call costs far less than filtering each small chunk as it comes."""
        waiting = slice(self._filtered_to, self._held)
        self._filtered[:, waiting] = self._filter.push(self._raw[:, waiting].T).T
        self._filtered_to = self._held

    def _length(self, window: int) -> int:
        per_window = self._settings.window_s * self._rate_hz
        return round((window + 1) * per_window) - round(window * per_window)

    def _complete(self, count: int, raw: Values, filtered: Values) -> _Batch:
        self._held = self._filtered_to = 0
        self.windows += count
        return raw.reshape(len(raw), count, -1), filtered.reshape(len(raw), count, -1)

    def _measure_batch(self, batch: _Batch) -> list[tuple[Features, ...]]:
        _, count, length = batch[0].shape
        features = self._measure(*(part.reshape(-1, length) for part in batch))
        return [tuple(features[window::count]) for window in range(count)]

    def _measure(self, samples: Values, filtered: Values) -> list[Features]:
        """One window of one channel in each row. No row's numbers depend on another row."""
        raw = RawWindows(samples)
        whole = present(raw.lowest) & present(raw.highest)
        if not whole.all():
            measured = iter(self._measure(samples[whole], filtered[whole]) if whole.any() else ())
            return [next(measured) if is_whole else Features(Quality.GAP) for is_whole in whole]
        before = Spectrum.of(samples, self._rate_hz, self._edges_hz[1])
        after = Spectrum.of(filtered, self._rate_hz, self._edges_hz[1]).between(*self._edges_hz)
        qualities = raw.judge(before.between(*self._edges_hz), after, self._rate_hz, self._settings.quality)
        with np.errstate(invalid="ignore"):  # a flat window has no frequencies, and they are not used
            rows = zip(
                qualities,
                after.medians_hz.tolist(),
                after.means_hz.tolist(),
                np.sqrt(row_products(filtered, filtered) / filtered.shape[1]).tolist(),
                before.between(*LOW_BAND_HZ).totals.tolist(),
                raw.clipped_shares,
                self._work.find_each(filtered, after),
                strict=True,
            )
        return [
            Features(quality, *numbers, *work) if quality is Quality.GOOD else Features(quality)
            for quality, *numbers, work in rows
        ]
