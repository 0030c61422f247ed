"""Both fatigue detectors on the same signals. docs/fatigue.md gives the method."""

import statistics
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from analytics.analysis import analyze
from analytics.detectors import DETECTORS, DetectorName
from analytics.readers import read_recording
from analytics.recording import Channel, Recording
from analytics.what_if import Course
from tests.benchmarks.trials import simulated_hold, simulated_wander, stand_ins

RECORDINGS = Path(__file__).resolve().parents[3] / "shared" / "data" / "recordings"
STAND_INS_A_CHANNEL = 10
SIMULATED_HOLDS = 200
SIMULATED_WANDERS = 100

Row = tuple[str, str, str, bool]
Trial = dict[DetectorName, Course]


def repetitions(folder: Path) -> list[Channel]:
    files = sorted(folder.glob("repetitions_??.csv"))
    return [
        channel for file in files for channel in read_recording(file, rate_hz=1000, channels=["A1", "A2", "A3"]).emg
    ]


def other_fatiguing(folder: Path) -> list[Channel]:
    rates_hz = {"biceps_curls.csv": None, "calf_hold.wav": None, "shoulder_raises.csv.gz": 1259.259}
    return [channel for name, hz in rates_hz.items() for channel in read_recording(folder / name, rate_hz=hz).emg]


def not_fatiguing(folder: Path) -> list[Channel]:
    return [channel for name in ("thumb_bursts.h5", "near_rest.txt") for channel in read_recording(folder / name).emg]


def judge(channels: Iterable[Channel]) -> list[Trial]:
    return [analyze(Recording("trial", (channel,))).channels[0].courses for channel in channels]


def flagged(trials: list[Trial], detector: DetectorName) -> int:
    return sum(trial[detector].onset_s is not None for trial in trials)


def measure() -> list[Row]:
    """What, measured, target, met. The targets are for `sequential`."""
    return [*_real_rows(), *_simulated_rows()]


def _real_rows() -> list[Row]:
    if not RECORDINGS.is_dir():
        return [("Accuracy on real EMG", "not measured", "needs ../shared/data/recordings", False)]
    repeated, others = repetitions(RECORDINGS), other_fatiguing(RECORDINGS)
    random = np.random.default_rng(0)
    level = judge(run for channel in repeated + others for run in stand_ins(channel, STAND_INS_A_CHANNEL, random))
    return [
        _row("Repetitions to fatigue, channels flagged", judge(repeated), "at least 12", lambda n, _: n >= 12),
        _row("Other fatiguing recordings, channels flagged", judge(others), "published's or more", lambda n, p: n >= p),
        _row("Not fatiguing (model-labelled), flagged", judge(not_fatiguing(RECORDINGS)), "none", lambda n, _: n == 0),
        _row("No-trend stand-ins, flagged", level, "at most 3%", lambda n, _: n <= 0.03 * len(level)),
    ]


def _simulated_rows() -> list[Row]:
    holds = judge(map(simulated_hold, range(SIMULATED_HOLDS)))
    wanders = judge(map(simulated_wander, range(SIMULATED_WANDERS)))
    return [
        _row("Simulated holds, flagged", holds, "at least 93%", lambda n, _: n >= 0.93 * len(holds)),
        _row("Simulated wander without fatigue, flagged", wanders, "fewer than published", lambda n, p: n < p),
    ]


def _row(what: str, trials: list[Trial], target: str, meets: Callable[[int, int], bool]) -> Row:
    measured = "; ".join(_summary(trials, detector) for detector in reversed(DETECTORS))
    return what, measured, target, meets(flagged(trials, "sequential"), flagged(trials, "published"))


def _summary(trials: list[Trial], detector: DetectorName) -> str:
    onsets_s = [onset_s for trial in trials if (onset_s := trial[detector].onset_s) is not None]
    notes = [f"median {statistics.median(onsets_s):g} s"] if onsets_s else []
    if unjudged := sum(trial[detector].last.baseline_hz is None for trial in trials):
        notes.append(f"{unjudged} with no baseline")
    return f"{detector} {len(onsets_s)} of {len(trials)}" + (f" ({', '.join(notes)})" if notes else "")
