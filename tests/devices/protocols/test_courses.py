"""The order of things in each scripted protocol, and how it ends."""

import math

import pytest

from devices.effects import HALT
from devices.limits import PersonalLimits
from devices.protocols import PROTOCOLS
from tests.devices.bench import Visit


def fields(events, *keys):
    return [tuple(event[key] for key in keys) for event in events]


def freeze(visit):
    """The person stops following the screen."""
    limb = visit.rig.actors[0].body._limb
    move = limb.move
    limb.move = lambda first_s, steps, order, cue, tired: move(first_s, steps, order, None, tired)


def test_reaching_goes_round_its_sides_laps_and_trials_with_a_break_between():
    visit = Visit("reaching").to_the_end()
    order = [(trial, lap, side) for trial in (1, 2) for lap in (1, 2) for side in (1, 2, 3, 4)]
    assert fields(visit.of("side"), "trial", "lap", "side") == order
    assert [side["t"] - side["start_s"] for side in visit.of("side")] == pytest.approx([2] * 16)
    assert fields(visit.of("break"), "duration_s") == [(2,)]


def test_the_rectangle_is_mirrored_for_the_left_arm():
    right, left = (Visit("reaching", plan={"side": side}).session.scene["corners"] for side in ("right", "left"))
    assert left == [[x, -y] for x, y in right] != right


def test_reaching_ends_at_a_fatigue_report_or_when_nobody_sets_off():
    assert Visit("reaching", reports=[9]).to_the_end().session.ended == "fatigue_reports"
    idle = Visit("reaching").doing("home")
    freeze(idle)
    assert "did not set off within 60 s" in idle.to_the_end().session.notice


@pytest.mark.parametrize(("sex", "heavy_kg"), [("male", 10), ("female", 7.5), ("other", 7.5)])
def test_curls_go_from_no_weight_to_the_heavy_one_and_any_trial_can_end_early(sex, heavy_kg):
    visit = Visit("curls", plan={"sex": sex}, reports=[5, 26]).to_the_end()
    assert fields(visit.of("trial"), "load_kg", "curls") == [(0, 1), (0.5, 2), (heavy_kg, 3)]
    assert visit.session.ended == "fatigue_reports"
    assert set(visit.orders) == {HALT}


def test_a_curls_break_names_the_next_weight_and_there_is_no_level_to_set():
    visit = Visit("curls")
    assert visit.until(lambda: visit.session.phase == "break").session.scene["load_kg"] == 0.5
    assert visit.command("set_level", percent=50)[0][0] == "refused"


def test_wrist_targets_shrink_to_a_smaller_range():
    visit = Visit("wrist-test", plan={"limits": PersonalLimits(range_m=0.03 * math.radians(40))}, time_limit_s=8)
    visit.to_the_end()
    assert fields(visit.of("range"), "low_deg", "high_deg") == [(-38, 38)]
    assert visit.of("field")[0]["target_deg"] == 34.2
    assert (visit.session.ended, visit.session.log.now_s) == ("time_limit", 8)


def test_a_wrist_target_turns_late_with_a_sound_and_one_out_of_reach_ends_the_test():
    visit = Visit("wrist-test")
    visit.until(lambda: visit.of("repetition"))
    freeze(visit)
    scene = visit.until(lambda: visit.session.scene["late"]).session.scene
    assert scene["cue"]["sound"] == "late"
    assert visit.session.log.now_s - visit.of("movement")[-1]["t"] == pytest.approx(1.6, abs=0.11)
    assert "could not reach the target within 8 s" in visit.to_the_end().session.notice


def test_a_calibration_that_fails_takes_the_load_off_and_can_be_tried_again():
    visit = Visit("wrist-test")
    visit.until(lambda: visit.session.wanted)
    limb = visit.rig.actors[0].body._limb
    freeze(visit)
    visit.until(lambda: visit.of("interrupted"))
    assert "did not move 5° each way" in visit.of("interrupted")[0]["text"]
    del limb.move
    assert visit.doing("move").of("range")


def test_elbow_cycles_keep_the_beat_and_fsi_follows_each_once_the_model_is_fitted():
    visit = Visit("elbow").to_the_end()
    assert [cycle["t"] for cycle in visit.of("cycle")] == pytest.approx([2.4 * n for n in range(1, 21)])
    assert all(cycle["full"] for cycle in visit.of("cycle"))
    assert len(visit.of("fsi")) >= 12
    assert all(0.8 < each["fsi"] <= 1 for each in visit.of("fsi"))


def test_a_fatigue_report_ends_an_elbow_set_and_not_the_session():
    visit = Visit("elbow", reports=[5], work_s=7.2).to_the_end()
    assert fields(visit.of("set"), "start_s", "t") == [(0, 5), (5, 12.2)]
    assert visit.session.ended == "completed"


def test_a_pull_ends_at_the_ceiling_and_says_so():
    limits = PROTOCOLS["elbow"].model.limits.model_copy(update={"force_n": 50})
    visit = Visit("elbow", limits=limits, strongest_nm=10)
    pull = visit.until(lambda: visit.of("pull")).of("pull")[0]
    assert pull["force_n"] == pytest.approx(50)
    assert "the patient may be stronger" in pull["text"]


def test_cocontraction_alternates_holds_and_tracking_between_two_maximal_torques_and_two_ratings():
    visit = Visit("cocontraction").to_the_end()
    kinds = [
        event.kind for event in visit.events if event.kind in ("zero", "range", "mvt", "answered", "hold", "tracking")
    ]
    blocks = ["hold", "hold", "tracking"] * 2 + ["hold", "hold"]
    assert kinds == ["zero", "range", "mvt", "answered", *blocks, "mvt", "answered"]
    smaller_deg = min(-visit.of("range")[0]["low_deg"], visit.of("range")[0]["high_deg"])
    assert visit.of("tracking")[0]["amplitude_deg"] == pytest.approx(0.8 * smaller_deg)


def test_a_hold_that_is_not_made_is_left_out():
    visit = Visit("cocontraction", hold_patience_s=12).doing("hold")
    freeze(visit)
    assert fields(visit.doing("track").of("hold_missed"), "direction") == [(1,), (-1,)]
