"""What is measured of one cycle. It needs only the signals around that cycle, so it is the same live and afterwards."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analytics.assessments.elbow_cycles import Cycle, find_cycles
from analytics.assessments.instantaneous import amplitude_and_frequency
from analytics.assessments.offline import band_pass, low_pass, quality_of
from analytics.assessments.stepwise import Steps
from analytics.filters import Mains, present
from analytics.quality import Quality
from analytics.spectrum import Values
from devices.motion import MOTION_HZ
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.muscles import ELBOW_EXTENSORS, ELBOW_FLEXORS

MARGIN = round(0.75 * MOTION_HZ)
"""Rows on either side of a cycle, in which the filters settle. It is four time constants of the notch."""
LEAST_SWING = 0.25
"""Of the range asked for. A smaller movement is no cycle."""
ANGLE_LOW_PASS_HZ = 20
"""No arm moves faster. Above it is noise from the encoder and the clocks, whose changes would pass for fatigue."""


@dataclass(frozen=True)
class Muscle:
    name: str
    column: int
    flexor: bool


def elbow_muscles(names: Sequence[str]) -> list[Muscle]:
    """The flexors, then the extensors. Channels of one name are told apart by their numbers."""
    flexors = ELBOW_FLEXORS.columns(names)
    columns = dict.fromkeys([*flexors, *ELBOW_EXTENSORS.columns(names)])
    titles = [name if names.count(name) == 1 else f"{name} ({number})" for number, name in enumerate(names, 1)]
    return [Muscle(titles[column], column, column in flexors) for column in columns]


@dataclass(frozen=True, eq=False)
class Stretch:
    """Unbroken signals that begin at the same moment."""

    emg: NDArray[np.floating]
    joint: Values
    """The angle and the torque, at 100 Hz."""
    rate_hz: float

    def cycles(self, parameters: ElbowParameters) -> list[Cycle]:
        angle_rad = np.where(present(self.joint[:, 0]), self.joint[:, 0], np.nan)
        return find_cycles(angle_rad, MOTION_HZ, LEAST_SWING * math.radians(parameters.range_deg))

    def part(self, first: int, end: int) -> "Stretch":
        """From one row of the joint's signals to another."""
        each = self.rate_hz / MOTION_HZ
        return Stretch(self.emg[round(first * each) : round(end * each)], self.joint[first:end], self.rate_hz)

    def around(self, cycle: Cycle) -> tuple["Stretch", Cycle]:
        """The cycle with its margins, and where it lies in them."""
        first = max(0, cycle.start - MARGIN)
        return self.part(first, cycle.end + MARGIN), cycle.shifted(-first)


@dataclass(frozen=True, eq=False)
class Features:
    """At 100 Hz, from the cycle's start to its end."""

    joint: Values
    muscles: dict[Muscle, Values]
    """The amplitude and IMNF of each one that is usable."""
    faults: dict[Muscle, Quality]
    turn: int

    @property
    def has_motion(self) -> bool:
        return bool(present(self.joint).all())

    def table(self, muscles: Sequence[Muscle]) -> Values:
        """The model's output and its inputs."""
        return np.hstack([self.joint, *(self.muscles[muscle] for muscle in muscles)])

    def working_imnf_hz(self, muscle: Muscle) -> float:
        """The mean over flexion for a flexor, and over extension for an extensor. NaN if it is unusable."""
        if muscle not in self.muscles:
            return math.nan
        flexion, extension = np.split(self.muscles[muscle][:, 1], [self.turn])
        return float(np.mean(flexion if muscle.flexor else extension))


def measure(
    around: Stretch, cycle: Cycle, muscles: Sequence[Muscle], parameters: ElbowParameters, mains_hz: Mains
) -> Steps[Features]:
    rate_hz, band, rows = around.rate_hz, parameters.band, slice(cycle.start, cycle.end)
    yield
    angle_rad = low_pass(around.joint[:, 0], MOTION_HZ, ANGLE_LOW_PASS_HZ)
    yield
    torque_nm = low_pass(around.joint[:, 1], MOTION_HZ, parameters.force_low_pass_hz)
    edges = np.round(np.arange(cycle.start, cycle.end + 1) * rate_hz / MOTION_HZ).astype(np.intp)
    edges[-1] = min(edges[-1], max(len(around.emg), edges[-2] + 1))  # rounding can leave the EMG a sample short
    usable: dict[Muscle, Values] = {}
    faults: dict[Muscle, Quality] = {}
    for muscle in muscles:
        yield
        raw = around.emg[:, muscle.column]
        quality = quality_of(raw[edges[0] : edges[-1]], rate_hz, band) if edges[-1] <= len(raw) else Quality.GAP
        if quality is not Quality.GOOD:
            faults[muscle] = quality
            continue
        yield
        filtered = np.nan_to_num(band_pass(raw, rate_hz, band, mains_hz))
        yield
        usable[muscle] = amplitude_and_frequency(filtered, rate_hz, edges)
    yield
    return Features(np.column_stack([angle_rad, torque_nm])[rows], usable, faults, cycle.turn - cycle.start)
