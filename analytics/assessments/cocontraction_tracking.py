"""Finds the blocks in which a wrist followed the sine target, in a recording that does not mark them."""

from dataclasses import dataclass

import numpy as np
import scipy

from analytics.assessments.tracking import sine_target
from analytics.spectrum import Values

_LEAST_CORRELATION = 0.8
_SMALLEST_RAD = np.radians(2)
_OVERRUN_S = 0.5  # a hand that lags can put the fitted end this far past the end of the recording
_LEAST_SWING = 0.5  # of the block's amplitude, in its weakest cycle
_STILL = 0.15  # of the target's peak speed, which a sine is under for a tenth of the time
_MOST_STILL = 0.3  # of a block: more is a wrist that waits at one end stop and then at the other


@dataclass(frozen=True, eq=False)
class Track:
    first: int
    """The row at which the block starts."""
    target_rad: Values
    amplitude_rad: float

    @property
    def rows(self) -> slice:
        return slice(self.first, self.first + len(self.target_rad))


def find_tracks(path_rad: Values, rate_hz: float, block_s: float, period_s: float) -> list[Track]:
    """Fits the target's onset, centre and amplitude wherever a whole block of the path looks like it."""
    shape = sine_target(np.arange(round(block_s * rate_hz)) / rate_hz, 1, period_s)
    known = np.isfinite(path_rad)
    if not known.any():
        return []
    path = np.interp(np.arange(len(path_rad)), np.flatnonzero(known), path_rad[known])
    # With room at both ends, a block that was cut short matches where it really lies, and is then seen to overrun.
    likeness = np.abs(_sliding_correlation(np.pad(path, len(shape), mode="median"), shape))
    peaks, _ = scipy.signal.find_peaks(likeness, height=_LEAST_CORRELATION, distance=0.9 * len(shape))
    tracks, period = [], period_s * rate_hz
    for onset in (int(peak) - len(shape) for peak in peaks):
        first, end = max(0, onset), min(len(path), onset + len(shape))
        if len(shape) - (end - first) > _OVERRUN_S * rate_hz:
            continue
        part = shape[first - onset : end - onset]
        amplitude, centre = np.polyfit(part, path[first:end], 1)
        if abs(amplitude) >= _SMALLEST_RAD and _follows((path[first:end] - centre) / amplitude, part, period):
            tracks.append(Track(first, centre + amplitude * part, float(abs(amplitude))))
    return tracks


def _sliding_correlation(path: Values, shape: Values) -> Values:
    """Pearson's r of the shape with the path from each row on."""
    mean = scipy.signal.fftconvolve(path, np.full(len(shape), 1 / len(shape)), "valid")
    variance = scipy.signal.fftconvolve(path**2, np.full(len(shape), 1 / len(shape)), "valid") - mean**2
    covariance = scipy.signal.correlate(path, shape - shape.mean(), "valid", "fft") / len(shape)
    return np.asarray(covariance / (shape.std() * np.sqrt(np.maximum(variance, (_SMALLEST_RAD / 2) ** 2))))


def _follows(path: Values, shape: Values, period_rows: float) -> bool:
    """Whether a path, centred and in units of its amplitude, keeps moving and makes every cycle."""
    speed = np.abs(scipy.ndimage.gaussian_filter1d(path, period_rows / 40, order=1))
    cycles = np.array_split(np.arange(len(shape)), round(len(shape) / period_rows))
    swings = [path[rows] @ shape[rows] / (shape[rows] @ shape[rows]) for rows in cycles]
    return bool(np.mean(speed < _STILL * 2 * np.pi / period_rows) < _MOST_STILL and min(swings) > _LEAST_SWING)
