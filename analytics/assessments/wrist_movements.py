"""Finds the movements of a wrist that goes back and forth, and measures each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import scipy

from analytics.assessments.offline import pieces
from analytics.spectrum import Values

_SMALLEST_RAD = np.radians(3)  # less is tremor
_REVERSAL = 1 / 3  # of the range in use: a smaller step back is a stumble within one movement
_WHOLE = 0.9  # of the usual extent: at the edge of a recording, less means that part of the movement is missing
_UNDER_WAY = 0.5  # of the peak speed
_MOVING = 0.05  # of the peak speed, and of the extent


@dataclass(frozen=True)
class Movement:
    """From one turning point to the next, without any wait at either."""

    start_s: float
    end_s: float
    direction: int
    extent_rad: float
    mean_speed_rad_s: float
    peak_ratio: float
    """The time to the peak of speed, over the duration."""
    energy_j: float
    """Σ τ·Δθ, with the torque averaged over each step. NaN without a torque."""


@dataclass(frozen=True)
class Smoothing:
    """A Savitzky-Golay filter."""

    samples: int
    order: int


def find_movements(
    angle_rad: Values, torque_nm: Values | None, rate_hz: float, smoothing: Smoothing, cuts_s: Sequence[float] = ()
) -> list[Movement]:
    """None spans a cut, or a gap in the angle."""
    torque_nm = np.full(len(angle_rad), np.nan) if torque_nm is None else torque_nm
    stretches = [rows for rows in _unbroken(angle_rad, rate_hz, cuts_s) if len(angle_rad[rows]) >= smoothing.samples]
    if not stretches:
        return []
    reversal_rad = max(_SMALLEST_RAD, _REVERSAL * _range_in_use(angle_rad))
    found = []
    for rows in stretches:
        angle = scipy.signal.savgol_filter(angle_rad[rows], smoothing.samples, smoothing.order)
        velocity = scipy.signal.savgol_filter(angle_rad[rows], smoothing.samples, smoothing.order, 1, 1 / rate_hz)
        time_s = np.arange(rows.start, rows.stop) / rate_hz
        turns = _turning_points(angle, reversal_rad)
        for first, last in pairwise(turns):
            part = slice(first, last + 1)
            if _is_cut_off(velocity[part]):
                continue
            movement = _measure(time_s[part], angle[part], velocity[part], torque_nm[rows][part])
            found.append((movement, first == turns[0] or last == turns[-1]))
    if not found:
        return []
    whole_rad = _WHOLE * np.median([movement.extent_rad for movement, _ in found])
    return [movement for movement, at_edge in found if not at_edge or movement.extent_rad >= whole_rad]


def _unbroken(angle_rad: Values, rate_hz: float, cuts_s: Sequence[float]) -> Iterator[slice]:
    known = np.isfinite(angle_rad)
    changes_s = np.flatnonzero(np.diff(known, prepend=False)) / rate_hz
    return (rows for rows in pieces(len(known), rate_hz, [*cuts_s, *changes_s]) if known[rows.start])


def _range_in_use(angle_rad: Values) -> float:
    """Angles are weighted by the distance travelled at them, so that a long rest does not narrow the range."""
    steps = np.abs(np.diff(angle_rad))
    moved = np.isfinite(steps) & (steps > 0)
    if not moved.any():
        return 0
    low, high = np.quantile(angle_rad[1:][moved], [0.02, 0.98], weights=steps[moved] ** 2, method="inverted_cdf")
    return float(high - low)


def _turning_points(angle: Values, reversal: float) -> list[int]:
    """The alternating extremes that lie at least `reversal` apart. The first and last may be mere ends."""
    turns: list[int] = []
    values, low, high, direction = angle.tolist(), 0, 0, 0
    for row, value in enumerate(values):
        low = row if value < values[low] else low
        high = row if value > values[high] else high
        if direction <= 0 and value - values[low] >= reversal:
            turns.append(low)
            direction, high = 1, row
        elif direction >= 0 and values[high] - value >= reversal:
            turns.append(high)
            direction, low = -1, row
    return [*turns, high if direction > 0 else low] if turns else []


def _is_cut_off(velocity: Values) -> bool:
    """Whether the wrist was under way as its stretch began or ended."""
    speed = np.abs(velocity)
    return bool(max(speed[0], speed[-1]) > _UNDER_WAY * speed.max())


def _measure(time_s: Values, angle: Values, velocity: Values, torque_nm: Values) -> Movement:
    extent = angle[-1] - angle[0]
    direction = 1 if extent > 0 else -1
    speed = direction * velocity
    done = (angle - angle[0]) / extent
    slow = np.flatnonzero(speed < _MOVING * speed.max())
    first = slow[slow < np.argmax(done > _MOVING)].max(initial=0)
    last = slow[slow > np.argmax(done > 1 - _MOVING)].min(initial=len(angle) - 1)
    part = slice(first, last + 1)
    return Movement(
        start_s=float(time_s[first]),
        end_s=float(time_s[last]),
        direction=direction,
        extent_rad=float(abs(extent)),
        mean_speed_rad_s=float(np.abs(np.diff(angle[part])).sum() / (time_s[last] - time_s[first])),
        peak_ratio=float(np.argmax(speed[part]) / (last - first)),
        energy_j=float(np.trapezoid(torque_nm[part], angle[part])),
    )
