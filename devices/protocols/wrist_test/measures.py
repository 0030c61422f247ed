"""What each movement against the spring measures, in a session or an imported recording."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from analytics.assessments.directions import DIRECTIONS, EXTENSION, FLEXION
from analytics.assessments.stretches import Muscle, Stretch, set_aside
from analytics.assessments.wrist_movements import Movement, Smoothing, find_movements
from analytics.assessments.wrist_onset import FrequencyFit, fewest_movements, fit_frequencies
from analytics.spectrum import Values
from analytics.statistics import describe
from devices.capture import Capture
from devices.motion import MOTION_HZ
from devices.protocols.muscles import WRIST_EXTENSOR, WRIST_FLEXOR
from devices.protocols.wrist_test.parameters import WristTestParameters

JOULES_PER_CALORIE = 4.184

_ROLES = {FLEXION: WRIST_FLEXOR, EXTENSION: WRIST_EXTENSOR}
_LEAST_USABLE = 0.5  # of the movements: a fit through fewer says little about the whole test
_CLEARLY_MORE = 1.2  # a damper alone takes the same work each way
_SUSPECT_POWER = 4  # twice the amplitude


@dataclass(frozen=True, eq=False)
class Measures:
    direction: int
    movements: list[Movement]
    """Those against the spring. Each array has a value for each of them."""
    frequencies_hz: Values
    fit: FrequencyFit | None
    cautions: list[str]

    @property
    def muscle(self) -> str:
        return _ROLES[self.direction].title

    @property
    def speeds_deg_s(self) -> Values:
        return np.array([np.degrees(movement.mean_speed_rad_s) for movement in self.movements])

    @property
    def peaks_percent(self) -> Values:
        return np.array([100 * movement.peak_ratio for movement in self.movements])

    @property
    def energies_j(self) -> Values:
        return np.array([movement.energy_j for movement in self.movements])


def movements_of(parameters: WristTestParameters, capture: Capture) -> dict[int, list[Movement]]:
    """By direction."""
    smoothing = Smoothing(parameters.smoothing_samples, parameters.smoothing_order)
    angle_rad = capture.signals.get("angle_rad", np.empty(0))
    found = find_movements(angle_rad, capture.signals.get("torque_nm"), MOTION_HZ, smoothing, capture.cuts_s)
    return {way: [movement for movement in found if movement.direction == way] for way in DIRECTIONS}


def measure(parameters: WristTestParameters, capture: Capture, ways: Mapping[int, list[Movement]]) -> Measures | None:
    """None if nothing tells which way the spring resisted."""
    emg = {way: _emg(parameters, capture, way, movements) for way, movements in ways.items()}
    power = {way: _mean(stretch.mean_square for stretch in stretches) for way, stretches in emg.items()}
    direction, cautions = _resisted(capture.arm, ways, power)
    if direction is None:
        return None
    role, movements, stretches = _ROLES[direction], ways[direction], emg[direction]
    if not role.columns(capture.muscles):
        cautions.append(f"No channel is named for the {role.title}; name one {role.example!r}.")
        return Measures(direction, movements, np.full(len(movements), np.nan), None, cautions)
    cautions += set_aside(f"the {role.title}", stretches, "movements")
    if power[-direction] > _SUSPECT_POWER * power[direction]:
        cautions.append(
            f"The {_ROLES[-direction].title} is far more active than the {role.title}, which should be the one at "
            "work. Check the electrodes, the channels' names, and that flexion is positive."
        )
    frequencies_hz = np.array([stretch.mean_hz for stretch in stretches])
    usable = sum(stretch.usable for stretch in stretches)
    needed = max(fewest_movements(parameters.fit_order), round(_LEAST_USABLE * len(movements)))
    fit = fit_frequencies(frequencies_hz, parameters.fit_order) if usable >= needed else None
    if fit is None:
        cautions.append(f"The onset of fatigue needs {needed} movements with usable EMG, and this test has {usable}.")
    return Measures(direction, movements, frequencies_hz, fit, cautions)


def _emg(parameters: WristTestParameters, capture: Capture, way: int, movements: list[Movement]) -> list[Stretch]:
    """Of the muscle that makes those movements."""
    if not _ROLES[way].columns(capture.muscles):
        return []
    raw = capture.emg[:, _ROLES[way].column(capture.muscles)]
    muscle = Muscle.of(raw, capture.rate_hz, parameters.band, capture.mains_hz, capture.cuts_s)
    return [muscle.between(movement.start_s, movement.end_s) for movement in movements]


def _resisted(
    arm: str | None, ways: Mapping[int, list[Movement]], power: Mapping[int, float]
) -> tuple[int | None, list[str]]:
    """The direction, and a caution if it had to be inferred."""
    for way, name in DIRECTIONS.items():
        if name == arm:
            return way, []
    inferred = "The recording does not say which way the spring resisted. It is taken to be {}, because {}."
    work_j = {way: _mean(movement.energy_j for movement in movements) for way, movements in ways.items()}
    for way, name in DIRECTIONS.items():
        if work_j[way] > max(0, _CLEARLY_MORE * work_j[-way]) and np.isfinite(work_j[-way]):
            return way, [inferred.format(name, "the torque does more work that way")]
    usable = [way for way in DIRECTIONS if np.isfinite(power[way])]
    if not usable:
        return None, []
    way = max(usable, key=power.__getitem__)
    why = "works harder, as far as the size of the EMG can tell" if len(usable) > 1 else "alone has a usable signal"
    return way, [inferred.format(DIRECTIONS[way], f"the {_ROLES[way].title} {why}")]


def _mean(values: Iterable[float]) -> float:
    mean = describe(values).mean
    return np.nan if mean is None else mean
