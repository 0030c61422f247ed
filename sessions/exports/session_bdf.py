"""One session as a BDF+ file whose windows hold the same samples as the session's own."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from analytics.recording import SIMULATED_REMARK
from analytics.writers.bdf import Annotation, Header, Layout, write_bdf_file
from devices.messages.records import Event
from devices.motion import MOTION_HZ
from sessions.exports.disclosure import Disclosure
from sessions.exports.measured import Piece, measured_pieces, widen_gaps, window_end
from sessions.exports.recorded import Recorded, recorded_at
from sessions.exports.selection import is_simulated
from sessions.models import Session

_SEXES: dict[str, Literal["F", "M"]] = {"female": "F", "male": "M"}


def write_bdf(session: Session, path: Path, disclosure: Disclosure) -> None:
    """Rests, and the settling time after each, are cut out. A session with no samples gives only its events."""
    recorded, events = Recorded.of(session), disclosure.events_of(session)
    header = header_of(session, disclosure)
    if not (recorded and (pieces := measured_pieces(session, recorded))):
        notes = [Annotation(0, None, _in_words(event)) for event in events]
        write_bdf_file(path, [], Layout.of(0, MOTION_HZ), notes, header)
        return
    rate_hz, windows = recorded.signal.rate_hz, session.windows.count()
    settings = session.protocol_version.parsed.detection.features
    rows = np.concatenate([np.arange(piece.rows.start, piece.rows.stop) for piece in pieces])
    layout = Layout.of(len(rows), rate_hz, window_end(windows + 1, rate_hz, settings) - 1)
    emg = recorded.emg_channels(rows)
    widen_gaps(emg, windows, settings)
    motion_hz = layout.nearest_hz(MOTION_HZ)
    places = np.arange(0, len(rows), layout.rate_hz / motion_hz)
    motion = recorded.motion_channels((rows[places.astype(int)] + places % 1) / rate_hz, motion_hz)
    write_bdf_file(path, [*emg, *motion], layout, _annotations(events, pieces, rate_hz), header)


def header_of(session: Session, disclosure: Disclosure) -> Header:
    participant = session.participant
    identity, mains_hz = disclosure.identity_of(participant), (session.opening_json or {}).get("mains_hz")
    remarks = {
        SIMULATED_REMARK: is_simulated(session),
        "EXCLUDED": hasattr(session, "exclusion"),
        f"mains_{mains_hz}_Hz": mains_hz,
    }
    return Header(
        participant.code,
        _SEXES.get(participant.sex, "X"),
        identity.name,
        identity.born_on,
        recorded_at(session) if disclosure.dates else None,
        tuple(remark for remark, holds in remarks.items() if holds),
    )


def details_of(event: Event) -> str:
    """Such as `percent=30; cause=trial`."""
    values = ((name, value if isinstance(value, str) else json.dumps(value)) for name, value in event.data.items())
    return "; ".join(f"{name}={value}" for name, value in values)


def _in_words(event: Event) -> str:
    return "; ".join(filter(None, [event.kind, f"active_s={round(event.t, 3)}", details_of(event), event.text]))


def _annotations(events: Sequence[Event], pieces: Sequence[Piece], rate_hz: float) -> list[Annotation]:
    starts_s = np.array([piece.start_s for piece in pieces])
    lengths_s = np.array([len(piece.rows) / rate_hz for piece in pieces])

    def in_file_s(active_s: float) -> float:
        return float(np.clip(active_s - starts_s, 0, lengths_s).sum())

    notes = [Annotation(in_file_s(start_s), None, f"cut; active_s={start_s:.3f}") for start_s in starts_s[1:]]
    for event in events:
        start_s = event.data.get("start_s")
        onset_s = in_file_s(start_s if isinstance(start_s, int | float) else event.t)
        notes.append(Annotation(onset_s, in_file_s(event.t) - onset_s, _in_words(event)))
    return notes
