"""What a protocol's analysis is given, whether a rig ran the session or a file was imported."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from analytics.filters import Mains
from analytics.spectrum import Values
from devices.alignment import align, times_s
from devices.messages.plan import Opening, Origin
from devices.messages.records import Event
from devices.motion import COLUMNS, FORCE, MOTION_HZ, POSITION, TIME
from devices.trace import SAMPLE, Trace
from devices.trigger import first_rise_s, is_trigger

HAND = (*COLUMNS[POSITION], *COLUMNS[FORCE])
JOINT = ("angle_rad", "torque_nm")
"""Flexion is positive. The torque is what the patient applies."""
TARGET = "target_rad"
_LATEST_TRIGGER_S = 0.5
_PLAYED = "The EMG was played from a recording, so this session's movements, loads and breaks had no effect on it."


@dataclass(frozen=True)
class Span:
    start_s: float
    end_s: float
    data: Mapping[str, Any]

    def rows(self, rate_hz: float) -> slice:
        return slice(round(self.start_s * rate_hz), round(self.end_s * rate_hz))


@dataclass(frozen=True, eq=False)
class Capture:
    """Everything is on one clock, active time, from 0. A sample that was lost is NaN."""

    muscles: tuple[str, ...]
    rate_hz: float
    emg: NDArray[np.float32]
    unit: str | None = None
    mains_hz: Mains = 50
    signals: Mapping[str, Values] = field(default_factory=dict)
    """At 100 Hz: those of `HAND`, `JOINT` and `TARGET` that there are."""
    events: Sequence[Event] = ()
    """An imported recording has none, so its parts must be found from its signals."""
    cuts_s: tuple[float, ...] = ()
    """Where a break or pause was cut out, or the next file begins."""
    arm: str | None = None
    cautions: tuple[str, ...] = ()
    """What had to be assumed to make it."""

    @classmethod
    def of_session(cls, opening: Opening, trace: Trace, events: Sequence[Event]) -> Self:
        signal = opening.signal
        runs = _runs(trace)
        emg = np.full((round(runs[-1].end_s * signal.rate_hz) if runs else 0, len(signal.muscles)), np.nan, SAMPLE)
        for run in runs:
            rows = emg[run.rows(signal.rate_hz)]
            samples = trace.emg[run.data["first"] : run.data["end"]][: len(rows)]
            rows[: len(samples)] = samples
        at_s = _emg_times_s(trace, runs, signal.rate_hz)
        signals = _motion_at(at_s - _late_s(opening, emg, at_s, trace, runs), trace, opening.lever_m)
        cuts_s, arm = tuple(run.start_s for run in runs[1:]), opening.plan.arm
        cautions = (_PLAYED,) if signal.origin is Origin.REPLAYED else ()
        return cls(
            signal.muscles, signal.rate_hz, emg, signal.unit, opening.mains_hz, signals, events, cuts_s, arm, cautions
        )

    @property
    def duration_s(self) -> float:
        return len(self.emg) / self.rate_hz

    def spans(self, kind: str) -> list[Span]:
        """An event that has a `start_s` tells of something that lasted from then until the event."""
        lasting = (event.as_json() for event in self.events if event.kind == kind)
        return [Span(event["start_s"], event["t"], event) for event in lasting]

    def found(self, kind: str) -> list[dict[str, Any]]:
        """The data of each event of that kind, with its time as `t`."""
        return [event.as_json() for event in self.events if event.kind == kind]


def _runs(trace: Trace) -> list[Span]:
    """Each unbroken stretch of exercise, with the rows of EMG that arrived in it."""
    cycles = trace.cycles
    rows = np.concatenate([[0], np.cumsum(cycles["emg_rows"], dtype=np.int64)]).tolist()
    active_s = np.concatenate([[0], cycles["active_s"]]).tolist()
    edges = np.flatnonzero(np.diff(cycles["exercising"], prepend=False, append=False)).reshape(-1, 2)
    return [
        Span(active_s[first], active_s[end], {"first": rows[first], "end": rows[end], "cycle": first})
        for first, end in edges
    ]


def _emg_times_s(trace: Trace, runs: list[Span], rate_hz: float) -> Values:
    """For each hundredth of a second of active time, when its EMG was taken on the robot's clock."""
    found = np.full(round(runs[-1].end_s * MOTION_HZ) if runs else 0, np.nan)
    if stretches := align(trace, rate_hz):
        for run in runs:
            rows = found[run.rows(MOTION_HZ)]
            samples = run.data["first"] + np.round(np.arange(len(rows)) * rate_hz / MOTION_HZ).astype(np.int64)
            rows[:] = times_s(stretches, samples)
    return found


def _late_s(opening: Opening, emg: NDArray[np.float32], at_s: Values, trace: Trace, runs: list[Span]) -> float:
    """The delay that all EMG samples share, which only a trigger can show. It rises as the exercise starts."""
    column = next((column for column, name in enumerate(opening.signal.muscles) if is_trigger(name)), None)
    if column is None or not len(at_s):
        return 0.0
    rate_hz = opening.signal.rate_hz
    rise_s = first_rise_s(emg[: round(_LATEST_TRIGGER_S * rate_hz), column], rate_hz)
    return 0.0 if rise_s is None else float(at_s[0] + rise_s - trace.cycles["at_s"][max(0, runs[0].data["cycle"] - 1)])


def _motion_at(at_s: Values, trace: Trace, lever_m: float | None) -> dict[str, Values]:
    if not len(trace.motion):
        return {}
    taken_s = trace.motion[:, TIME].astype(float)
    hand = {name: np.interp(at_s, taken_s, trace.motion[:, COLUMNS.index(name)]) for name in HAND}
    return hand if lever_m is None else {"angle_rad": hand["x_m"] / lever_m, "torque_nm": hand["fx_n"] * lever_m}
