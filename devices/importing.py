"""Makes recordings into what a protocol's analysis takes. Several are the trials of one session."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
import scipy
from numpy.typing import NDArray

from analytics.errors import InputError
from analytics.filters import Band, Mains
from analytics.readers.joining import DROPPED_S, join_recordings
from analytics.recording import Channel, Recording
from analytics.spectrum import Values
from devices.capture import Capture
from devices.kinematics import kinematics_of
from devices.motion import MOTION_HZ
from devices.protocols.protocol import Protocol
from devices.trace import SAMPLE


def capture_of(
    recordings: Sequence[Recording], protocol: Protocol, mains_hz: Mains, arm: str | None = None, *, strict: bool = True
) -> Capture:
    """With `strict`, raises `InputError` unless the recordings hold all that the protocol's analysis needs."""
    joined = join_recordings(recordings) if len(recordings) > 1 else recordings[0]
    if not joined.emg:
        raise InputError(f"{joined.name}: holds no EMG channel; name the ones to use with --channels")
    rate_hz, units = max(channel.rate_hz for channel in joined.emg), {channel.unit for channel in joined.emg}
    Band().edges_hz(rate_hz)
    dropped_s = DROPPED_S if len(recordings) > 1 else 0
    lengths_s = [max(channel.duration_s for channel in recording.emg) - dropped_s for recording in recordings]
    ends_s = list(itertools.accumulate(lengths_s))
    capture = Capture(
        tuple(channel.name for channel in joined.emg),
        rate_hz,
        _at_one_rate(joined.emg, rate_hz),
        units.pop() if len(units) == 1 else None,
        mains_hz,
        cuts_s=tuple(ends_s[:-1]),
        arm=arm and protocol.choose_arm(arm),
    )
    if protocol.signals:
        counts = np.diff(np.round(np.multiply([0, *ends_s], MOTION_HZ)).astype(int))
        found = [
            kinematics_of(recording, dropped_s + np.arange(count) / MOTION_HZ, joint="angle_rad" in protocol.signals)
            for recording, count in zip(recordings, counts, strict=True)
        ]
        shared = [name for name in found[0].signals if all(name in each.signals for each in found)]
        signals: dict[str, Values] = {name: np.concatenate([each.signals[name] for each in found]) for name in shared}
        cautions = tuple(dict.fromkeys(caution for each in found for caution in each.cautions))
        capture = replace(capture, signals=signals, cautions=cautions)
    if strict and (lack := protocol.lack_in(capture)):
        raise InputError(f"{joined.name}: {lack}")
    return capture


def _at_one_rate(channels: Sequence[Channel], rate_hz: float) -> NDArray[np.float32]:
    emg = np.full((round(max(channel.duration_s for channel in channels) * rate_hz), len(channels)), np.nan, SAMPLE)
    for column, channel in enumerate(channels):
        up, down = Fraction(rate_hz / channel.rate_hz).limit_denominator(10_000).as_integer_ratio()
        samples = scipy.signal.resample_poly(channel.samples, up, down)[: len(emg)]
        with np.errstate(over="ignore"):
            emg[: len(samples), column] = samples
    return emg
