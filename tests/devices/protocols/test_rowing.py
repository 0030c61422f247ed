import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.recording import Channel, Recording
from devices.drivers.simulated import SimulatedRobot
from devices.messages.records import Event
from devices.motion import COLUMNS
from devices.protocols import PROTOCOLS
from devices.simulator.headless import run_session, simulate, simulated_plan, simulated_rig
from devices.trace import CYCLE, Trace
from tests.devices.bench import Bench, levels, recording_of
from tests.signals import BASELINE_HZ, TIRING_HZ, windows_at

FRESH, TIRED = 100, 85
PUBLISHED = {"detection": {"detector": "published"}}


def row(arm, recording=None, reports=(), **parameters):
    return simulate(
        simulated_plan("rowing", arm, 0, PUBLISHED | parameters), simulated_rig(recording, report_at_s=reports)
    )


def times(result, kind):
    return [event.t for event in result.events if event.kind == kind]


def test_fixed_with_no_reports_lasts_nine_trials_with_breaks_between():
    result = row("fixed")
    assert (result.status.ended, result.status.active_s) == ("completed", 540)
    assert levels(result.events) == [(60 * trial, 20 + 10 * trial) for trial in range(9)]
    assert times(result, "break") == [60 * trial for trial in range(1, 9)]


def test_the_first_second_after_a_break_enters_no_window():
    result = row("fixed", time_limit_s=130)
    assert [window.t for window in result.windows][9:] == [60, *range(67, 116, 6), 122, 128]


def test_a_report_ends_a_fixed_trial_early_and_the_next_is_whole():
    assert levels(row("fixed", reports=[25], time_limit_s=150).events) == [(0, 20), (25, 30), (85, 40), (145, 50)]


def test_reported_halves_at_once_and_holds():
    result = row("reported", reports=[130], time_limit_s=250)
    assert levels(result.events) == [(0, 20), (60, 30), (120, 40), (130, 20), (240, 30)]
    assert (times(result, "hold"), result.status.ended) == ([180], "time_limit")


def test_a_report_during_a_hold_halves_again_and_restarts_it():
    result = row("reported", reports=[70, 125], time_limit_s=250)
    assert levels(result.events) == [(0, 20), (60, 30), (70, 15), (125, 7.5), (240, 17.5)]


def test_a_report_comes_before_a_trials_end_at_the_same_instant():
    assert levels(row("reported", reports=[60], time_limit_s=125).events) == [(0, 20), (60, 10), (120, 20)]


def test_recovered_ends_the_hold_and_the_step_comes_at_the_trials_end():
    bench = Bench("reported")
    bench.run(39.9)
    bench.command("report", "patient")
    bench.command("recovered", "patient")
    bench.run(21)
    assert levels(bench.events) == [(0, 20), (40, 10), (60, 20)]


@pytest.mark.parametrize("arm", ["fixed", "reported", "detected"])
def test_close_presses_are_one_report_and_the_third_report_ends_the_run(arm):
    result = row(arm, reports=[10, 20, 30] if arm == "fixed" else [10, 12, 15, 21, 30])
    assert (result.status.ended, result.status.active_s) == ("fatigue_reports", 30)
    assert len(times(result, "reported")) == 3


def test_reports_change_nothing_in_the_detected_arm():
    assert levels(row("detected", reports=[10], time_limit_s=20).events) == [(0, 20)]


@pytest.mark.parametrize("arm", ["fixed", "reported"])
def test_detection_runs_but_changes_nothing_in_the_other_arms(arm):
    result = row(arm, recording_of(TIRING_HZ))
    assert len(times(result, "fatigued")) == 1
    assert levels(result.events) == [(0, 20), (60, 30), (120, 40)]


def test_detected_falls_to_the_floor_gets_support_and_steps_up_once_relaxed():
    result = row("detected", recording_of([*TIRING_HZ, *[TIRED] * 21, *[FRESH] * 10]))
    assert levels(result.events) == [(0, 20), (60, 30), (90, 15), (120, 7.5), (180, 5), (300, 15)]
    assert (times(result, "support_on"), times(result, "relaxed"), times(result, "support_off")) == (
        [180],
        [270],
        [270],
    )
    assert result.status.ended == "recording_ended"


def test_a_robot_that_turns_one_joint_gives_no_support_and_says_so(monkeypatch):
    monkeypatch.setattr(SimulatedRobot, "lever_m", 0.2)
    result = row("detected", recording_of([*TIRING_HZ, *[TIRED] * 21]))
    assert (levels(result.events)[-1], times(result, "support_on"), times(result, "warning")) == ((180, 5), [], [0])


@pytest.mark.parametrize(
    ("flag_s", "expected"), [(120, [(120, 15)]), (114, [(114, 15)]), (108, [(108, 15), (120, 7.5)])]
)
def test_a_trials_end_does_not_halve_within_six_seconds_of_a_halving(flag_s, expected):
    frequencies = [*BASELINE_HZ, *[FRESH] * (flag_s // 6 - 10), *[TIRED] * 6]
    assert levels(row("detected", recording_of(frequencies)).events)[2:] == expected


def test_the_limb_is_fatigued_while_any_muscle_is():
    first = [*BASELINE_HZ, *[TIRED] * 4, *[FRESH] * 8]
    second = [*BASELINE_HZ, FRESH, *[TIRED] * 6, *[FRESH] * 5]
    result = row("detected", recording_of(first, second))
    told = [(event.t, event.kind) for event in result.events if "fatigued" in event.kind or "relaxed" in event.kind]
    assert told == [(60, "fatigued"), (66, "muscle_fatigued"), (84, "muscle_relaxed"), (102, "relaxed")]


@pytest.mark.parametrize("arm", ["fixed", "reported", "detected"])
def test_a_flat_signal_is_never_fatigue_and_never_lets_the_level_rise(arm):
    samples = np.concatenate([windows_at(BASELINE_HZ), np.zeros(100_000)])
    result = row(arm, Recording("test", (Channel("biceps", samples, 1000),)))
    assert levels(result.events) == [(0, 20)]
    assert (times(result, "fatigued"), result.status.limb) == ([], "no_signal")


def test_only_a_whole_trial_at_the_top_completes_the_run():
    bench = Bench("reported", trial_s=10)
    bench.run(5)
    bench.command("set_level", "operator", percent=100)
    bench.run(20)
    assert (bench.session.ended, bench.session.log.now_s) == ("completed", 20)


def test_the_damper_works_under_water_and_blends_to_air_over_two_centimetres():
    bench = Bench(plan={"mvc_eq_ns_m": 400})
    bench.run(2)
    assert [bench.effects.damping_at(z) for z in (-0.1, -0.01, 0, 0.01, 0.1)] == pytest.approx([80, 80, 42.5, 5, 5])


@settings(max_examples=8)
@given(cycle_s=st.floats(0.05, 1.5), rate_hz=st.sampled_from([1000, 1259.259, 512]))
def test_the_size_of_a_cycle_never_changes_a_decision(cycle_s, rate_hz):
    frequencies = [*BASELINE_HZ, *[FRESH] * 10, *[TIRED] * 4]
    rig = simulated_rig(recording_of(frequencies, rate_hz=rate_hz))
    plan = simulated_plan("rowing", "detected", 0, PUBLISHED)
    events = [e for record in run_session(rig, plan, cycle_s) for e in record.events]
    assert levels(events) == [(0, 20), (60, 30), (120, 15)]


def test_outcomes_follow_from_the_events_and_the_hands_path():
    result = row("detected", recording_of(TIRING_HZ), reports=[100])
    outcomes, mvc_eq = result.outcomes, result.plan.mvc_eq_ns_m
    assert (outcomes["first_detected_fatigue_s"], outcomes["first_reported_fatigue_s"]) == (90, 100)
    assert outcomes["median_damping_ns_m"] == pytest.approx(0.2 * mvc_eq)
    assert outcomes["repetitions_per_min"] == pytest.approx(60 * result.status.repetitions / 126)


def test_work_is_what_the_damper_dissipates():
    rig = simulated_rig()
    plan = simulated_plan("rowing", "detected", 0, {"time_limit_s": 30})
    motion = np.frombuffer(b"".join(record.motion for record in run_session(rig, plan)), "<f4").reshape(-1, 10)
    dissipated_j = (motion[:, 4:7] * motion[:, 7:10]).sum() / 100
    assert simulate(plan).outcomes["work_j"] == pytest.approx(dissipated_j, rel=0.02)


@pytest.mark.parametrize(("axis", "rate_n_s", "index_n_cm"), [("fx_n", 20, 20), ("fx_n", -20, -20), ("fz_n", 20, 0)])
def test_the_force_change_index_is_a_signed_scalar_product(axis, rate_n_s, index_n_cm):
    """Ten steps of 1 cm forward, in each of which the force changes by 2 N."""
    time_s, motion = np.arange(101) / 100, np.zeros((101, len(COLUMNS)), np.float32)
    motion[:, COLUMNS.index("x_m")], motion[:, COLUMNS.index(axis)] = 0.1 * time_s, rate_n_s * time_s
    trace = Trace(np.array([(1, 0, 101, True, 1, 0, 0)], CYCLE), np.empty((0, 1)), motion, ())
    outcomes = PROTOCOLS["rowing"].outcomes([Event(number=0, t=1, kind="ended")], trace)
    assert outcomes["force_change_index_n_cm"] == pytest.approx(index_n_cm, abs=1e-3)
