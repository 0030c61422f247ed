"""The analysis of one day of co-contraction recovers what was planted in it."""

from dataclasses import replace

import numpy as np
import pytest

from devices.messages.records import Event
from devices.protocols.cocontraction.analysis import analyse
from devices.protocols.cocontraction.outcomes import TITLES
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.simulator.headless import simulate, simulated_plan
from tests.devices.protocols.wrist_signals import assert_presentable, cocontraction_day, stopped
from tests.protocols import QUICK

PARAMETERS = CocontractionParameters(blocks=3, tracking_s=8, tracking_cycles=2, mvt_s=4)
TRUTH = {
    "tracking_blocks": 3,
    "tracking_error_deg": pytest.approx(2.5, rel=0.01),
    "effort_ratio": pytest.approx((4 + 9) / 2 + 0.25, rel=0.05),
    "flexor_slope_hz_block": pytest.approx(4, abs=0.4),
    "extensor_slope_hz_block": pytest.approx(-3, abs=0.4),
    "flexion_mvt_nm": pytest.approx(10),
    "extension_mvt_nm": pytest.approx(6),
    "flexion_mvt_change_percent": pytest.approx(-10),
    "extension_mvt_change_percent": pytest.approx(-25),
}


@pytest.fixture
def day():
    return cocontraction_day()


def imported(capture, *signals):
    return replace(capture, events=(), signals={name: capture.signals[name] for name in signals})


def spoiled(capture, span, value):
    emg = capture.emg.copy()
    emg[span.rows(capture.rate_hz), 0] = value
    return replace(capture, emg=emg)


def test_a_known_error_effort_and_slope_are_recovered_without_the_first_block(day):
    results = analyse(PARAMETERS, day)
    assert results.outcomes == TRUTH
    assert results.data["error_deg"] == pytest.approx([1, 2, 3])
    assert results.data["effort_ratio"] == pytest.approx([1.25, 4.25, 9.25], rel=0.05)
    assert results.data["flexor_mdf_hz"] == pytest.approx([124, 128, 132, 136], abs=2)
    assert results.cautions == []
    assert_presentable(results.findings, results.exhibits)


def test_a_slope_is_told_with_its_sign_and_with_how_the_study_reads_it(day):
    findings = " ".join(analyse(PARAMETERS, day).findings)
    assert "flexor's median frequency rose over 4 holds (+" in findings
    assert "extensor's median frequency fell over 4 holds (−" in findings
    assert "reads a rising median frequency" in findings


def test_effort_does_not_depend_on_the_gain_of_either_electrode(day):
    louder = analyse(PARAMETERS, replace(day, emg=day.emg * np.float32([1000, 7])))
    assert louder.outcomes == pytest.approx(analyse(PARAMETERS, day).outcomes, rel=1e-4)


def test_a_recording_without_events_gives_the_same_from_its_target(day):
    results = analyse(PARAMETERS, imported(day, "angle_rad", "torque_nm", "target_rad"))
    assert results.outcomes == TRUTH
    assert "fitted" not in " ".join(results.cautions)


def test_a_recorded_target_shows_a_lag_that_a_fitted_one_hides_and_says_so(day):
    late = replace(day, signals=day.signals | {"target_rad": np.roll(day.signals["target_rad"], -20)})
    assert analyse(PARAMETERS, imported(late, *late.signals)).outcomes["tracking_error_deg"] > 8
    fitted = analyse(PARAMETERS, imported(late, "angle_rad", "torque_nm"))
    assert fitted.outcomes == TRUTH
    assert "were fitted to the wrist's path" in fitted.cautions[0]


def test_an_offset_in_the_torque_is_not_taken_for_a_hold(day):
    shifted = replace(day, signals=day.signals | {"torque_nm": day.signals["torque_nm"] + 0.8})
    assert analyse(PARAMETERS, imported(shifted, *day.signals)).outcomes == TRUTH


def test_without_a_torque_there_is_still_a_tracking_error(day):
    results = analyse(PARAMETERS, imported(day, "angle_rad"))
    measured = {name: value for name, value in results.outcomes.items() if value is not None}
    assert measured == {name: TRUTH[name] for name in ("tracking_blocks", "tracking_error_deg")}
    assert "There is no torque, so no hold can be found." in results.cautions


@pytest.mark.parametrize(
    ("value", "fault"), [(np.nan, "has gaps"), (0, "is flat"), ([-1, 1, 1, 0.5, 0] * 1600, "is heavily clipped")]
)
def test_a_block_with_unusable_emg_has_an_error_but_no_effort(day, value, fault):
    results = analyse(PARAMETERS, spoiled(day, day.spans("tracking")[2], value))
    assert results.data["effort_ratio"] == [pytest.approx(1.25, rel=0.05), pytest.approx(4.25, rel=0.05), None]
    assert results.outcomes["tracking_error_deg"] == TRUTH["tracking_error_deg"]
    assert f"wrist flexor {fault} in 1 of 3 tracking blocks" in results.cautions[0]
    assert_presentable(results.findings, results.exhibits)


def test_an_unusable_first_hold_has_no_frequency_and_the_next_one_scales_the_effort(day):
    results = analyse(PARAMETERS, spoiled(day, day.spans("hold")[0], 0))
    assert results.data["flexor_mdf_hz"][0] is None
    assert results.outcomes["effort_ratio"] == TRUTH["effort_ratio"]
    assert "scaled by its hold in block 2" in results.cautions[1]


def test_a_missed_hold_is_named_and_the_others_keep_their_blocks(day):
    missed = Event(number=0, t=30, kind="hold_missed", data={"block": 2, "direction": 1})
    events = [
        missed if event.kind == "hold" and missed.data.items() <= event.data.items() else event for event in day.events
    ]
    results = analyse(PARAMETERS, replace(day, events=events))
    assert results.outcomes == TRUTH
    assert results.cautions == ["Holds that were not made in time: flexion in block 2."]


def test_a_disturbance_that_was_turned_down_by_hand_draws_a_caution(day):
    eased = Event(number=0, t=30, kind="level", data={"percent": 60})
    assert "turned down by hand" in analyse(PARAMETERS, replace(day, events=[*day.events, eased])).cautions[0]


@pytest.mark.parametrize(
    ("change", "caution"),
    [
        ({"muscles": ("ECR", "FCR")}, "Check the electrodes"),
        ({"muscles": ("FCR", "Biceps")}, "No channel is named for the wrist extensor"),
        ({"signals": {}}, "too much of its angle"),
        ({"signals": {}, "events": ()}, "no wrist angle"),
        ({"signals": {"angle_rad": np.zeros(7000)}, "events": ()}, "2 cycles of a sine in 8 s"),
    ],
)
def test_what_is_wrong_with_a_recording_is_said(day, change, caution):
    results = analyse(PARAMETERS, replace(day, **change))
    assert caution in " ".join(results.cautions)
    assert_presentable(results.findings, results.exhibits)


@pytest.mark.parametrize(("at_s", "blocks"), [(0, 0), (0.01, 0), (9.6, 0), (14, 0), (22, 0), (26, 1), (44, 2)])
def test_a_day_that_was_stopped_early_gives_what_it_has_with_or_without_events(day, at_s, blocks):
    logged = analyse(PARAMETERS, stopped(day, at_s))
    found = analyse(PARAMETERS, imported(stopped(day, at_s), *day.signals))
    assert found.outcomes == pytest.approx(logged.outcomes, abs=0.05)
    assert logged.outcomes.keys() == TITLES.keys()
    assert logged.outcomes["tracking_blocks"] == blocks
    assert (logged.outcomes["tracking_error_deg"] is None) == (blocks < 2)
    for results in (logged, found):
        assert results.cautions
        assert_presentable(results.findings + results.cautions, results.exhibits)


def test_a_simulated_day_agrees_with_its_live_error_and_with_its_signals_alone():
    run = simulate(simulated_plan("cocontraction", "baseline", 2, QUICK["cocontraction"]))
    live = [block["error_deg"] for block in run.capture.found("tracking")]
    assert run.results.data["error_deg"] == pytest.approx(live, rel=0.05)
    alone = analyse(CocontractionParameters(**QUICK["cocontraction"]), replace(run.capture, events=(), arm=None))
    for name, values in run.results.data.items():
        assert alone.data[name] == pytest.approx(values, rel=0.1)
