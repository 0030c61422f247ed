"""Counts repetitions from one muscle's EMG, where it comes in regular bursts."""

import numpy as np
import scipy

from analytics.spectrum import Values

_ENVELOPE_HZ = 20
_SHORTEST_CURL_S = 1
_FEWEST_CURLS = 3
_LEAST_RHYTHM = 0.3  # the envelope's autocorrelation at one curl's lag
_LEAST_DEPTH = 0.3  # of the envelope's upper level: noise and a steady hold ripple by less
_UNEVEN = 0.35  # of the usual interval
_MOST_UNEVEN = 0.2  # of the intervals


def count_bursts(filtered: Values, rate_hz: float) -> int | None:
    """None for a signal with a gap, or whose bursts are too few, faint or irregular to be sure of."""
    block = round(rate_hz / _ENVELOPE_HZ)
    envelope = np.abs(filtered[: len(filtered) // block * block]).reshape(-1, block).mean(axis=1)
    if len(envelope) < _FEWEST_CURLS * _SHORTEST_CURL_S * _ENVELOPE_HZ or not np.isfinite(envelope).all():
        return None
    if not (period := _period(envelope)):
        return None
    # Smoothing by a share of the period joins the burst that lifts the weight to the one that lowers it.
    smooth = scipy.ndimage.gaussian_filter1d(envelope, period / 8)
    ends_at_rest = np.pad(smooth, 1, constant_values=smooth.min())
    depth = _LEAST_DEPTH * np.percentile(smooth, 75)
    peaks, _ = scipy.signal.find_peaks(ends_at_rest, prominence=depth, distance=0.6 * period)
    if len(peaks) < _FEWEST_CURLS:
        return None
    uneven = np.abs(np.diff(peaks) / period - 1) > _UNEVEN
    return len(peaks) if uneven.mean() <= _MOST_UNEVEN else None


def _period(envelope: Values) -> int | None:
    """In samples. Of the lags at which the envelope is nearly most like itself, the shortest."""
    centred = envelope - envelope.mean()
    likeness = scipy.signal.correlate(centred, centred)[len(centred) - 1 :]
    lags, _ = scipy.signal.find_peaks(
        likeness, height=_LEAST_RHYTHM * likeness[0], prominence=_LEAST_RHYTHM * likeness[0]
    )
    lags = lags[lags >= _SHORTEST_CURL_S * _ENVELOPE_HZ]
    return int(lags[likeness[lags] >= 0.8 * likeness[lags].max()][0]) if len(lags) else None
