"""The forces that reach the robot, against the studies' formulas."""

import math

import numpy as np
import pytest

from analytics.assessments.activation import RecentMean, cocontraction, disturbance_share
from devices.drivers.rosbridge.contract import JointEffects
from devices.engine.log import EventLog
from devices.protocols.cocontraction.disturbance import Disturbance
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.elbow.load import flexion_nm
from devices.protocols.elbow.parameters import ElbowParameters
from tests.devices.bench import Visit


def commanded(visit):
    return JointEffects.from_hand(visit.effects, visit.lever_m)


def test_twelve_percent_of_136_newtons_at_the_studys_lever_is_3_41_newton_metres():
    assert flexion_nm(ElbowParameters(), 136.5, 0.208) == pytest.approx(3.41, abs=0.005)


def test_the_elbows_load_is_that_share_of_the_highest_pull_and_always_opposes_the_movement():
    visit = Visit("elbow", pulls=3).doing("beat")
    visit.run(1.2)
    highest_n, joint = max(pull["force_n"] for pull in visit.of("pull")), commanded(visit)
    assert (joint.rising_nm, joint.falling_nm) == pytest.approx((0.12 * highest_n * 0.208, 2 * 0.208))
    assert math.degrees(10 * joint.blend_rad_s) == pytest.approx(visit.of("warmed_up")[0]["peak_deg_s"])
    assert (joint.coulomb_share, joint.viscous_share, joint.inertia_share) == (1, 0.5, 0.5)
    resistances = [visit.effects.load.resistance_n(speed) for speed in (-0.4, 0, 0.4)]
    assert resistances == pytest.approx([-2, 0, 0.12 * highest_n], abs=1e-3)


@pytest.mark.parametrize(("arm", "anchor_deg"), [("flexion", -48), ("extension", 48)])
@pytest.mark.parametrize(("sex", "stiffness_n_rad"), [("female", 22.2), ("male", 27.7), ("", 22.2)])
def test_the_wrists_field_restores_in_both_arms(arm, anchor_deg, sex, stiffness_n_rad):
    visit = Visit("wrist-test", arm, plan={"sex": sex}).doing("move")
    started = len(visit.orders)
    visit.run(1.2)
    joint, lever_m = commanded(visit), 0.03
    assert (joint.stiffness_nm_rad, joint.damping_nms_rad) == pytest.approx((stiffness_n_rad * lever_m, 1.77 * lever_m))
    assert math.degrees(joint.anchor_rad) == pytest.approx(anchor_deg)
    assert joint.most_spring_nm == pytest.approx(stiffness_n_rad * math.radians(96) * lever_m)
    assert joint.axis_lock
    assert visit.orders[started].effects.spring.most_n < 0.2 * visit.effects.spring.most_n
    assert bool(visit.of("load_chosen")) == (sex == "")
    far = visit.until(lambda: abs(math.degrees(visit.rig.hand_m[0] / lever_m) + anchor_deg) < 6, 0.02)
    pushing_n = far.session._machine.routine.hand[7]
    assert pushing_n == pytest.approx(-np.sign(anchor_deg) * stiffness_n_rad * math.radians(90), rel=0.15)


def test_cocontraction_is_the_lesser_activation_and_never_negative():
    envelopes = np.array([[110, 45], [10, 205], [4, 100], [210, 405]])
    assert cocontraction(envelopes, np.array([10, 5]), np.array([210, 405])).tolist() == [0.1, 0, 0, 1]


@pytest.mark.parametrize(("level", "share"), [(0, 1), (0.1, 0.6), (0.25, 0), (0.6, 0)])
def test_the_disturbance_is_zero_at_a_cocontraction_of_a_quarter(level, share):
    assert disturbance_share(level, 0.25) == pytest.approx(share)


def test_the_recent_mean_forgets():
    mean = RecentMean(4)
    assert [mean.push(np.array(values)) for values in ([], [2], [4, 4, 2], [0, 0])] == [0, 2, 3, 1.5]


@pytest.mark.parametrize(
    ("arm", "shares"),
    [
        ("baseline", [1, 1, 1]),
        ("proportional", [0, 0, 0]),
        ("integral-1s", [0.55, 0, 0]),
        ("integral-2s", [0.78, 0.4, 0]),
        ("control", [0, 0, 0]),
    ],
)
def test_each_arm_answers_a_step_of_cocontraction_with_its_own_delay(arm, shares):
    """From rest to 0.3, seen 0.45, 1.1 and 2.2 s later."""
    opening = Visit("cocontraction", arm).session.opening
    levels = {"resting": 0, "maximal": 100 * 2 / np.pi}
    findings = {f"{what}_{muscle}": level for what, level in levels.items() for muscle in ("flexor", "extensor")}
    disturbance = Disturbance(
        CocontractionParameters(), opening, EventLog(), findings | {"flexion_nm": 8, "extension_nm": 4}
    )
    t_s = np.arange(5200) / 1000
    emg = np.tile(np.where(t_s < 3, 0.01, 30) * np.sin(2 * np.pi * 123.4 * t_s), (2, 1)).T
    seen = []
    for piece in np.split(emg, [3450, 4100]):
        disturbance.push(piece, len(piece) / 1000)
        seen.append(disturbance.share)
    assert seen == pytest.approx(shares, abs=0.04)
    assert disturbance.most_nm == pytest.approx(0 if arm == "control" else 0.6)


def test_the_baseline_disturbance_is_a_tenth_of_the_mean_maximal_torque_at_3_hz():
    visit = Visit("cocontraction").doing("track")
    visit.run(1.2)
    mvt, joint = visit.of("mvt")[0], commanded(visit)
    assert (joint.oscillation_nm, joint.oscillation_hz) == pytest.approx(
        ((mvt["flexion_nm"] + mvt["extension_nm"]) / 20, 3)
    )


@pytest.mark.parametrize("spoil", [lambda emg: emg * [1, 0], lambda emg: emg * [np.nan, 1], lambda emg: emg[:0]])
def test_a_bad_signal_stops_the_disturbance_within_a_fifth_of_a_second_and_it_returns_by_a_ramp(spoil):
    visit = Visit("cocontraction").doing("track")
    visit.run(1.2)
    whole_nm, read = commanded(visit).oscillation_nm, visit.rig.amplifier.read
    visit.rig.amplifier.read = lambda now_s: spoil(read(now_s))
    visit.run(0.2, 0.01)
    assert commanded(visit).oscillation_nm == 0
    visit.run(0.2, 0.01)
    visit.rig.amplifier.read = read
    visit.until(lambda: commanded(visit).oscillation_nm, 0.01)
    assert commanded(visit).oscillation_nm < 0.05 * whole_nm
    assert [event["allowed"] for event in visit.of("disturbance")] == [False, True]


def test_the_reaching_spring_follows_a_minimum_jerk_path_once_the_patient_sets_off():
    visit = Visit("reaching", side_s=4).doing("wait")
    assert visit.effects.spring.anchor_m == pytest.approx((-0.1, 0.15, 0), abs=0.002)
    visit.doing("move")
    travelled = []
    for _ in range(3):
        visit.run(1)
        travelled.append((visit.effects.spring.anchor_m[0] + 0.1) / 0.2)
    assert travelled == pytest.approx([0.1035, 0.5, 0.8965], abs=0.001)
