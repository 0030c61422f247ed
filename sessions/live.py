"""What a live view is sent: a snapshot when it connects or falls behind, and updates after that."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from django.utils import timezone
from pydantic_core import to_json

from analytics.meter import ENVELOPE_HZ
from devices.messages.records import Record
from devices.motion import MOTION_HZ, POSITION
from devices.trace import motion_of
from sessions.models import Session

PATH_HZ = 20
_RECENT_S = 20
"""A live view shows no more of the envelopes and the path than this."""


def group_of(session_id: object) -> str:
    return f"session.{session_id}"


def snapshot(session: Session) -> dict[str, Any]:
    """All that a view must not miss. The caller reads `session` first, so the rest is at least as new as it."""
    silent_s = (timezone.now() - session.heard_at).total_seconds() if session.heard_at else None
    events = session.events.values("number", "t", "kind", "text", "data")
    return {
        "type": "snapshot",
        **_standing(session),
        "signal": _signal(session),
        "panel": asdict(session.protocol_version.definition.panel),
        "robot": session.rig_id is not None,
        "forces": bool(session.protocol_version.definition.needs),
        "age_s": silent_s,
        "events": list(events),
        "windows": list(session.windows.values("number", "t", "muscles")),
    }


def update(session: Session, records: Sequence[Record], fresh: Sequence[Record]) -> dict[str, Any]:
    """`fresh` are those of `records` that are newer than all before them; a backlog only fills in the past."""
    envelope = [point for record in fresh for point in record.envelope]
    positions = np.concatenate([np.empty((0, 3)), *(motion_of(record)[:, POSITION] for record in fresh)])
    path = np.nan_to_num(positions[:: MOTION_HZ // PATH_HZ][-_RECENT_S * PATH_HZ :], posinf=0, neginf=0)
    return {
        "type": "update",
        **_standing(session),
        **({"signal": _signal(session)} if records[0].opening else {}),
        **({"age_s": 0} if fresh else {}),
        "events": [event.model_dump(mode="json") for record in records for event in record.events],
        "windows": [window.model_dump(mode="json") for record in records for window in record.windows],
        "telemetry": {"envelope": envelope[-_RECENT_S * ENVELOPE_HZ :], "path": path.round(4).tolist()},
    }


def announcement(update: dict[str, Any]) -> dict[str, Any]:
    """The update on its way to the views, in JSON already. `lasting` says that even a slow one must have it."""
    lasting = bool(update["events"] or update["windows"] or "signal" in update)
    return {"type": "send.update", "revision": update["revision"], "lasting": lasting, "text": to_json(update).decode()}


def _standing(session: Session) -> dict[str, Any]:
    status = session.status.model_dump(mode="json")
    return {"revision": session.revision, "state": session.state, "simulated": session.simulated, "status": status}


def _signal(session: Session) -> dict[str, Any] | None:
    opening = session.opening_json
    return {**opening["signal"], "lever_m": opening.get("lever_m")} if opening else None
