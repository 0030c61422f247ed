"""Finds the pushes against an end stop, in a recording that does not mark them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from analytics.assessments.offline import pieces
from analytics.spectrum import Values

_LEAST_NM = 0.02  # less is a sensor's drift
_STILL_RAD = np.radians(2)  # the angle's SD in a window: an end stop gives a little
_SMOOTHING_S = 0.05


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
    """Of its steadiest part, which is as long as a hold."""
    level_nm: float
    peak_nm: float
    length_s: float
    steady: bool
    """Whether the SD of that part is under the tolerance, as it must be if the torque stayed within it."""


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
    smooth_nm = ndimage.uniform_filter1d(known, max(1, round(_SMOOTHING_S * rate_hz)))
    pushing = np.minimum(known, smooth_nm) > max(_LEAST_NM, rule.share / 3 * smooth_nm.max(initial=0))
    changes_s = np.flatnonzero(np.diff(pushing, prepend=False)) / rate_hz
    width = round(rule.hold_s * rate_hz)
    for rows in pieces(len(pushing), rate_hz, [*cuts_s, *changes_s]):
        if not pushing[rows.start] or rows.stop - rows.start < min(width, rule.maximal_s * rate_hz / 2):
            continue
        part = min(width, rows.stop - rows.start)
        torques, angles = sliding_window_view(smooth_nm[rows], part), sliding_window_view(angle_rad[rows], part)
        wobble = np.where(angles.std(axis=1) < _STILL_RAD, torques.std(axis=1) / torques.mean(axis=1), np.inf)
        best = int(wobble.argmin())
        if np.isfinite(wobble[best]):
            yield Push(
                direction,
                start_s=(rows.start + best) / rate_hz,
                level_nm=float(torques[best].mean()),
                peak_nm=float(torque_nm[rows].max()),
                length_s=(rows.stop - rows.start) / rate_hz,
                steady=bool(part == width and wobble[best] < rule.tolerance),
            )


def _in_order(pushes: list[Push]) -> list[Push]:
    return sorted(pushes, key=lambda push: push.start_s)
