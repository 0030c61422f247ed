"""Measures every side of a capture: each muscle's EMG, and the hand's force, window by window."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analytics.assessments.offline import low_pass
from analytics.assessments.reaching_sides import Side, find_sides
from analytics.assessments.stretches import Muscle, Stretch, set_aside
from analytics.spectrum import Spectrum, Values
from analytics.statistics import Result, spearman
from devices.capture import Capture
from devices.motion import MOTION_HZ
from devices.protocols.reaching.parameters import ReachingParameters

FORCES = {"Fx": "fx_n", "Fy": "fy_n", "Fz": "fz_n"}
_LONG_REST_S = 30


@dataclass(frozen=True, eq=False)
class Measured:
    """The last axis but one is the side, in the order of `sides`, and the last is its windows. NaN is unusable."""

    sides: list[Side]
    force_n: Values
    """For each of `FORCES`."""
    power: dict[str, Values]
    mdf_hz: dict[str, Values]
    """One value a side."""
    mirrored: bool
    """The laps went anticlockwise, as a left arm's do, so Fy's sign was turned to match a right arm's."""
    cautions: list[str]

    @cached_property
    def trials(self) -> list[int]:
        return sorted({side.trial for side in self.sides})

    def chosen(self, trial: int | None = None, side: int | None = None) -> NDArray[np.bool_]:
        return np.array([trial in (None, each.trial) and side in (None, each.side) for each in self.sides])

    def correlations(self, muscle: str, side: int, trial: int | None = None) -> list[Result]:
        """Of EMG power with each force, over the windows of that trial or of all."""
        chosen = self.chosen(trial, side)
        return [spearman(self.power[muscle][chosen].ravel(), force[chosen].ravel()) for force in self.force_n]


def sides_of(parameters: ReachingParameters, capture: Capture) -> list[Side]:
    if capture.events:
        spans = capture.spans("side")
        return [
            Side(span.data["trial"], span.data["lap"], span.data["side"], span.start_s, span.end_s) for span in spans
        ]
    if not {"x_m", "y_m"} <= capture.signals.keys():
        return []
    rest_s = max(_LONG_REST_S, 2 * parameters.lap_rest_s)
    return find_sides(capture.signals["x_m"], capture.signals["y_m"], MOTION_HZ, capture.cuts_s, rest_s)


def measure(parameters: ReachingParameters, capture: Capture, sides: list[Side]) -> Measured:
    power, mdf_hz, cautions = {}, {}, []
    for name, raw in zip(capture.muscles, capture.emg.T, strict=True):
        muscle = Muscle.of(raw, capture.rate_hz, parameters.band, capture.mains_hz, capture.cuts_s)
        stretches = [muscle.between(side.start_s, side.end_s) for side in sides]
        power[name] = np.array([_power_by_window(stretch, parameters.windows) for stretch in stretches])
        mdf_hz[name] = np.array(list(map(_median_hz, stretches)))
        cautions += set_aside(name, stretches, "sides")
    middles = (np.arange(parameters.windows) + 0.5) / parameters.windows
    at_s = np.array([side.start_s + middles * (side.end_s - side.start_s) for side in sides])
    force_n = np.array([_smoothed(capture, name, parameters.force_low_pass_hz, at_s) for name in FORCES.values()])
    # Sides 2 and 4 are each other's way back, and for a right arm side 4 goes toward +y.
    y_m = _smoothed(capture, "y_m", parameters.force_low_pass_hz, at_s)
    mirrored = bool(np.nansum((y_m[:, -1] - y_m[:, 0]) * [{2: 1, 4: -1}.get(side.side, 0) for side in sides]) > 0)
    force_n[1] *= -1 if mirrored else 1
    return Measured(sides, force_n, power, mdf_hz, mirrored, cautions)


def _power_by_window(stretch: Stretch, windows: int) -> Values:
    """A sample on a boundary is shared, so the windows are equal whatever the side's length."""
    if not stretch.usable:
        return np.full(windows, np.nan)
    energy = np.concatenate([[0], np.cumsum(stretch.samples**2)])
    edges = np.linspace(0, len(stretch.samples), windows + 1)
    return np.asarray(np.diff(np.interp(edges, np.arange(len(energy)), energy)) / edges[1])


def _median_hz(stretch: Stretch) -> float:
    if not stretch.usable:
        return np.nan
    return Spectrum.of(stretch.samples, stretch.rate_hz).between(*stretch.edges_hz).median_hz


def _smoothed(capture: Capture, name: str, cutoff_hz: float, at_s: Values) -> Values:
    if not len(samples := capture.signals.get(name, np.empty(0))):
        return np.full_like(at_s, np.nan)
    smooth = low_pass(samples, MOTION_HZ, cutoff_hz, cuts_s=capture.cuts_s)
    return np.asarray(np.interp(at_s * MOTION_HZ, np.arange(len(smooth)), smooth, right=np.nan))
