"""Joins the trials of one session into one recording."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analytics.errors import InputError
from analytics.readers import units
from analytics.readers.column import Floats
from analytics.readers.timing import agree
from analytics.recording import Channel, Recording

DROPPED_S = 1.0  # An amplifier is still settling when a trial starts.


def join_recordings(recordings: Sequence[Recording]) -> Recording:
    """The EMG of each recording in turn, without its first second. Names, rates and units must match."""
    if not recordings:
        raise InputError("there is no recording to join")
    first = recordings[0]
    for recording in recordings:
        _check_same_channels(recording, first)
    channels = (
        replace(channel, samples=np.concatenate([_continuation(channel, r, first.name) for r in recordings]))
        for channel in first.emg
    )
    warnings = (f"{recording.name}: {warning}" for recording in recordings for warning in recording.warnings)
    name = " + ".join(recording.name for recording in recordings)
    return Recording(name, tuple(channels), tuple(warnings), any(recording.simulated for recording in recordings))


def _check_same_channels(recording: Recording, first: Recording) -> None:
    if not recording.emg:
        raise InputError(f"{recording.name}: holds no EMG channel; name the ones to use with --channels")
    if differing := {channel.name for channel in recording.emg} ^ {channel.name for channel in first.emg}:
        raise InputError(
            f"{recording.name}: cannot be joined to {first.name}, because only one of them has the EMG channel "
            f"{min(differing)!r}; choose those that they share with --channels A,B"
        )


def _continuation(model: Channel, recording: Recording, first_name: str) -> Floats:
    channel = next(channel for channel in recording.emg if channel.name == model.name)
    refusal = f"{recording.name}: cannot be joined to {first_name}, because {model.name!r} is"
    if not agree(channel.rate_hz, model.rate_hz):
        raise InputError(f"{refusal} sampled at {channel.rate_hz:g} Hz, not {model.rate_hz:g} Hz")
    if not units.are_same(channel.unit, model.unit):
        raise InputError(f"{refusal} in {channel.unit or 'no unit'}, not {model.unit or 'no unit'}")
    kept = channel.samples[round(DROPPED_S * channel.rate_hz) :]
    if not len(kept):
        raise InputError(f"{recording.name}: nothing is left once its first second is dropped; leave it out")
    return kept
