"""An elbow's signals, with a known drift planted in them."""

import numpy as np
from scipy import signal

from devices.capture import Capture
from devices.messages.records import Event
from tests.signals import contraction

MUSCLES = ("Biceps", "Brachioradialis", "Triceps long", "Triceps lateral")
CYCLE_S = 2.4


def elbow_set(cycles, tiring=0.0, muscles=MUSCLES, rate_hz=1000, seed=0):
    """EMG, angle and torque. By the end the flexors' frequency is down by the share `tiring`, and the arm shakes."""
    random = np.random.default_rng(seed)
    rows = round(cycles * CYCLE_S * 100)
    phase = 2 * np.pi * np.arange(rows) / (100 * CYCLE_S)
    shake_rad = signal.lfilter(
        [1], [1, -1.7, 0.75], random.normal(0, 2e-4, rows) * np.linspace(1, 1 + 10 * tiring, rows)
    )
    angle_rad = np.pi / 4 * (1 - np.cos(phase)) + shake_rad
    torque_nm = 1.5 + 1.9 * np.tanh(5 * np.sin(phase)) + random.normal(0, 0.02, rows)
    t_s = np.arange(round(rows * rate_hz / 100)) / rate_hz
    flexing, tired = np.sin(2 * np.pi * t_s / CYCLE_S), tiring * t_s / t_s[-1]
    channels = [
        contraction(90, 0.2 + np.maximum(-flexing, 0), rate_hz, seed=100 * seed + number)
        if name.startswith("Tri")
        else contraction(90 * (1 - tired), 0.2 + np.maximum(flexing, 0), rate_hz, seed=100 * seed + number)
        for number, name in enumerate(muscles)
    ]
    return np.column_stack(channels), angle_rad, torque_nm


def elbow_capture(sets, muscles=MUSCLES, rate_hz=1000, imported=False):
    """The sets one after another, with the rests cut out."""
    emg, angle_rad, torque_nm = (np.concatenate(parts) for parts in zip(*sets, strict=True))
    starts_s = np.cumsum([0, *(len(angle) / 100 for _, angle, _ in sets[:-1])]).tolist()
    events = [
        Event(t=0, kind="strength", data={"force_n": 136.5, "torque_nm": 28.4, "load_nm": 3.41}),
        *(Event(t=t, kind="set_started", data={"set": number}) for number, t in enumerate(starts_s, 1)),
    ]
    signals = {"angle_rad": angle_rad, "torque_nm": torque_nm}
    told = [] if imported else events
    return Capture(muscles, rate_hz, emg.astype(np.float32), "mV", 50, signals, told, tuple(starts_s[1:]))


def pushes(emg, angle_rad, torque_nm, rows):
    """What a control loop would hand over, that many rows of the joint's signals at a time."""
    each = len(emg) / len(angle_rad)
    for first in range(0, len(angle_rad), rows):
        end = first + rows
        yield emg[round(first * each) : round(end * each)], angle_rad[first:end], torque_nm[first:end], rows / 100
