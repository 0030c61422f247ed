"""One session's folder. It depends on no other, so sessions can be written side by side."""

import math
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from analytics.writers.bdf import Layout, write_bdf_file
from analytics.writers.delimited import write_tsv
from devices.motion import MOTION_HZ
from sessions.exports.bids import sidecars
from sessions.exports.bids.files import UNKNOWN, Place, write_json, write_table
from sessions.exports.bids.timing import place_events
from sessions.exports.disclosure import Disclosure, days_enrolled
from sessions.exports.recorded import Recorded, recorded_at
from sessions.exports.session_bdf import details_of, header_of
from sessions.exports.tables.columns import Column, Table
from sessions.models import Session

ENROLMENT = date(1900, 1, 1)
"""Everyone's shifted day of enrolment. BIDS asks for a year up to 1925, so that nobody takes it for true."""

_TRACKING = "tracksys-robot"
_TIMINGS = {
    "exact": "It began at the onset, and lasted for the duration",
    "within": "It happened during a rest, at some moment from the onset to the end of the duration",
}
_EVENT_COLUMNS = (
    Column("onset", "Since the first sample of EMG.", "onset_s", "s"),
    Column("duration", "See timing.", "duration_s", "s"),
    Column("trial_type", "The event's kind. An unbroken stretch of exercise is 'exercise'.", "event.kind"),
    Column("timing", "How well its time is known.", lambda p: "exact" if p.exact else "within", coding=_TIMINGS),
    Column("active_s", "Active time, which stands still in calibration, breaks and pauses.", "event.t", "s"),
    Column("details", "The event's values, as name=value, joined by semicolons.", lambda p: details_of(p.event)),
)
_TEXT = Column("text", "The event in words.", "event.text")
_MOTION = {  # the component, type, tracked point and description of each channel
    "x_m": ("x", "POS", "hand", "Position, away from the participant"),
    "y_m": ("y", "POS", "hand", "Position, to the participant's left"),
    "z_m": ("z", "POS", "hand", "Position, upwards"),
    "fx_n": ("x", "MISC", "hand", "Force of the hand on the handle"),
    "fy_n": ("y", "MISC", "hand", "Force of the hand on the handle"),
    "fz_n": ("z", "MISC", "hand", "Force of the hand on the handle"),
    "angle_rad": (UNKNOWN, "JNTANG", "joint", "Angle; flexion is positive"),
    "torque_nm": (UNKNOWN, "MISC", "joint", "Torque that the participant applies; flexion is positive"),
    "target_rad": (UNKNOWN, "MISC", "joint", "The angle that was asked for"),
}


def write_bids_session(session: Session, folder: Path, disclosure: Disclosure) -> None:
    """`folder` is the data set's root. A session with no samples has only its events, under beh/."""
    place, recorded = Place.of(session, folder), Recorded.of(session)
    emg = _write_emg(session, recorded, place, disclosure) if recorded else None
    motion = _write_motion(session, recorded, place) if recorded else None

    columns = [*_EVENT_COLUMNS, *([_TEXT] if disclosure.free_text else [])]
    events = Table("events", "", columns, place_events(disclosure.events_of(session), recorded))
    beside = [place.file("emg", "events.tsv")] if emg else []
    beside += [place.file("motion", f"{_TRACKING}_events.tsv")] if motion else []
    shown = {"SoftwareName": "rehab" if session.rig_id else UNKNOWN}
    for path in beside or [place.file("beh", "events.tsv")]:
        write_table(path, events, disclosure, StimulusPresentation=shown, **sidecars.task_sidecar(session))

    acquired = _acquired(session, disclosure)
    if scans := [(path.relative_to(place.folder).as_posix(), acquired) for path in (emg, motion) if path]:
        write_tsv(place.folder / f"{place.prefix}_scans.tsv", ["filename", "acq_time"], scans)


def _acquired(session: Session, disclosure: Disclosure) -> str | None:
    if not (at := recorded_at(session)):
        return None
    shifted = ENROLMENT + timedelta(days_enrolled(session.participant, at) or 0)
    return at.isoformat(timespec="seconds") if disclosure.dates else f"{shifted}T00:00:00"


def _write_emg(session: Session, recorded: Recorded, place: Place, disclosure: Disclosure) -> Path | None:
    if not len(recorded.trace.emg):
        return None
    path, channels = place.file("emg", "emg.bdf"), recorded.emg_channels(slice(None))
    layout = Layout.of(len(recorded.trace.emg), recorded.signal.rate_hz)
    stored = write_bdf_file(path, channels, layout, [], header_of(session, disclosure))
    write_json(path.with_suffix(".json"), sidecars.emg_sidecar(session, recorded, layout))
    rows = [(kept.label, "EMG", kept.unit, channel.name) for kept, channel in zip(stored, channels, strict=True)]
    write_tsv(place.file("emg", "channels.tsv"), ["name", "type", "units", "description"], rows)
    return path


def _write_motion(session: Session, recorded: Recorded, place: Place) -> Path | None:
    rows = math.floor(np.nanmax(recorded.motion_s, initial=-1) * MOTION_HZ + 0.5) + 1
    if not (recorded.motion and rows > 0):
        return None
    channels = recorded.motion_channels(np.arange(rows) / MOTION_HZ, MOTION_HZ)
    path = place.file("motion", f"{_TRACKING}_motion.tsv")
    with path.open("w", encoding="ascii", newline="") as file:
        line = "\t".join(["%.7g"] * len(channels)) + "\n"
        values = np.column_stack([np.where(np.isfinite(c.samples), c.samples, np.nan) for c in channels])
        file.writelines((line % tuple(row)).replace("nan", UNKNOWN) for row in values.tolist())
    write_json(
        path.with_suffix(".json"), sidecars.motion_sidecar(session, [_MOTION[c.name][1] for c in channels], rows)
    )
    write_tsv(
        place.file("motion", f"{_TRACKING}_channels.tsv"),
        ["name", "component", "type", "tracked_point", "units", "description"],
        [(c.name, *_MOTION[c.name][:3], c.unit, _MOTION[c.name][3]) for c in channels],
    )
    return path
