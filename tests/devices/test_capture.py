"""Sessions and files as an analysis gets them."""

from dataclasses import replace

import numpy as np
import pytest

from analytics.errors import InputError
from analytics.readers import read_recording
from analytics.recording import Channel, Recording
from devices.capture import Capture
from devices.importing import capture_of
from devices.protocols import PROTOCOLS
from devices.simulator.headless import simulate, simulated_plan
from devices.trace import CYCLE, Trace
from tests.devices.bench import Visit
from tests.protocols import QUICK
from tests.signals import band_noise

WRIST = PROTOCOLS["wrist-test"]
T_S = np.arange(1000) / 100


def wrist_recording(*others):
    return Recording(
        "trial.csv", (*(Channel(name, band_noise(10, 80, 1000), 1000) for name in ("FCR", "ECR")), *others)
    )


def other(name, samples, unit=None, rate_hz=100):
    return Channel(name, samples, rate_hz, unit, emg=False)


def drifting_session(trigger):
    """60 s on the robot's clock. The amplifier runs 0.2% fast and delivers 80 ms late; its EMG is the true time."""
    opening = Visit("wrist-test").session.opening
    signal = opening.signal.model_copy(update={"muscles": ("FCR", trigger), "rate_hz": 1000})
    at_s = np.arange(1, 6001) / 100
    delivered = np.floor(at_s * 1002).astype(int)
    taken_s = np.arange(1, delivered[-1] + 1) / 1002 - 0.08
    cycles = np.zeros(len(at_s), CYCLE)
    cycles["at_s"], cycles["emg_rows"], cycles["motion_rows"] = at_s, np.diff(delivered, prepend=0), 1
    cycles["exercising"] = at_s > 5
    cycles["active_s"] = np.maximum(0, np.round((delivered - delivered[499]) / 1000, 2))
    motion = np.zeros((len(at_s), 10), "<f4")
    motion[:, 0], motion[:, 1] = at_s, at_s * opening.lever_m
    trace = Trace(cycles, np.column_stack([taken_s, taken_s >= 5]).astype("<f4"), motion, ())
    capture = Capture.of_session(opening.model_copy(update={"signal": signal}), trace, ())
    return (capture.signals["angle_rad"] - capture.emg[::10, 0])[20:-20]


def test_drift_between_the_clocks_is_taken_out_and_a_trigger_takes_out_the_amplifiers_delay_too():
    assert drifting_session("ECR") == pytest.approx(0.08, abs=0.003)
    assert drifting_session("Trigger") == pytest.approx(0, abs=0.003)


def test_breaks_are_cut_out_so_that_events_index_the_signals():
    capture = simulate(simulated_plan("reaching", "assisted", 0, QUICK["reaching"]), analysed=False).capture
    assert capture.cuts_s == (capture.spans("trial")[0].end_s,)
    ends_m = [capture.signals["x_m"][side.rows(100)][-1] for side in capture.spans("side")]
    assert ends_m == pytest.approx([0.1, 0.1, -0.1, -0.1] * 4, abs=0.035)


@pytest.mark.parametrize(
    ("channel", "guessed"),
    [
        (other("angle_rad", np.sin(T_S)), False),
        (other("Wrist Angle", np.degrees(np.sin(T_S)), "°"), False),
        (other("angle_deg", np.degrees(np.sin(np.arange(10_000) / 1000)), rate_hz=1000), False),
        (other("Goniometer", np.degrees(np.sin(T_S))), True),
        (other("theta", np.sin(T_S)), True),
    ],
)
def test_an_angle_is_found_by_its_name_in_any_unit_and_at_any_rate(channel, guessed):
    capture = capture_of([wrist_recording(other("angle velocity", T_S), channel)], WRIST, 50)
    assert capture.signals["angle_rad"] == pytest.approx(np.sin(T_S), abs=0.002)
    assert any("gives no unit" in caution for caution in capture.cautions) == guessed


@pytest.mark.parametrize(("seconds", "late_s"), [(7, 2), (10, 0)])
def test_a_shorter_record_of_the_robot_begins_at_the_trigger(seconds, late_s):
    trigger = other("Trigger", 5.0 * (np.arange(10_000) >= 2000), rate_hz=1000)
    capture = capture_of([wrist_recording(trigger, other("angle_rad", T_S[: 100 * seconds]))], WRIST, 50)
    assert capture.signals["angle_rad"][500] == pytest.approx(5 - late_s)


def test_trials_are_joined_with_their_kinematics():
    capture = capture_of([wrist_recording(other("angle_rad", T_S))] * 2, WRIST, 50)
    assert (capture.duration_s, capture.cuts_s) == (18, (9,))
    assert capture.signals["angle_rad"] == pytest.approx(np.tile(T_S[100:], 2))


@pytest.mark.parametrize(
    ("name", "unit", "signal", "scale"),
    [
        ("wristAngleDeg", None, "angle_rad", np.pi / 180),
        ("angle1", "rad", "angle_rad", 1),
        ("Position", "deg", "angle_rad", np.pi / 180),
        ("Position", "mm", None, None),
        ("torque_mNm", None, "torque_nm", 1e-3),
        ("Tau", "Nm", "torque_nm", 1),
        ("target_torque", None, None, None),
    ],
)
def test_a_joints_channel_is_known_however_its_name_is_spelt(name, unit, signal, scale):
    capture = capture_of([wrist_recording(other(name, T_S, unit))], WRIST, 50, strict=False)
    assert {key: values[100] for key, values in capture.signals.items()} == (
        {signal: pytest.approx(scale)} if signal else {}
    )
    assert capture.cautions == ()


def test_so_is_a_muscle():
    assert [role.column(["LBiceps", "emgECR", "emgFCR"]) for role in (*PROTOCOLS["elbow"].roles, *WRIST.roles)] == [
        0,
        2,
        1,
    ]


def test_a_choice_between_two_angles_is_not_made_silently():
    both = wrist_recording(other("Elbow angle", T_S, "rad"), other("Wrist angle", T_S, "rad"))
    assert "Several channels could be angle_rad" in capture_of([both], WRIST, 50).cautions[0]


def test_what_a_recording_lacks_is_named():
    in_volts = wrist_recording(other("angle", T_S, "V"))
    with pytest.raises(InputError, match=r"trial\.csv: wrist-test needs the channel angle_rad beside the EMG"):
        capture_of([in_volts], WRIST, 50)
    results = WRIST.analyse(WRIST.parse({}), capture_of([in_volts], WRIST, 50, strict=False))
    assert ["cannot be converted" in results.cautions[0], "was not run" in results.cautions[1]] == [True, True]
    unnamed = replace(in_volts, channels=(replace(in_volts.channels[0], name="ch1"), other("angle_rad", T_S)))
    with pytest.raises(InputError, match="no channel is named for the wrist flexor"):
        capture_of([unnamed], WRIST, 50)


@pytest.mark.parametrize("name", ["wrist-test", "elbow", "reaching"])
def test_a_session_saved_as_a_csv_file_is_read_back_with_its_signals(name, tmp_path):
    protocol = PROTOCOLS[name]
    live = simulate(simulated_plan(name, protocol.choose_arm(None), 0, QUICK[name]), analysed=False).capture
    t_s = np.arange(round(12 * live.rate_hz)) / live.rate_hz
    slow = [np.interp(t_s, np.arange(len(values)) / 100, values) for values in live.signals.values()]
    table, header = (
        np.column_stack([t_s, live.emg[: len(t_s)], *slow]),
        ",".join(["time", *live.muscles, *live.signals]),
    )
    np.savetxt(path := tmp_path / "saved.csv", table, "%.6f", ",", header=header, comments="")
    imported = capture_of([read_recording(path)], protocol, 50)
    assert (imported.muscles, imported.cautions) == (live.muscles, ())
    for signal, values in live.signals.items():
        assert imported.signals[signal] == pytest.approx(values[:1200], abs=0.15 * np.ptp(values))
