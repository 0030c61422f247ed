"""Zero-lag filters for a finished recording, and whether a stretch of it can be trusted.

The filters take one channel, or one column for each. A gap stays a gap, and no piece between cuts sees another.
"""

import itertools
from collections.abc import Sequence

import numpy as np
import scipy
from numpy.typing import ArrayLike

from analytics.filters import Band, Mains, present
from analytics.quality import Quality, QualityLimits, judge
from analytics.spectrum import Spectrum, Values

_PADDING_PERIODS = 3  # of the lowest edge: long enough for the filter to settle before the signal starts
_LIMITS = QualityLimits()


def band_pass(emg: ArrayLike, rate_hz: float, band: Band, mains_hz: Mains, cuts_s: Sequence[float] = ()) -> Values:
    """A Butterworth band-pass and the mains notch, each run forwards and backwards."""
    butterworth = scipy.signal.butter(band.order, band.edges_hz(rate_hz), "bandpass", fs=rate_hz, output="sos")
    notch = scipy.signal.tf2sos(*scipy.signal.iirnotch(mains_hz, band.notch_q, fs=rate_hz))
    return _both_ways(np.vstack([notch, butterworth]), emg, rate_hz, band.low_hz, cuts_s)


def low_pass(
    samples: ArrayLike, rate_hz: float, cutoff_hz: float, order: int = 4, cuts_s: Sequence[float] = ()
) -> Values:
    """A Butterworth low-pass of that order, run forwards and backwards."""
    return _both_ways(
        scipy.signal.butter(order, cutoff_hz, fs=rate_hz, output="sos"), samples, rate_hz, cutoff_hz, cuts_s
    )


def pieces(length: int, rate_hz: float, cuts_s: Sequence[float]) -> list[slice]:
    """The rows between one cut and the next. None is empty."""
    inside = (row for cut_s in cuts_s if 0 < (row := round(cut_s * rate_hz)) < length)
    return list(itertools.starmap(slice, itertools.pairwise(sorted({0, *inside, length}))))


def quality_of(raw: ArrayLike, rate_hz: float, band: Band, limits: QualityLimits = _LIMITS) -> Quality:
    """Judge a stretch of one unfiltered channel as a live window is judged. An empty one is a gap."""
    samples = np.asarray(raw, dtype=np.float64)
    if not len(samples) or not present(samples).all():
        return Quality.GAP
    in_band = Spectrum.of(samples, rate_hz).between(*band.edges_hz(rate_hz))
    return judge(samples, in_band, in_band, rate_hz, limits)


def _both_ways(sections: Values, samples: ArrayLike, rate_hz: float, edge_hz: float, cuts_s: Sequence[float]) -> Values:
    filtered = np.array(samples, dtype=np.float64, order="F")
    padding = round(_PADDING_PERIODS * rate_hz / edge_hz)
    for channel in np.atleast_2d(filtered.T):
        for rows in pieces(len(channel), rate_hz, cuts_s):
            _filter_in_place(sections, channel[rows], padding)
    return filtered


def _filter_in_place(sections: Values, piece: Values, padding: int) -> None:
    known = present(piece)
    gaps = np.flatnonzero(~known)
    if len(gaps) < len(piece):
        if len(gaps):
            piece[gaps] = np.interp(gaps, np.flatnonzero(known), piece[known])
        piece[:] = scipy.signal.sosfiltfilt(sections, piece, padlen=min(padding, len(piece) - 1))
    piece[gaps] = np.nan
