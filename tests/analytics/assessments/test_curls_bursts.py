"""Counting repetitions from EMG alone."""

import numpy as np
import pytest

from analytics.assessments.curls_bursts import count_bursts
from analytics.assessments.offline import band_pass
from analytics.filters import Band
from tests.signals import band_noise

TIME_S = np.arange(60_000) / 1000


def bursts_at(times_s, width_s=0.5):
    return sum(np.exp(-(((TIME_S - at_s) / width_s) ** 2)) for at_s in times_s)


def counted(effort):
    return count_bursts((0.02 + effort) * band_noise(60, 100, width_hz=100), 1000)


@pytest.mark.parametrize("period_s", [2, 4, 10])
def test_regular_bursts_are_counted_at_any_pace_though_they_grow(period_s):
    times_s = np.arange(period_s / 2, 50, period_s)
    assert counted(bursts_at(times_s, period_s / 5) * (1 + TIME_S / 60)) == len(times_s)


def test_lifting_and_lowering_count_as_one_curl():
    lifts_s = np.arange(2, 60, 10)
    assert counted(bursts_at(lifts_s, 1) + 0.6 * bursts_at(lifts_s + 4, 1)) == 6


@pytest.mark.parametrize(
    "effort",
    [1, 0.1 + TIME_S / 60, bursts_at([10, 20]), bursts_at([3, 5, 14, 17, 31, 38, 40, 55]), np.nan],
    ids=["a hold", "a ramp", "two bursts", "irregular bursts", "a gap"],
)
def test_without_a_clear_rhythm_there_is_no_count(effort):
    assert counted(effort) is None


@pytest.mark.parametrize("person", ["02", "09", "21"])
def test_real_repetitions_are_counted_within_two_of_the_exercisers_log(recordings, person):
    path = recordings / f"repetitions_{person}.csv"
    with path.open(encoding="utf-8") as lines:
        emg = np.loadtxt(lines, delimiter=",", usecols=next(lines).strip().split(",").index("A1"))
    logged = len(path.with_stem(f"{path.stem}_ratings").read_text(encoding="utf-8").splitlines()) - 1
    assert count_bursts(band_pass(emg, 1000, Band(), 50), 1000) == pytest.approx(logged, abs=2)
