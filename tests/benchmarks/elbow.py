"""The time and memory that a whole elbow session's analysis takes, and how long the live one holds the control loop."""

import json
import pickle
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from devices.protocols.elbow.analysis import analyse
from devices.protocols.elbow.live import LiveFreshness
from devices.protocols.elbow.parameters import ElbowParameters
from tests.devices.protocols.elbow_signals import MUSCLES, elbow_capture, elbow_set, pushes

SETS, CYCLES = 3, 125
MOST_S, MOST_MB, MOST_PUSH_MS = 20, 1000, 3
STATUS = Path("/proc/self/status")  # Unlike `ru_maxrss`, its peak does not start from the parent's.


def _analyse_alone(path):
    capture, start_s = pickle.loads(path.read_bytes()), time.perf_counter()
    results = analyse(ElbowParameters(), capture)
    taken_s = time.perf_counter() - start_s
    assert [len(work["fsi"]) for work in results.data["sets"]] == [CYCLES] * SETS
    peak = next(line for line in STATUS.read_text().splitlines() if line.startswith("VmHWM"))
    print(json.dumps([taken_s, int(peak.split()[1]) * 1024 / 1e6]))


def _pushes_ms(signals):
    live, times_ms, scored = LiveFreshness(ElbowParameters(), MUSCLES, 1000, 50), [], []
    for chunk in pushes(*signals, rows=1):
        start_s = time.thread_time()
        scored += live.push(*chunk)
        times_ms.append(1000 * (time.thread_time() - start_s))
    assert len(scored) == CYCLES - 5  # all but the fresh cycles and the last
    return times_ms


def measure():
    STATUS.stat()  # Only Linux has it.
    sets = [elbow_set(CYCLES, tiring=0.2, seed=seed) for seed in range(SETS)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "capture")
        path.write_bytes(pickle.dumps(elbow_capture(sets)))
        taken_s, peak_mb = json.loads(subprocess.check_output([sys.executable, "-m", __name__, path]))
    # A push does the same work in every run, so its median leaves out only what else the machine was doing.
    runs_ms = np.array([_pushes_ms(sets[0]) for _ in range(3)])
    slowest_ms = float(np.median(runs_ms, axis=0).max())
    session = "The elbow analysis of 15 minutes of four muscles at 1,000 Hz"
    return [
        (session, f"{taken_s:.1f} s", f"at most {MOST_S} s", taken_s <= MOST_S),
        ("The peak memory of its process", f"{peak_mb:.0f} MB", f"at most {MOST_MB} MB", peak_mb <= MOST_MB),
        (
            "Live FSI through a five-minute set: the processor time of the slowest 10 ms, median of three runs",
            f"{slowest_ms:.2f} ms (mean {runs_ms.mean():.2f} ms; worst of any run {runs_ms.max():.2f} ms)",
            f"at most {MOST_PUSH_MS} ms",
            slowest_ms <= MOST_PUSH_MS,
        ),
    ]


if __name__ == "__main__":
    _analyse_alone(Path(sys.argv[1]))
