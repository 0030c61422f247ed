"""The maximal torques, which open and close a session."""

from collections.abc import Generator

from devices.effects import Effects
from devices.engine.log import EventLog
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.joint import Joint, Pull
from devices.protocols.routine import Routine
from devices.visit.step import Findings


def between_stops(routine: Routine, joint: Joint, findings: Findings) -> Effects:
    """A free wrist, with an end stop at each end of its range."""
    range_deg = findings["low_deg"], findings["high_deg"]
    routine.setting |= joint.setting(*range_deg)
    routine.effects = Effects(joint.limits.resting_damping_ns_m, stops=joint.stops(*range_deg))
    return routine.effects


def maximal_torques(routine: Routine, p: CocontractionParameters, joint: Joint) -> Generator[None, None, list[Pull]]:
    """The best of flexion, and the best of extension."""
    pulls = [Pull(joint, direction) for _ in range(p.mvt_repeats) for direction in (1, -1)]
    for pull in pulls:
        yield from pull.run(routine, p.mvt_s)
        yield from routine.wait(p.mvt_rest_s, "relax")
    return [max(pulls[way::2], key=lambda pull: pull.peak_nm) for way in (0, 1)]


def note_torques(log: EventLog, when: str, flexion: Pull, extension: Pull) -> None:
    text = f"Maximal torque {when}: {flexion.peak_nm:.1f} N·m in flexion and {extension.peak_nm:.1f} in extension."
    torques = {"flexion_nm": flexion.peak_nm, "extension_nm": extension.peak_nm}
    log.add("mvt", text + (flexion.caveat or extension.caveat), when=when, **torques)
