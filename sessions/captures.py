"""A stored session as its protocol's analysis takes it."""

import numpy as np

from analytics.errors import InputError
from devices.capture import Capture
from devices.messages.plan import Signal
from devices.motion import COLUMNS
from devices.trace import Trace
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
    columns = {name: COLUMNS.index(JOINT_COLUMNS.get(name, name)) for name in stated.get("signals", ())}
    return Capture(
        signal.muscles,
        signal.rate_hz,
        trace.emg,
        signal.unit,
        stated["mains_hz"],
        {name: trace.motion[:, column].astype(np.float64) for name, column in columns.items()},
        cuts_s=tuple(stated.get("cuts_s", ())),
        arm=stated.get("arm"),
    )
