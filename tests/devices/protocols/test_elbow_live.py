import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

from devices.protocols.elbow.analysis import analyse
from devices.protocols.elbow.live import LiveFreshness
from devices.protocols.elbow.parameters import ElbowParameters
from tests.devices.protocols.elbow_signals import CYCLE_S, elbow_capture, elbow_set, pushes

PAIR = ("Biceps", "Triceps")
NOTHING = np.empty((0, 2)), np.empty(0), np.empty(0)


def live_freshness(muscles=PAIR, rate_hz=1000):
    return LiveFreshness(ElbowParameters(), muscles, rate_hz, 50)


def follow(live, chunks):
    """Each scored cycle's FSI, by number."""
    scored = [each for chunk in chunks for each in live.push(*chunk)]
    live.cut()
    return dict(scored + live.push(*NOTHING, 10))


@pytest.mark.parametrize(("rows", "rate_hz"), [(1, 1000), (100, 1000), (20, 2048)])
def test_it_agrees_with_the_analysis_afterwards(rows, rate_hz):
    sets = [elbow_set(8, 0.2, PAIR, rate_hz, seed) for seed in (0, 1)]
    live = live_freshness(rate_hz=rate_hz)
    found = follow(live, pushes(*sets[0], rows)) | follow(live, pushes(*sets[1], rows))
    results = analyse(ElbowParameters(), elbow_capture(sets, PAIR, rate_hz))
    afterwards = dict(enumerate((fsi for work in results.data["sets"] for fsi in work["fsi"]), 1))
    assert found == pytest.approx({number: afterwards[number] for number in range(5, 17)}, abs=0.005)
    assert found[16] < found[9] - 0.03


def test_a_cycle_is_scored_soon_after_it_ends_and_the_last_one_once_the_arm_is_still():
    emg, angle_rad, torque_nm = elbow_set(8, muscles=PAIR)
    angle_rad[7 * 240 :] = 0
    live = live_freshness()
    chunks = enumerate(pushes(emg, angle_rad, torque_nm, 1), 1)
    late_s = {number: row / 100 - number * CYCLE_S for row, chunk in chunks for number, _ in live.push(*chunk)}
    assert list(late_s) == [5, 6, 7]
    assert all(0.7 < each < 1.4 for each in late_s.values())


def test_the_work_is_spread_over_the_time_that_has_elapsed():
    live = live_freshness()
    assert live.push(*elbow_set(6, muscles=PAIR), 0) == []
    waits = next(count for count in range(500) if live.push(*NOTHING, 0.01))
    assert 50 < waits < 240


def test_no_cycle_spans_a_cut():
    live, chunks = live_freshness(), list(pushes(*elbow_set(8, muscles=PAIR), 120))
    assert list(follow(live, chunks[:11]) | follow(live, chunks[11:])) == [5, 6, 7]


@pytest.mark.parametrize("lost", [[0], [1, 2]], ids=["EMG", "motion"])
def test_samples_that_never_come_cost_their_cycle_and_no_other(lost):
    chunks = [list(chunk) for chunk in pushes(*elbow_set(8, muscles=PAIR), 30)]
    for stream in lost:
        chunks[42][stream] = NOTHING[stream]
    found = follow(live_freshness(), chunks)
    assert list(found) == [5, 7, 8]
    assert min(found.values()) > 0.95


@pytest.mark.parametrize("value", [np.nan, np.inf, 1e300, 0])
@pytest.mark.parametrize("stream", [0, 1], ids=["EMG", "angle"])
def test_a_signal_that_is_no_signal_gives_no_fsi(stream, value):
    signals = elbow_set(6, muscles=PAIR)
    signals[stream][:] = value
    assert follow(live_freshness(), pushes(*signals, 50)) == {}


def test_without_an_elbow_muscle_there_is_no_fsi():
    assert follow(live_freshness(("Deltoid", "Trapezius")), pushes(*elbow_set(6, muscles=PAIR), 50)) == {}


def test_five_minutes_of_stillness_take_little_memory():
    live = live_freshness()
    tracemalloc.start()
    for _ in range(30):
        live.push(np.zeros((10_000, 2)), np.zeros(1000), np.zeros(1000), 10)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 3e6


def test_it_loads_nothing_that_a_bridge_must_do_without():
    code = "import sys, devices.protocols.elbow.live; print({'pandas', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
