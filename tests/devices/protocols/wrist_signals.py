"""Recordings of the two wrist protocols, with a known truth planted in them."""

from functools import cache

import numpy as np

from analytics.assessments.tracking import sine_target
from analytics.exhibits import Figure, Table
from devices.capture import Capture
from devices.messages.records import Event
from tests.signals import band_noise

MUSCLES = ("Flexor carpi radialis", "Extensor carpi radialis")
SWING_RAD = np.radians(96)
SPRING_NM_RAD = 0.7
ZERO_DEG, AMPLITUDE_DEG = 5, 40
MVT_NM = {"before": (10, 6), "after": (9, 4.5)}


def wrist_test(centres_hz, direction=1):
    """A second each way. The working muscle has one of those mean frequencies in each movement against the spring."""
    time_s = np.arange(200 * len(centres_hz)) / 100
    angle_rad = -direction * SWING_RAD / 2 * np.cos(np.pi * time_s)
    torque_nm = SPRING_NM_RAD * (angle_rad + direction * SWING_RAD / 2)
    seconds = [band_noise(1, hz, seed=seed) for seed, centre in enumerate(centres_hz) for hz in (centre, 250)]
    working = np.concatenate(seconds)
    emg = np.column_stack([working, 0.2 * band_noise(len(seconds), 200)][::direction]).astype(np.float32)
    arm = "flexion" if direction > 0 else "extension"
    return Capture(MUSCLES, 1000, emg, signals={"angle_rad": angle_rad, "torque_nm": torque_nm}, arm=arm)


@cache
def cocontraction_day():
    """Three blocks of 8 s and two cycles, between 4 s maximal pushes.

    The error is 1, 2 and 3° RMS. While tracking, the flexor's EMG is 1, 2 and 3 times that of its holds, and the
    extensor's half that of its own. The flexor's median frequency rises by 4 Hz a block, and the extensor's falls by 3.
    """
    pieces, events = [], []

    def add(seconds, angle_deg=0.0, torque_nm=0.0, target_deg=0.0, rms=(0.01, 0.01), hz=(180, 180)):
        rows = np.ones(round(100 * seconds))
        emg = [size * band_noise(seconds, at, width_hz=4, seed=len(pieces)) for size, at in zip(rms, hz, strict=True)]
        pieces.append((angle_deg * rows, torque_nm * rows, target_deg * rows, np.column_stack(emg)))
        end_s = sum(len(piece[0]) for piece in pieces) / 100
        return end_s - seconds, end_s

    def log(kind, t, **data):
        events.append(Event(number=len(events), t=t, kind=kind, data=data))

    def push(way, seconds, torque_nm, **emg):
        add(0.5, np.linspace(0, way * 50, 50))
        span = add(seconds, way * 50, way * torque_nm, **emg)
        add(0.5, np.linspace(way * 50, 0, 50))
        return span

    def maximal(when):
        flexion_nm, extension_nm = MVT_NM[when]
        push(1, 4, flexion_nm)
        log("mvt", push(-1, 4, extension_nm)[1], when=when, flexion_nm=flexion_nm, extension_nm=extension_nm)

    maximal("before")
    time_s = np.arange(800) / 100
    for block in range(1, 5):
        for way, torque_nm, rms in ((1, 2, (0.4, 0.01)), (-1, 1.2, (0.01, 0.1))):
            start_s, end_s = push(way, 2, torque_nm, rms=rms, hz=(120 + 4 * block, 180 - 3 * block))
            log("hold", end_s, start_s=start_s, block=block, direction=way)
        add(1)
        if block < 4:
            target_deg, shake = sine_target(time_s, AMPLITUDE_DEG, 4), 2**0.5 * np.sin(6 * np.pi * time_s)
            start_s, end_s = add(8, target_deg + block * shake, shake / 2, target_deg, rms=(0.4 * block, 0.05))
            log("tracking", end_s, start_s=start_s, block=block, zero_deg=ZERO_DEG, amplitude_deg=AMPLITUDE_DEG)
            add(1)
    maximal("after")
    angle_deg, torque_nm, target_deg, emg = map(np.concatenate, zip(*pieces, strict=True))
    angles = {"angle_rad": np.radians(ZERO_DEG + angle_deg), "target_rad": np.radians(ZERO_DEG + target_deg)}
    return Capture(
        MUSCLES, 1000, emg.astype(np.float32), "mV", signals={**angles, "torque_nm": torque_nm}, events=events
    )


def stopped(capture, at_s):
    return Capture(
        capture.muscles,
        capture.rate_hz,
        capture.emg[: round(at_s * capture.rate_hz)],
        signals={name: values[: round(100 * at_s)] for name, values in capture.signals.items()},
        events=[event for event in capture.events if event.t <= at_s],
        arm=capture.arm,
    )


def assert_presentable(sentences, exhibits):
    """No number is left unworded, no table is ragged, no panel is empty, and every axis of numbers has a unit."""
    words = list(sentences)
    for exhibit in exhibits:
        words += [exhibit.title, exhibit.caption]
        if isinstance(exhibit, Table):
            assert {len(row) for row in exhibit.rows} == {len(exhibit.columns)}, exhibit.title
            words += [cell for row in exhibit.rows for cell in row]
        if isinstance(exhibit, Figure):
            assert exhibit.panels, exhibit.title
            for panel in exhibit.panels:
                assert any(y is not None for series in panel.series for y in series.y), exhibit.title
                assert panel.y_title.endswith(")")
                assert panel.x_title.endswith(")") or panel.x_title == "Arm"
    assert not {"nan", "None", "inf"} & {word.strip(".,;()%°") for text in words for word in text.split()}
