"""The analysis of one wrist test recovers what was planted in it."""

from dataclasses import replace

import numpy as np
import pytest

from devices.messages.records import Event
from devices.protocols.wrist_test.analysis import analyse
from devices.protocols.wrist_test.outcomes import TITLES
from devices.protocols.wrist_test.parameters import WristTestParameters
from devices.simulator.headless import simulate, simulated_plan
from tests.devices.protocols.wrist_signals import SPRING_NM_RAD, SWING_RAD, assert_presentable, stopped, wrist_test
from tests.protocols import QUICK

PARAMETERS = WristTestParameters()
TIRING_HZ = 110 + 60 * (1 - np.arange(40) / 32) ** 2
"""A quarter, a half and three quarters of the fall have happened 4.3, 9.4 and 16 movements after the first."""


def onsets(results):
    return [results.outcomes[f"onset_{level}_movement"] for level in (25, 50, 75)]


def spoiled(capture, *seconds_and_samples):
    emg = capture.emg.copy()
    for start_s, samples in seconds_and_samples:
        emg[1000 * start_s : 1000 * start_s + len(samples), 0] = samples
    return replace(capture, emg=emg)


@pytest.fixture(scope="module")
def tiring():
    return wrist_test(TIRING_HZ)


@pytest.mark.parametrize("direction", [1, -1])
def test_a_known_onset_speed_and_energy_are_recovered_in_both_arms(direction):
    results = analyse(PARAMETERS, wrist_test(TIRING_HZ, direction))
    assert onsets(results) == [6, 11, pytest.approx(17.5, abs=0.5)]
    assert results.outcomes["resisted_movements"] == 40
    assert results.outcomes["frequency_fall_percent"] == pytest.approx(100 * 60 / 170, abs=0.5)
    assert results.outcomes["fit_r2"] > 0.99
    assert results.outcomes["mean_speed_deg_s"] == pytest.approx(96, rel=0.025)
    assert results.outcomes["energy_j"] == pytest.approx(40 * SPRING_NM_RAD * SWING_RAD**2 / 2, rel=0.005)
    assert results.data["curves"]["frequency_percent"][16] == pytest.approx(100 * 110 / 170, abs=1)
    assert results.findings[0].startswith("Fatigue set in at movement 6,")
    assert results.cautions == []
    assert_presentable(results.findings, results.exhibits)


def test_a_frequency_that_falls_as_the_speed_rises_is_correlated_with_it(tiring):
    growing = np.repeat(np.linspace(0.8, 1.2, 40), 200)
    angle_rad = growing * (tiring.signals["angle_rad"] + SWING_RAD / 2)
    results = analyse(PARAMETERS, replace(tiring, signals={"angle_rad": angle_rad}))
    assert results.outcomes["speed_frequency_r"] == pytest.approx(np.corrcoef(range(40), TIRING_HZ)[0, 1], abs=0.01)
    assert "a change of pace" in results.findings[-1]


def test_a_frequency_that_rises_gives_no_onset():
    results = analyse(PARAMETERS, wrist_test(np.linspace(120, 150, 12)))
    assert onsets(results) == [None] * 3
    assert "never fell" in results.findings[0]


def test_a_fall_that_scatter_could_make_is_not_called_fatigue():
    results = analyse(PARAMETERS, wrist_test([130, 120] * 8))
    assert results.findings[0].startswith("No clear fatigue")
    assert results.data["unclear_fall"]


@pytest.mark.parametrize(("direction", "name"), [(1, "flexion"), (-1, "extension")])
def test_without_an_arm_the_direction_comes_from_the_torque_or_else_the_emg(direction, name):
    capture = wrist_test(TIRING_HZ[::3], direction)
    known = analyse(PARAMETERS, capture)
    by_torque = analyse(PARAMETERS, replace(capture, arm=None))
    by_emg = analyse(PARAMETERS, replace(capture, arm=None, signals={"angle_rad": capture.signals["angle_rad"]}))
    assert by_torque.outcomes == known.outcomes
    assert by_emg.outcomes == known.outcomes | {"energy_j": None}
    assert f"taken to be {name}, because the torque" in by_torque.cautions[0]
    assert f"taken to be {name}, because the wrist" in by_emg.cautions[0]


def test_a_movement_with_unusable_emg_has_no_frequency_and_the_rest_keep_their_numbers(tiring):
    clipped = np.clip(10 * tiring.emg[:1000, 0], -1, 1)
    results = analyse(PARAMETERS, spoiled(tiring, (4, [np.nan] * 100), (8, [0] * 1000), (12, clipped)))
    measured_hz = results.exhibits[0].panels[0].series[0].y
    assert [number for number, hz in enumerate(measured_hz, 1) if hz is None] == [3, 5, 7]
    assert onsets(results)[:2] == [6, 11]
    for caution, fault in zip(results.cautions, ["has gaps", "is flat", "is heavily clipped"], strict=True):
        assert f"{fault} in 1 of 40 movements" in caution


def test_an_electrode_that_came_off_early_leaves_the_movements_but_no_onset(tiring):
    results = analyse(PARAMETERS, spoiled(tiring, (30, [0] * 50_000)))
    assert {name for name, value in results.outcomes.items() if value} == {
        "resisted_movements",
        "mean_speed_deg_s",
        "energy_j",
    }
    assert "needs 20 movements with usable EMG, and this test has 15" in results.cautions[-1]


@pytest.mark.parametrize(
    ("change", "caution"),
    [
        ({"muscles": ("ECR", "FCR")}, "Check the electrodes"),
        ({"muscles": ("Biceps", "ECR")}, "No channel is named for the wrist flexor"),
        ({"muscles": ("A1", "A2"), "arm": None, "signals": {"angle_rad": np.cos(np.arange(8000) / 30)}}, "Neither"),
        ({"signals": {}}, "no wrist angle"),
        ({"cuts_s": (20.5,)}, "interrupted"),
        ({"events": [Event(number=1, t=9, kind="level", data={"percent": 60})]}, "weakened by hand"),
    ],
)
def test_what_is_wrong_with_a_recording_is_said(tiring, change, caution):
    results = analyse(PARAMETERS, replace(tiring, **change))
    assert caution in " ".join(results.cautions)
    assert_presentable(results.findings, results.exhibits)


@pytest.mark.parametrize(("at_s", "movements"), [(0, 0), (0.01, 0), (0.5, 0), (1.5, 1), (4.5, 2), (13.9, 7)])
def test_a_test_that_was_stopped_early_says_why_it_has_no_onset(tiring, at_s, movements):
    results = analyse(PARAMETERS, stopped(tiring, at_s))
    assert results.outcomes.keys() == TITLES.keys()
    assert (results.outcomes["resisted_movements"], onsets(results)) == (movements, [None] * 3)
    assert results.cautions
    assert_presentable(results.findings + results.cautions, results.exhibits)


def test_a_simulated_test_is_analysed_as_its_machine_counted_it():
    run = simulate(simulated_plan("wrist-test", "extension", 2, QUICK["wrist-test"]))
    assert run.outcomes["resisted_movements"] == pytest.approx(run.outcomes["repetitions"], abs=1)
    assert run.outcomes["grip_kg"] == run.capture.found("grip")[0]["grip_kg"] > 0
    imported = analyse(PARAMETERS, replace(run.capture, events=(), arm=None))
    assert imported.outcomes == run.results.outcomes | {"grip_kg": None}
