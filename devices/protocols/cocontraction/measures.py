"""The median frequency of each hold, and the error and effort of each tracking block."""

from dataclasses import dataclass

import numpy as np

from analytics.assessments.cocontraction_tracking import Track
from analytics.assessments.directions import EXTENSION, FLEXION
from analytics.assessments.regression import Line, fit_line
from analytics.assessments.stretches import Muscle, Stretch, set_aside
from analytics.spectrum import Values
from devices.capture import Capture
from devices.motion import MOTION_HZ
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.cocontraction.parts import Parts
from devices.protocols.muscles import WRIST_EXTENSOR, WRIST_FLEXOR

FILTER_ORDER = 2
MUSCLES = {FLEXION: "flexor", EXTENSION: "extensor"}

_ROLES = {FLEXION: WRIST_FLEXOR, EXTENSION: WRIST_EXTENSOR}
_LEAST_KNOWN = 0.9  # of a block's angles


@dataclass(frozen=True)
class Work:
    """What one muscle did. Each mapping is by block."""

    mdf_hz: dict[int, float]
    """In the holds that it makes, with NaN where the EMG is unusable."""
    tracking: dict[int, Stretch]
    reference: float
    """Its mean square in its first usable hold."""
    cautions: list[str]

    @property
    def line(self) -> Line:
        return fit_line(list(self.mdf_hz), list(self.mdf_hz.values()))


@dataclass(frozen=True, eq=False)
class Block:
    number: int
    target_deg: Values
    angle_deg: Values
    effort_ratio: float
    """The sum over both muscles of the mean square, each over that of its first hold. The electrodes' gain cancels."""
    raw_effort: float
    """The published sum of squares, times the time between samples."""

    @property
    def error_deg(self) -> float:
        squares = (self.angle_deg - self.target_deg) ** 2
        return float(np.sqrt(np.nanmean(squares))) if np.isfinite(squares).mean() >= _LEAST_KNOWN else np.nan


def work_of(parameters: CocontractionParameters, capture: Capture, parts: Parts, direction: int) -> Work:
    role = _ROLES[direction]
    if not role.columns(capture.muscles):
        return Work({}, {}, np.nan, [f"No channel is named for the {role.title}; name one {role.example!r}."])
    band = parameters.band.model_copy(update={"order": FILTER_ORDER})
    raw = capture.emg[:, role.column(capture.muscles)]
    muscle = Muscle.of(raw, capture.rate_hz, band, capture.mains_hz, capture.cuts_s)
    own, other = (
        {hold.block: muscle.between(hold.start_s, hold.end_s) for hold in parts.holds if hold.direction == way}
        for way in (direction, -direction)
    )
    tracking = {
        block: muscle.between(track.rows.start / MOTION_HZ, track.rows.stop / MOTION_HZ)
        for block, track in parts.tracks.items()
    }
    name, first = f"the {role.title}", min((block for block, hold in own.items() if hold.usable), default=None)
    cautions = set_aside(name, own.values(), "holds") + set_aside(name, tracking.values(), "tracking blocks")
    if tracking and first is None:
        cautions.append(f"Effort cannot be scaled, as {name} has no usable hold.")
    elif tracking and first != 1:
        cautions.append(f"The effort of {name} is scaled by its hold in block {first}, when it may have been tired.")
    if _typical_power(other) > _typical_power(own):
        cautions.append(
            f"The {role.title} is more active in the other muscle's holds than in its own. "
            "Check the electrodes, the channels' names, and that flexion is positive."
        )
    return Work(
        mdf_hz={block: hold.welch_median_hz(parameters.overlap_s) for block, hold in own.items()},
        tracking=tracking,
        reference=np.nan if first is None else own[first].mean_square,
        cautions=cautions,
    )


def block_of(number: int, track: Track, capture: Capture, work: dict[int, Work]) -> Block:
    angle_rad = np.full(len(track.target_rad), np.nan)
    recorded = capture.signals.get("angle_rad", np.empty(0))[track.rows]
    angle_rad[: len(recorded)] = recorded
    powers = np.array([muscle.tracking[number].mean_square if muscle.tracking else np.nan for muscle in work.values()])
    references = np.array([muscle.reference for muscle in work.values()])
    ratio, raw = (powers / references).sum(), powers.sum() * len(angle_rad) / MOTION_HZ
    return Block(number, np.degrees(track.target_rad), np.degrees(angle_rad), float(ratio), float(raw))


def _typical_power(holds: dict[int, Stretch]) -> float:
    usable = [hold.mean_square for hold in holds.values() if hold.usable]
    return float(np.median(usable)) if usable else np.nan
