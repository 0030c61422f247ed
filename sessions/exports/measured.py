"""Finds the samples that entered a session's windows, by the rules of `devices.engine.exercise`."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.features import FeatureSettings
from analytics.filters import present
from analytics.recording import Channel
from devices.engine.clock import ActiveClock
from sessions.exports.recorded import Recorded
from sessions.models import Session


@dataclass(frozen=True)
class Piece:
    """Rows of the whole recording, and the active time from which they run."""

    start_s: float
    rows: range


def window_end(number: int, rate_hz: float, settings: FeatureSettings) -> int:
    return round(number * (settings.window_s * rate_hz))


def measured_pieces(session: Session, recorded: Recorded) -> list[Piece]:
    if not session.rig_id:
        return [Piece(0, range(len(recorded.trace.emg)))]
    rate_hz, parameters = recorded.signal.rate_hz, session.protocol_version.parsed
    windows_s = list(session.windows.values_list("t", flat=True))
    paused_s, breaks_s = (set(session.events.filter(kind=k).values_list("t", flat=True)) for k in ("paused", "break"))
    clock, pieces, measured, settling = ActiveClock(rate_hz, 0), [], 0, 0
    for run in recorded.runs:
        clock.restart_at(run.start_s)
        end = run.end
        if run.end_s in breaks_s or run.end_s not in paused_s:  # a pause comes between cycles, and a deadline in one
            owed = window_end(bisect_right(windows_s, run.end_s), rate_hz, parameters.detection.features) - measured
            needed = max(clock.samples_until(run.end_s), settling + owed if owed > 0 else 0)
            end = min(end, max(run.last_cycle, run.first + needed))
        clock.count(end - run.first)
        if rows := range(run.first + settling, end):
            pieces.append(Piece(run.start_s + settling / rate_hz, rows))
        measured, settling = measured + len(rows), round(parameters.settle_s * rate_hz)
    return pieces


def widen_gaps(channels: Sequence[Channel], windows: int, settings: FeatureSettings) -> None:
    """A window with a gap was set aside. BDF can only show a gap as a flat line, which must be long enough to count."""
    flat_s = max(settings.quality.flat_s, FeatureSettings().quality.flat_s)
    for channel in channels:
        ends = [window_end(number, channel.rate_hz, settings) for number in range(1, windows + 1)]
        length = int(flat_s * channel.rate_hz) + 2
        for window in np.split(channel.samples, ends)[:-1]:
            if len(missing := np.flatnonzero(~present(window))):
                start = max(0, missing[0] + 1 - length)
                window[start : start + length] = np.nan
