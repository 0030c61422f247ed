"""A stored session as its protocol's analysis takes it."""

from typing import Any

import numpy as np

from analytics.errors import InputError
from devices.capture import Capture
from devices.messages.plan import Signal
from devices.motion import COLUMNS, MOTION_HZ, TIME
from devices.trace import CYCLE, SAMPLE, Trace
from sessions.models import Session
from sessions.signal_file import read_signals

JOINT_COLUMNS = {"angle_rad": "x_m", "torque_nm": "fx_n", "target_rad": "y_m"}
"""An imported joint is stored as a hand on a lever of 1 m."""


def capture_of(session: Session, trace: Trace | None = None) -> Capture:
    """Raises `InputError` for a session that its rig never opened."""
    if not (stated := session.opening_json):
        raise InputError("the rig recorded nothing of this session")
    trace = trace or read_signals(session)
    if opening := session.opening:
        return Capture.of_session(opening, trace, session.logged_events())
    signal = Signal.model_validate(stated["signal"])
    columns = {name: _column(name) for name in stated.get("signals", ())}
    return Capture(
        signal.muscles,
        signal.rate_hz,
        trace.emg,
        signal.unit,
        stated["mains_hz"],
        {name: trace.motion[:, column].astype(np.float64) for name, column in columns.items()},
        cuts_s=tuple(stated.get("cuts_s", ())),
        arm=stated.get("arm"),
        cautions=tuple(stated.get("cautions", ())),
    )


def stored(capture: Capture) -> tuple[dict[str, Any], Trace]:
    """An imported recording as a session keeps it: what `opening_json` gains, and the signals."""
    rows = max(map(len, capture.signals.values()), default=0)
    motion = np.full((rows, len(COLUMNS)), np.nan, SAMPLE)
    motion[:, TIME] = np.arange(rows) / MOTION_HZ
    for name, values in capture.signals.items():
        motion[:, _column(name)] = values
    cycles = np.array([(capture.duration_s, len(capture.emg), rows, True, capture.duration_s, 0, 0)], CYCLE)
    stated = {
        "signals": list(capture.signals),
        "cuts_s": capture.cuts_s,
        "arm": capture.arm,
        "cautions": capture.cautions,
    }
    lever = {"lever_m": 1.0} if capture.signals.keys() & JOINT_COLUMNS else {}
    return stated | lever, Trace(cycles, capture.emg, motion, ())


def _column(name: str) -> int:
    return COLUMNS.index(JOINT_COLUMNS.get(name, name))
