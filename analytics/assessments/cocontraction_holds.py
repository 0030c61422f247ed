"""Finds the pushes against an end stop, in a recording that does not mark them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from analytics.assessments.offline import pieces
from analytics.spectrum import Values

_LEAST_NM = 0.02  # less is a sensor's drift
_STILL_RAD = np.radians(2)  # the angle's SD in a window: an end stop gives a little
_SMOOTHING_S = 0.05
_SLACK = 1.25  # on the tolerance, which was around a target that the recording does not give


@dataclass(frozen=True)
class HoldRule:
    share: float
    """Of the maximal torque."""
    tolerance: float
    """To each side, as a share of the hold's own torque."""
    hold_s: float
    maximal_s: float


@dataclass(frozen=True)
class Push:
    """An unbroken torque one way, with the wrist still."""

    direction: int
    start_s: float
    """Of its last steady part that is as long as a hold, as a hold ends once it is made."""
    level_nm: float
    peak_nm: float
    length_s: float
    steady: bool
    """Whether it has such a part."""


def find_pushes(
    angle_rad: Values, torque_nm: Values, rate_hz: float, rule: HoldRule, cuts_s: Sequence[float] = ()
) -> tuple[list[Push], list[Push]]:
    """The holds, and the maximal pushes, each in order of time. Rows whose torque is NaN are passed over."""
    holds, maximal = [], []
    for direction in (1, -1):
        pushes = list(_pushes(angle_rad, direction * torque_nm, direction, rate_hz, rule, cuts_s))
        # Halfway between a hold and a maximal push, on a scale of ratios.
        divide_nm = max((push.level_nm for push in pushes), default=0) * rule.share**0.5
        weak = [push for push in pushes if push.level_nm < divide_nm and push.steady]
        strong = [push for push in pushes if push.level_nm >= divide_nm]
        if weak or all(push.length_s > (rule.hold_s + rule.maximal_s) / 2 for push in strong):
            holds += weak
            maximal += strong
        else:
            holds += [push for push in strong if push.steady]
    return _in_order(holds), _in_order(maximal)


def _pushes(
    angle_rad: Values, torque_nm: Values, direction: int, rate_hz: float, rule: HoldRule, cuts_s: Sequence[float]
) -> Iterator[Push]:
    """Takes the torque as positive in that direction."""
    known = np.where(np.isfinite(torque_nm + angle_rad), torque_nm, 0)
    smooth_nm = scipy.ndimage.median_filter(known, max(1, round(_SMOOTHING_S * rate_hz)))
    pushing = np.minimum(known, smooth_nm) > max(_LEAST_NM, rule.share / 3 * smooth_nm.max(initial=0))
    changes_s = np.flatnonzero(np.diff(pushing, prepend=False)) / rate_hz
    width = round(rule.hold_s * rate_hz)
    shortest = min(width, round(rule.maximal_s * rate_hz / 2))
    for rows in pieces(len(pushing), rate_hz, [*cuts_s, *changes_s]):
        if pushing[rows.start] and _still(angle_rad[rows], shortest).any():
            held = np.flatnonzero(_still(angle_rad[rows], width) & _steady(smooth_nm[rows], width, rule.tolerance))
            yield Push(
                direction,
                start_s=(rows.start + int(held.max(initial=0))) / rate_hz,
                level_nm=float(np.median(torque_nm[rows])),
                peak_nm=float(torque_nm[rows].max()),
                length_s=(rows.stop - rows.start) / rate_hz,
                steady=bool(len(held)),
            )


def _still(angle_rad: Values, width: int) -> NDArray[np.bool_]:
    return np.asarray(_windows(angle_rad, width).std(axis=1) < _STILL_RAD)


def _steady(torque_nm: Values, width: int, tolerance: float) -> NDArray[np.bool_]:
    windows = _windows(torque_nm, width)
    return np.asarray(np.ptp(windows, axis=1) <= 2 * _SLACK * tolerance * windows.mean(axis=1))


def _windows(values: Values, width: int) -> Values:
    return sliding_window_view(values, width) if len(values) >= width else np.empty((0, width))


def _in_order(pushes: list[Push]) -> list[Push]:
    return sorted(pushes, key=lambda push: push.start_s)
