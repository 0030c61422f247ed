"""All that a session recorded, rests and calibration included, on the clock of its EMG: sample n is at n / rate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Self

import numpy as np
from django.utils import timezone
from numpy.typing import NDArray

from analytics.errors import InputError
from analytics.filters import Mains
from analytics.recording import Channel
from analytics.spectrum import Values
from devices.alignment import Stretch, align
from devices.capture import HAND
from devices.messages.plan import Opening, Signal
from devices.motion import COLUMNS, MOTION_HZ, TIME
from devices.trace import Trace
from sessions.captures import capture_of
from sessions.models import Session
from sessions.signal_file import read_signals

_UNITS = {"m": "m", "n": "N", "rad": "rad", "nm": "N.m"}  # by the end of a signal's name
_LONGEST_STEP_S = 0.1  # a longer wait between two of the robot's samples is a gap, and is not bridged


@dataclass(frozen=True)
class Run:
    """An unbroken stretch of exercise: its active time, and the rows of EMG that arrived in it."""

    start_s: float
    end_s: float
    first: int
    last_cycle: int
    """The first row of its last cycle."""
    end: int


@dataclass(frozen=True, eq=False)
class Recorded:
    trace: Trace
    signal: Signal
    mains_hz: Mains
    units: Sequence[str | None]
    cycles_s: Values
    """When each turn of the control loop came."""
    motion_s: Values
    motion: Mapping[str, Values]
    """Named as in a `Capture`."""

    @classmethod
    def of(cls, session: Session) -> Self | None:
        """None for a session that its rig never opened."""
        if not session.signals:
            raise InputError("the session's signals have not all been stored yet; export it once it has its outcomes")
        if not (stated := session.opening_json):
            return None
        trace = read_signals(session)
        if opening := session.opening:
            return cls._from_rig(trace, opening)
        signal, motion = Signal.model_validate(stated["signal"]), capture_of(session, trace).signals
        own = {data.get("muscle"): data.get("unit") for data in _channel_notes(session)}
        units = [signal.unit or own.get(muscle) for muscle in signal.muscles]
        motion_s = np.arange(len(trace.motion)) / MOTION_HZ
        return cls(trace, signal, stated["mains_hz"], units, trace.cycles["at_s"], motion_s, motion)

    @classmethod
    def _from_rig(cls, trace: Trace, opening: Opening) -> Self:
        signal, lever_m = opening.signal, opening.lever_m
        stretches = align(trace, signal.rate_hz) or [Stretch(0, 0, signal.rate_hz)]
        cycles_s, motion_s = (
            _on_emg_clock(at_s, stretches, signal.rate_hz)
            for at_s in (trace.cycles["at_s"], trace.motion[:, TIME].astype(float))
        )
        motion = {name: trace.motion[:, COLUMNS.index(name)].astype(float) for name in HAND if len(motion_s)}
        if motion and lever_m:
            motion = {"angle_rad": motion["x_m"] / lever_m, "torque_nm": motion["fx_n"] * lever_m}
        return cls(trace, signal, opening.mains_hz, [signal.unit] * len(signal.muscles), cycles_s, motion_s, motion)

    @property
    def runs(self) -> list[Run]:
        cycles = self.trace.cycles
        rows, active_s = [0, *np.cumsum(cycles["emg_rows"]).tolist()], [0.0, *cycles["active_s"].tolist()]
        edges = np.flatnonzero(np.diff(cycles["exercising"], prepend=False, append=False)).reshape(-1, 2).tolist()
        return [Run(active_s[first], active_s[end], rows[first], rows[end - 1], rows[end]) for first, end in edges]

    def emg_channels(self, rows: NDArray[np.int64] | slice) -> list[Channel]:
        return [
            Channel(muscle, self.trace.emg[rows, column].astype(float), self.signal.rate_hz, unit)
            for column, (muscle, unit) in enumerate(zip(self.signal.muscles, self.units, strict=True))
        ]

    def motion_channels(self, at_s: Values, rate_hz: float) -> list[Channel]:
        """Interpolated at those times, and NaN where the robot gave nothing."""
        if not self.motion:
            return []
        around_s = np.concatenate([self.motion_s[:1], self.motion_s, self.motion_s[-1:]])
        after = np.searchsorted(self.motion_s, at_s)
        covered = np.abs(at_s - around_s[after]) + np.abs(around_s[after + 1] - at_s) <= _LONGEST_STEP_S
        return [
            Channel(
                name,
                np.where(covered, np.interp(at_s, self.motion_s, values), np.nan),
                rate_hz,
                _UNITS[name.rpartition("_")[2]],
                emg=False,
            )
            for name, values in self.motion.items()
        ]


def recorded_at(session: Session) -> datetime | None:
    """In the site's time zone. Of an uploaded recording, only the time of the upload is known."""
    return timezone.localtime(session.started_at) if session.rig_id and session.started_at else None


def _channel_notes(session: Session) -> list[dict[str, str]]:
    """An upload whose channels differ in unit has each one's in an event."""
    return list(session.events.filter(kind="channel").values_list("data", flat=True))


def _on_emg_clock(at_s: Values, stretches: list[Stretch], nominal_hz: float) -> Values:
    """The inverse of `devices.alignment.times_s`, which never runs backwards."""
    first, start_s, rate_hz = np.array([(s.first, s.at_s, s.rate_hz) for s in stretches]).T
    which = np.maximum(0, np.searchsorted(start_s, at_s, side="right") - 1)
    return np.fmax.accumulate((first[which] + (at_s - start_s[which]) * rate_hz[which]) / nominal_hz)
