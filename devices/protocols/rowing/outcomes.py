"""One person's measures from a finished rowing session."""

from collections.abc import Sequence

import numpy as np

from devices.messages.records import Event
from devices.motion import FORCE, MOTION_HZ, POSITION
from devices.protocols import basics
from devices.protocols.protocol import Outcomes
from devices.trace import Trace

TITLES = {
    "active_s": ("Active time", "s"),
    "repetitions": ("Strokes", ""),
    "repetitions_per_min": ("Pace", "strokes/min"),
    "first_detected_fatigue_s": ("Fatigue first detected", "s"),
    "first_reported_fatigue_s": ("Fatigue first reported", "s"),
    "median_damping_ns_m": ("Median damping", "N·s/m"),
    "work_j": ("Mechanical work", "J"),
    "force_change_index_n_cm": ("Force-change index", "N·cm"),
}

_PAPER_HZ = 10


def outcomes(events: Sequence[Event], trace: Trace) -> Outcomes:
    common, active_s = basics.outcomes("stroke", events, trace), events[-1].t
    return {
        **common,
        "repetitions_per_min": 60 * (common["repetitions"] or 0) / active_s if active_s else None,
        "median_damping_ns_m": _median_damping_ns_m(events, active_s),
        "work_j": _work_j(trace),
        "force_change_index_n_cm": _force_change_index_n_cm(trace),
    }


def _median_damping_ns_m(events: Sequence[Event], active_s: float) -> float | None:
    """The under-water damping, weighted by the active time spent at it."""
    levels = [event for event in events if event.kind == "level"]
    if not levels or not active_s:
        return None
    damping_ns_m = np.array([level.data["damping_ns_m"] for level in levels], dtype=float)
    held_s = np.diff([level.t for level in levels], append=active_s)
    return float(np.quantile(damping_ns_m, 0.5, weights=held_s, method="inverted_cdf"))


def _work_j(trace: Trace) -> float:
    """Σ F·Δd, with the force averaged over each step."""
    force_n = trace.motion[:, FORCE].astype(float)
    steps_j = ((force_n[1:] + force_n[:-1]) / 2 * np.diff(trace.motion[:, POSITION], axis=0)).sum(axis=1)
    return float(steps_j[trace.motion_is_active[1:] & np.isfinite(steps_j)].sum())


def _force_change_index_n_cm(trace: Trace) -> float:
    """Σ ΔF·Δd, a scalar product, on 10 Hz samples. The study calls this work; it is kept for comparison."""
    every = MOTION_HZ // _PAPER_HZ
    change = np.diff(trace.motion[::every].astype(float), axis=0)
    steps = 100 * (change[:, FORCE] * change[:, POSITION]).sum(axis=1)
    return float(steps[trace.motion_is_active[::every][1:] & np.isfinite(steps)].sum())
