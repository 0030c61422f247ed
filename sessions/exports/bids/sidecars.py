"""What the JSON files say of a recording. Nothing is stored about hardware or electrodes, so that is n/a."""

from collections import Counter
from collections.abc import Sequence

from analytics.writers.bdf import Layout
from devices.motion import MOTION_HZ
from sessions.exports.bids.files import UNKNOWN
from sessions.exports.recorded import Recorded
from sessions.exports.selection import is_simulated
from sessions.exports.tables.sessions import rule_of
from sessions.models import Session

_SETTING = (
    "Instructions",
    "CogAtlasID",
    "CogPOID",
    "InstitutionName",
    "InstitutionAddress",
    "InstitutionalDepartmentName",
)
_HARDWARE = ("Manufacturer", "ManufacturersModelName", "SoftwareVersions", "DeviceSerialNumber")
_ELECTRODES = ("EMGReference", "EMGGround", "ElectrodeManufacturer", "ElectrodeManufacturersModelName")
_MOTION_TYPES = ("ACCEL", "ANGACCEL", "GYRO", "JNTANG", "LATENCY", "MAGN", "MISC", "ORNT", "POS", "VEL")


def task_sidecar(session: Session) -> dict[str, object]:
    protocol, simulated = session.protocol_version.definition, is_simulated(session)
    rule = protocol.arms.get(rule_of(session) or "")
    parts = ["SIMULATED DATA" if simulated else None, protocol.title, rule and rule.rstrip(".")]
    return {
        "TaskName": protocol.name,
        "TaskDescription": ". ".join(filter(None, parts)) + ".",
        "Simulated": simulated,
        **dict.fromkeys(_SETTING, UNKNOWN),
    }


def emg_sidecar(session: Session, recorded: Recorded, layout: Layout) -> dict[str, object]:
    return {
        **task_sidecar(session),
        "SignalOrigin": recorded.signal.origin,
        "SamplingFrequency": layout.rate_hz,
        "PowerLineFrequency": recorded.mains_hz,
        "RecordingType": "discontinuous" if (session.opening_json or {}).get("cuts_s") else "continuous",
        "RecordingDuration": layout.duration_s,
        "SamplesBeforePadding": len(recorded.trace.emg),
        "EMGChannelCount": len(recorded.signal.muscles),
        "EMGPlacementScheme": "Other",
        "EMGPlacementSchemeDescription": UNKNOWN,
        **dict.fromkeys(("HardwareFilters", "SoftwareFilters", *_ELECTRODES, *_HARDWARE), UNKNOWN),
    }


def motion_sidecar(session: Session, types: Sequence[str], rows: int) -> dict[str, object]:
    counts = Counter(types)
    return {
        **task_sidecar(session),
        "SamplingFrequency": MOTION_HZ,
        "SamplingFrequencyEffective": MOTION_HZ,
        "RecordingDuration": rows / MOTION_HZ,
        "MissingValues": UNKNOWN,
        "TrackedPointsCount": 1,
        "MotionChannelCount": len(types),
        **{f"{kind}ChannelCount": counts[kind] for kind in _MOTION_TYPES},
        **dict.fromkeys(("SubjectArtefactDescription", *_HARDWARE), UNKNOWN),
    }
