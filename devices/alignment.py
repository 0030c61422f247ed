"""Puts the amplifier's samples on the bridge's clock, on which the robot's already are.

A sample can arrive late but never early, so the true line of time against sample count runs along the underside of the
arrivals. Its slope is the amplifier's true rate. A delay that every sample shares cannot be seen, and remains.
"""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from devices.trace import Trace

_SHORTEST_FIT_S = 20  # over less, jitter outweighs drift and the nominal rate is the better guess
_MOST_DRIFT = 0.005
_POINTS = 200


@dataclass(frozen=True)
class Stretch:
    """From sample number `first` on, sample `first + n` was taken at `at_s + n / rate_hz`."""

    first: int
    at_s: float
    rate_hz: float


def align(trace: Trace, nominal_hz: float) -> list[Stretch]:
    """A new stretch begins after each gap of a tenth of a second or more, whose length is only an estimate."""
    delivered = trace.cycles[trace.cycles["emg_rows"] > 0]
    newest = np.cumsum(delivered["emg_rows"], dtype=np.int64) - 1
    edges = np.flatnonzero(np.diff(np.isnan(trace.emg).all(axis=1), prepend=False, append=False)).reshape(-1, 2)
    firsts = [0, *(int(end) for start, end in edges if end - start >= nominal_hz / 10)]
    stretches = []
    for first, end in zip(firsts, [*firsts[1:], len(trace.emg)], strict=True):
        inside = (newest >= first) & (newest < end)
        inside[inside] = ~np.isnan(trace.emg[newest[inside]]).all(axis=1)
        if inside.any():
            offset_s, drift = _underside((newest[inside] - first) / nominal_hz, delivered["at_s"][inside])
            stretches.append(Stretch(first, offset_s, nominal_hz / (1 + drift)))
    return stretches


def times_s(stretches: list[Stretch], samples: NDArray[np.int64]) -> NDArray[np.float64]:
    """When the samples with these numbers were taken."""
    first, at_s, rate_hz = np.array([(s.first, s.at_s, s.rate_hz) for s in stretches]).T
    which = np.maximum(0, np.searchsorted(first, samples, side="right") - 1)
    return np.asarray(at_s[which] + (samples - first[which]) / rate_hz[which])


def _underside(nominal_s: NDArray[np.float64], arrived_s: NDArray[np.float64]) -> tuple[float, float]:
    """The offset and slope of the highest line that lies under every delay."""
    delay_s = arrived_s - nominal_s
    if nominal_s[-1] < _SHORTEST_FIT_S:
        return float(delay_s.min()), 0.0
    blocks = np.array_split(np.arange(len(delay_s)), min(_POINTS, len(delay_s)))
    promptest = [block[delay_s[block].argmin()] for block in blocks]
    under = np.column_stack([np.ones(len(promptest)), nominal_s[promptest]])
    fit = scipy.optimize.linprog(
        -under.mean(axis=0), under, delay_s[promptest], bounds=[(None, None), (-_MOST_DRIFT, _MOST_DRIFT)]
    )
    assert fit.x is not None  # a line low enough always exists
    return float(fit.x[0]), float(fit.x[1])
