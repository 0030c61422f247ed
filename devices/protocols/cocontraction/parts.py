"""The holds, tracking blocks and maximal torques of one day: from a session's events, or else from its signals."""

from dataclasses import dataclass, field

import numpy as np

from analytics.assessments.cocontraction_holds import HoldRule, Push, find_pushes
from analytics.assessments.cocontraction_tracking import Track, find_tracks
from analytics.assessments.directions import DIRECTIONS
from analytics.assessments.tracking import sine_target
from devices.capture import TARGET, Capture
from devices.motion import MOTION_HZ
from devices.protocols.cocontraction.parameters import CocontractionParameters


@dataclass(frozen=True)
class Hold:
    block: int
    direction: int
    start_s: float
    end_s: float


@dataclass(frozen=True)
class Parts:
    holds: list[Hold] = field(default_factory=list)
    tracks: dict[int, Track] = field(default_factory=dict)
    """By block."""
    mvt_nm: dict[tuple[str, int], float] = field(default_factory=dict)
    """By "before" or "after", and direction."""
    cautions: list[str] = field(default_factory=list)


def parts_of(parameters: CocontractionParameters, capture: Capture) -> Parts:
    return _logged(parameters, capture) if capture.events else _found(parameters, capture)


def _logged(parameters: CocontractionParameters, capture: Capture) -> Parts:
    holds = [
        Hold(span.data["block"], span.data["direction"], span.start_s, span.end_s) for span in capture.spans("hold")
    ]
    tracks = {}
    for span in capture.spans("tracking"):
        rows, amplitude_rad = span.rows(MOTION_HZ), np.radians(span.data["amplitude_deg"])
        sine = sine_target(
            np.arange(rows.start, rows.stop) / MOTION_HZ - span.start_s, amplitude_rad, parameters.period_s
        )
        tracks[span.data["block"]] = Track(rows.start, np.radians(span.data["zero_deg"]) + sine, amplitude_rad)
    mvt_nm = {(mvt["when"], way): mvt[f"{name}_nm"] for mvt in capture.found("mvt") for way, name in DIRECTIONS.items()}
    missed = [f"{DIRECTIONS[each['direction']]} in block {each['block']}" for each in capture.found("hold_missed")]
    return Parts(holds, tracks, mvt_nm, [f"Holds that were not made in time: {', '.join(missed)}."] * bool(missed))


def _found(parameters: CocontractionParameters, capture: Capture) -> Parts:
    if not capture.duration_s:
        return Parts()
    if "angle_rad" not in capture.signals:
        return Parts(cautions=["There is no wrist angle, so neither holds nor tracking can be found."])
    tracks, cautions = _tracks(parameters, capture)
    numbered = dict(enumerate(tracks, 1))
    if "torque_nm" not in capture.signals:
        return Parts(tracks=numbered, cautions=[*cautions, "There is no torque, so no hold can be found."])
    pushes, maximal = _pushes(parameters, capture, tracks)
    cautions.append("The recording marks no holds, so they are taken to be its steady torques at a still angle.")
    return Parts(_holds(pushes, tracks, parameters.hold_s), numbered, _mvt_nm(maximal, pushes), cautions)


def _tracks(parameters: CocontractionParameters, capture: Capture) -> tuple[list[Track], list[str]]:
    timing = MOTION_HZ, parameters.tracking_s, parameters.period_s
    if (target_rad := capture.signals.get(TARGET)) is not None and (tracks := find_tracks(target_rad, *timing)):
        return [Track(track.first, target_rad[track.rows], track.amplitude_rad) for track in tracks], []
    if tracks := find_tracks(capture.signals["angle_rad"], *timing):
        return tracks, [
            "The recording has no usable target, so its onset, centre and amplitude were fitted to the wrist's path. "
            "That hides a steady lag or shortfall: the true tracking error is at least the one given."
        ]
    sought = f"{parameters.tracking_cycles} cycles of a sine in {parameters.tracking_s:g} s"
    return [], [f"Nothing in the recording looks like a tracking block, which is {sought}."]


def _pushes(
    parameters: CocontractionParameters, capture: Capture, tracks: list[Track]
) -> tuple[list[Push], list[Push]]:
    torque_nm = capture.signals["torque_nm"].copy()
    tracking = np.zeros(len(torque_nm), bool)
    for track in tracks:
        tracking[track.rows] = True
    # Tracking takes no torque on the whole, so what is left is the sensor's offset.
    if len(swinging_nm := torque_nm[tracking & np.isfinite(torque_nm)]):
        torque_nm -= swinging_nm.mean()
    torque_nm[tracking] = np.nan
    share, tolerance = parameters.hold_percent / 100, parameters.hold_tolerance_percent / parameters.hold_percent
    rule = HoldRule(share, tolerance, parameters.hold_s, parameters.mvt_s)
    return find_pushes(capture.signals["angle_rad"], torque_nm, MOTION_HZ, rule, capture.cuts_s)


def _holds(pushes: list[Push], tracks: list[Track], hold_s: float) -> list[Hold]:
    """The tracking blocks number the holds, and of several tries in one block the last counts."""
    holds: dict[tuple[int, int], Hold] = {}
    for push in pushes:
        tracked = sum(track.first < push.start_s * MOTION_HZ for track in tracks)
        block = 1 + (tracked if tracks else sum(direction == push.direction for _, direction in holds))
        holds[block, push.direction] = Hold(block, push.direction, push.start_s, push.start_s + hold_s)
    return list(holds.values())


def _mvt_nm(maximal: list[Push], holds: list[Push]) -> dict[tuple[str, int], float]:
    mvt_nm: dict[tuple[str, int], float] = {}
    for push in maximal:
        key = "after" if holds and push.start_s > holds[0].start_s else "before", push.direction
        mvt_nm[key] = max(push.peak_nm, mvt_nm.get(key, 0))
    return mvt_nm
