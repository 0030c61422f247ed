"""All window features of 20 minutes of three channels, beside plain SciPy's median frequency and EMGFlow's."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import signal

from analytics.features import FeatureSettings, FeatureStream
from tests.signals import contraction

RATE_HZ, SECONDS, CHANNELS, WINDOW_S = 1200, 1200, 3, 6
BAND_HZ = 20, 450
MOST_OF_SCIPY, LEAST_UNDER_EMGFLOW = 0.7, 100
RUNS = 15


def ours(emg):
    windows = FeatureStream(CHANNELS, RATE_HZ, 50, FeatureSettings(window_s=WINDOW_S)).push(emg)
    assert all(features.work_hz for window in windows for features in window)
    return np.transpose([[features.mdf_hz for features in window] for window in windows])


def plain(by_channel):
    notch = signal.tf2sos(*signal.iirnotch(50, 30, fs=RATE_HZ))
    sections = np.vstack([notch, signal.butter(4, BAND_HZ, "bandpass", fs=RATE_HZ, output="sos")])
    windows = signal.sosfilt(sections, by_channel).reshape(CHANNELS, -1, WINDOW_S * RATE_HZ)
    frequencies_hz, power = signal.periodogram(windows, RATE_HZ)
    in_band = (frequencies_hz >= BAND_HZ[0]) & (frequencies_hz <= BAND_HZ[1])
    below = power[..., in_band].cumsum(axis=-1)
    return frequencies_hz[in_band][(below >= below[..., -1:] / 2).argmax(axis=-1)]


def timed_ms(work, samples):
    """Elapsed time and processor time."""
    start_s, start_cpu_s = time.perf_counter(), time.process_time()
    work(samples)
    return 1000 * (time.perf_counter() - start_s), 1000 * (time.process_time() - start_cpu_s)


def against_emgflow(emg, our_ms, our_mdf_hz):
    what, target = "EMGFlow's time for the filtering and MDF, over ours", f"at least {LEAST_UNDER_EMGFLOW}"
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "emg.npy"), emg)
        python, script = os.environ.get("EMGFLOW_PYTHON", sys.executable), Path(__file__).with_name("dsp_emgflow.py")
        done = subprocess.run([python, "-P", script, path, f"{RATE_HZ}", f"{WINDOW_S}"], capture_output=True, text=True)
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[-1]
        return what, f"{cause}. Set EMGFLOW_PYTHON to a Python that has EMGFlow.", target, None
    version, their_s, their_mdf_hz = json.loads(done.stdout)
    assert abs(statistics.median((their_mdf_hz - our_mdf_hz).flat)) < 5, "EMGFlow measured something else"
    ratio = 1000 * their_s / our_ms
    figures = {"dsp_vs_emgflow": ratio, "emgflow_s": their_s}
    return what, f"{ratio:.0f}: {their_s:.1f} s with EMGFlow {version}", target, ratio >= LEAST_UNDER_EMGFLOW, figures


def measure():
    mdf_hz = np.linspace(90, 70, SECONDS * RATE_HZ)
    by_channel = np.array([contraction(mdf_hz, 100, RATE_HZ, noise=1, seed=seed) for seed in range(CHANNELS)])
    emg = by_channel.T.copy()  # each side gets the layout that it is written for
    our_mdf_hz = ours(emg)
    assert abs(our_mdf_hz - plain(by_channel)).max() < 1
    runs = [(timed_ms(ours, emg), timed_ms(plain, by_channel)) for _ in range(RUNS)]
    (our_ms, our_cpu_ms), (plain_ms, plain_cpu_ms) = np.median(runs, axis=0)
    ratio, cpu_ratio = our_ms / plain_ms, our_cpu_ms / plain_cpu_ms
    yield (
        "Our time for all window features, over plain SciPy's for the MDF alone",
        f"{ratio:.2f}: {our_ms:.0f} ms over {plain_ms:.0f} ms; in processor time {cpu_ratio:.2f}",
        f"at most {MOST_OF_SCIPY}",
        ratio <= MOST_OF_SCIPY,
        {"dsp_vs_scipy": ratio, "dsp_cpu_vs_scipy": cpu_ratio, "dsp_ms": our_ms, "scipy_ms": plain_ms},
    )
    yield against_emgflow(emg, our_ms, our_mdf_hz)
