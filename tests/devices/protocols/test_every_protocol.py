"""What holds for each of the five scripted protocols."""

import json
from dataclasses import replace

import numpy as np
import pytest

from analytics.errors import InputError
from devices.drivers.network_robot import NetworkRobot
from devices.effects import HALT, Effects
from devices.engine.rerun import rerun
from devices.limits import PersonalLimits
from devices.messages.records import Record
from devices.protocols import PROTOCOLS
from devices.simulator.headless import run_session, simulate, simulated_plan, simulated_rig
from devices.trace import Trace
from tests.devices.bench import Visit, recording_of
from tests.protocols import QUICK

SCRIPTED = [name for name in PROTOCOLS if name != "rowing"]
WITH_ROBOT = [name for name in SCRIPTED if PROTOCOLS[name].needs]
LOADED = {"reaching": "move", "wrist-test": "move", "elbow": "beat", "cocontraction": "track"}


def quick_plan(name, **changes):
    return simulated_plan(name, PROTOCOLS[name].choose_arm(None), 0, QUICK[name]).model_copy(update=changes)


def under_load(name):
    visit = Visit(name).doing(LOADED[name])
    visit.run(1.2)
    assert replace(visit.effects, stops=None, damping_ns_m=0) != Effects()
    return visit


@pytest.mark.parametrize("name", SCRIPTED)
def test_a_stored_visit_replays_to_the_same_decisions_and_its_forms_are_asked(name):
    records = [Record.unpack(record.pack()) for record in run_session(simulated_rig(), quick_plan(name))]
    events, opening = [event for record in records for event in record.events], records[0].opening
    assert records[-1].status.ended in ("completed", "time_limit")
    assert [event.data["form"] for event in events if event.kind == "form_done"] == ["before", "after"]
    assert [event for event in events if event.data.get("outcome") == "refused"] == []
    assert rerun(opening, Trace.of(records, len(opening.signal.muscles))).first_difference(events) is None
    panel = PROTOCOLS[name].panel
    assert {gauge.key for gauge in panel.gauges} == records[-1].status.gauges.keys()
    assert all(any(e.kind == trend.kind and trend.key in e.data for e in events) for trend in panel.trends)
    assert sum(event.kind == panel.repetition_kind for event in events) == records[-1].status.repetitions > 0


@pytest.mark.parametrize("name", SCRIPTED)
def test_a_simulation_gives_the_outcomes_that_the_protocol_names(name):
    run = simulate(quick_plan(name))
    given = json.loads(json.dumps(run.as_json(), allow_nan=False))
    assert given["outcomes"].keys() == PROTOCOLS[name].outcome_titles.keys()
    assert next((e["t"], e["percent"]) for e in given["events"] if e["kind"] == "level") == (0, 100)
    assert {*PROTOCOLS[name].headline, *PROTOCOLS[name].diagnostics} <= given["outcomes"].keys()
    assert run.results.exhibits
    assert run.capture.duration_s == pytest.approx(given["active_s"], abs=0.01)
    assert np.isfinite(run.capture.emg).all()


@pytest.mark.parametrize("name", WITH_ROBOT)
@pytest.mark.parametrize("cause", ["pause", "lost EMG"])
def test_a_pause_or_lost_emg_leaves_only_the_resting_damping(name, cause):
    visit = under_load(name)
    visit.rig.actors[0].confirms = False
    visit.command("pause") if cause == "pause" else visit.lose_emg()
    visit.run(2)
    assert visit.session.phase == "paused"
    assert replace(visit.effects, stops=None) == Effects(5)


@pytest.mark.parametrize("name", WITH_ROBOT)
def test_pain_halts_the_robot_for_good(name):
    visit = under_load(name)
    visit.command("pain", "patient")
    before = len(visit.orders)
    assert set(visit.to_the_end().orders[before - 1 :]) == {HALT}


@pytest.mark.parametrize(
    ("name", "strength"),
    [
        ("reaching", lambda effects: effects.spring.stiffness_n_m),
        ("wrist-test", lambda effects: effects.spring.most_n),
        ("elbow", lambda effects: effects.load.rising_n),
        ("cocontraction", lambda effects: effects.oscillation.most_n),
    ],
)
def test_a_therapist_can_halve_the_load_and_cannot_raise_it_past_the_protocols(name, strength):
    visit = under_load(name)
    whole = strength(visit.effects)
    assert visit.command("set_level", percent=120) == [("refused", "The level must be between 10% and 100%.")]
    assert visit.command("set_level", percent=50) == [("done", "")]
    visit.run(0.3)
    assert strength(visit.effects) == pytest.approx(whole / 2)
    assert visit.of("deviation")


@pytest.mark.parametrize("name", SCRIPTED)
def test_the_patients_screen_does_not_give_the_arm_away(name):
    visit = Visit(name, list(PROTOCOLS[name].arms)[-1]).doing(LOADED.get(name, "curl"))
    assert not {"arm", "limb", "level_percent", "gauges", "cocontraction", "fsi"} & {*visit.view, *visit.view["scene"]}


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("reaching", {"stiffness_n_m": 100}, "stiffness of 200 N/m, .* is 100 N/m"),
        ("reaching", {"force_n": 20}, "force of 25 N, .* is 20 N"),
        ("reaching", {"workspace_max_m": (0.3, 0, 0.2)}, "rectangle of 0.3 × 0.2 m does not fit"),
        ("wrist-test", {"force_n": 40}, "torque of 1.5 N·m, .* is 1.2 N·m"),
        ("elbow", {"force_n": 100}, "torque of 50 N·m, .* is 20.8 N·m"),
        ("elbow", {"workspace_max_m": (0.3, 0.01, 0.01)}, "room from -5° to 95°"),
        ("cocontraction", {"speed_m_s": 0.1}, "speed of 0.64 m/s"),
    ],
)
def test_a_ceiling_that_is_too_low_is_named_before_the_start(name, changes, cause):
    rig = simulated_rig(limits=PROTOCOLS[name].model.limits.model_copy(update=changes))
    with pytest.raises(InputError, match=cause):
        rig.open_session(quick_plan(name))
    assert not rig.busy


def test_so_is_a_participants_own_limit():
    with pytest.raises(InputError, match="this rig and participant is 10 N"):
        simulated_rig().open_session(quick_plan("reaching", limits=PersonalLimits(force_n=10)))


def test_a_robot_without_the_effect_or_of_the_wrong_build_is_refused():
    rig = simulated_rig()
    rig.robot.effects = NetworkRobot.effects
    with pytest.raises(InputError, match="cannot render the end stops or oscillation that cocontraction needs"):
        rig.open_session(quick_plan("cocontraction"))
    opening = Visit("elbow").session.opening
    with pytest.raises(InputError, match="reaching needs a robot that moves the hand freely"):
        PROTOCOLS["reaching"].admit(opening, NetworkRobot.effects)


def test_an_amplifier_without_the_muscles_is_refused():
    with pytest.raises(InputError, match="no channel is named for the wrist flexor"):
        simulated_rig(recording_of([80], [80])).open_session(quick_plan("wrist-test"))


def played(name, frequencies_hz):
    recording, names = recording_of(frequencies_hz, frequencies_hz), PROTOCOLS[name].model.muscles
    channels = tuple(replace(channel, name=name) for channel, name in zip(recording.channels, names, strict=False))
    return simulated_rig(replace(recording, channels=channels))


@pytest.mark.parametrize("name", [name for name in SCRIPTED if not PROTOCOLS[name].closed_loop])
def test_a_recording_plays_once_the_calibration_is_over_and_the_analysis_says_what_it_is(name):
    run = simulate(quick_plan(name), played(name, [80, 80]))
    assert (run.status.ended, run.status.active_s) == ("recording_ended", pytest.approx(12))
    assert "played from a recording" in run.results.cautions[0]


def test_a_recording_never_drives_a_closed_loop():
    with pytest.raises(InputError, match="a recording cannot stand in"):
        played("cocontraction", [80]).open_session(quick_plan("cocontraction"))


def test_a_calibration_that_cannot_succeed_is_given_up_with_its_cause():
    rig = simulated_rig()
    read = rig.amplifier.read
    rig.amplifier.read = lambda now_s: 0 * read(now_s)
    run = simulate(quick_plan("cocontraction"), rig)
    assert (run.status.ended, run.status.active_s) == ("stopped", 0)
    assert "signal is flat" in run.status.notice


def test_an_outcome_is_worded_with_the_digits_that_its_kind_needs():
    assert ("Load in flexion", "3.41 N·m") in PROTOCOLS["elbow"].describe({"load_nm": 3.407})
    assert ("p of the median frequency's slope", "< 0.001") in PROTOCOLS["curls"].describe({"mdf_slope_p": 4e-8})
    described = dict(PROTOCOLS["cocontraction"].describe({"tracking_error_deg": 4.32}))
    assert (described["Tracking error"], described["Change in maximal flexion torque"]) == ("4.3°", "not measured")
