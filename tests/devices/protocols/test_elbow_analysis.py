import json
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from devices.protocols.elbow.analysis import analyse
from devices.protocols.elbow.outcomes import TITLES
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.elbow.summary import Summary
from tests.devices.protocols.elbow_signals import MUSCLES, elbow_capture, elbow_set

PAIR = ("Biceps", "Triceps")


def analysed(capture, **parameters):
    results = analyse(ElbowParameters(**parameters), capture)
    assert set(results.outcomes) == set(TITLES)
    return results, Summary.model_validate(json.loads(json.dumps(results.data, allow_nan=False)))


def short(cycles=8, muscles=PAIR, rate_hz=1000):
    return elbow_capture([elbow_set(cycles, muscles=muscles, rate_hz=rate_hz)], muscles, rate_hz)


def unscored(summary):
    """The numbers of the cycles that have no FSI."""
    return [number for number, fsi in enumerate((fsi for work in summary.sets for fsi in work.fsi), 1) if fsi is None]


@cache
def tiring():
    return analysed(elbow_capture([elbow_set(25, tiring=0.2, seed=seed) for seed in (0, 1)]))


def test_a_tiring_arm_s_fsi_falls_in_each_set_and_recovers_between_them():
    results, summary = tiring()
    assert [(work.number, len(work.fsi)) for work in summary.sets] == [(1, 25), (2, 25)]
    assert unscored(summary) == [1, 2, 3, 4]
    assert [trend.fell for trend in summary.trends("fsi")] == [True, True]
    assert summary.recovery > 0.04
    assert results.outcomes["final_fsi"] < 0.92
    assert results.findings[2].startswith("FSI fell significantly in 2 of 2 sets")
    assert (results.exhibits[0].title, results.cautions) == ("Freshness Similarity Index", [])


def test_a_planted_fall_in_the_flexors_frequency_is_recovered():
    results, summary = tiring()
    assert results.outcomes["flexor_imnf_slope_percent_per_min"] == pytest.approx(-20, abs=3)
    assert results.outcomes["extensor_imnf_slope_percent_per_min"] == pytest.approx(0, abs=2.5)
    assert [trend.index for trend in summary.sets[0].trends] == ["FSI", *MUSCLES]
    assert "for Biceps in 2 of 2 sets; Brachioradialis in 2 of 2 sets" in results.findings[4]


def test_the_strength_the_range_and_the_pace_are_given():
    results, summary = tiring()
    assert (summary.strength_n, results.outcomes["strength_nm"], results.outcomes["load_nm"]) == (136.5, 28.4, 3.41)
    assert (summary.sets[0].range_deg, summary.sets[0].cycle_s) == pytest.approx((90, 2.4), rel=0.01)


def test_a_muscle_s_imnf_comes_from_its_working_half_alone():
    steady, slowing = short(12), elbow_capture([elbow_set(12, tiring=0.4, muscles=("Biceps", "Biceps"))], PAIR)
    flexing = np.arange(len(steady.emg)) % 2400 < 1200
    results, _ = analysed(replace(steady, emg=np.where(flexing[:, None], slowing.emg, steady.emg)))
    assert results.outcomes["flexor_imnf_slope_percent_per_min"] < -60
    assert abs(results.outcomes["extensor_imnf_slope_percent_per_min"]) < 15


def test_an_unchanging_arm_stays_fresh_even_when_its_clock_grows_coarse():
    capture = short(24)
    t_s = np.arange(len(capture.signals["angle_rad"])) / 100
    stamped_s = np.where(t_s < 24, t_s, (t_s + 2048).astype(np.float32) - 2048.0)
    angle_rad = np.interp(t_s, stamped_s, capture.signals["angle_rad"])
    results, summary = analysed(replace(capture, signals=capture.signals | {"angle_rad": angle_rad}))
    assert min(summary.sets[0].scores) > 0.96
    assert results.findings[2].startswith("FSI did not fall significantly in any set")


def test_an_imported_recording_s_sets_are_found_from_its_cuts_and_its_stillness():
    work = elbow_set(5, muscles=PAIR)
    rest = (np.random.default_rng(0).normal(0, 0.01, (15_000, 2)), np.zeros(1500), np.zeros(1500))
    capture = replace(elbow_capture([work, rest, work, work], PAIR, imported=True), cuts_s=(39,))
    results, summary = analysed(capture)
    assert [(work.number, len(work.fsi)) for work in summary.sets] == [(1, 5), (2, 5), (3, 5)]
    assert results.outcomes["strength_nm"] is None


def test_a_pause_loses_the_cycle_that_it_cuts_but_begins_no_set():
    _, summary = analysed(replace(short(), cuts_s=(13.2,)))
    assert [len(work.fsi) for work in summary.sets] == [7]


@pytest.mark.parametrize(
    ("spoil", "phrase"),
    [
        (lambda emg: np.where(np.arange(len(emg)) == 700, np.nan, emg), "has gaps"),
        (np.zeros_like, "is flat"),
        (lambda emg: emg.clip(-0.1, 0.1), "is heavily clipped"),
    ],
)
def test_unusable_emg_costs_a_later_cycle_its_fsi_and_a_fresh_cycle_its_muscle(spoil, phrase):
    capture = short()
    capture.emg[12_000:14_400, 0] = spoil(capture.emg[12_000:14_400, 0])
    capture.emg[2400:4800, 1] = spoil(capture.emg[2400:4800, 1])
    results, summary = analysed(capture)
    assert unscored(summary) == [1, 2, 3, 4, 6]
    assert [trend.index for trend in summary.sets[0].trends] == ["FSI", "Biceps"]
    assert results.cautions == [
        f"Triceps is left out, because in the fresh cycles its signal {phrase}.",
        f"The signal of Biceps {phrase} in 1 of 8 cycles, which gave no FSI.",
    ]


def test_a_cycle_that_lacks_every_muscle_or_the_torque_is_not_taken_as_fresh():
    capture = short(10)
    capture.emg[1000:1100] = np.nan
    capture.signals["torque_nm"][600] = np.inf
    results, summary = analysed(capture)
    assert unscored(summary) == [1, 2, 3, 4, 5, 6]
    assert "put off the fresh cycles by 2 cycles" in results.cautions[0]
    assert results.cautions[-1] == "The angle or the torque has gaps in 1 of 10 cycles, which gave no FSI."


def test_any_number_of_elbow_muscles_is_used_at_any_rate_and_other_channels_are_not():
    _, summary = analysed(short(muscles=("Tri", "Deltoid", "BB", "BB"), rate_hz=1925.926))
    kinds = [(trend.index, trend.kind) for trend in summary.sets[0].trends]
    assert kinds == [("FSI", "fsi"), ("BB (3)", "flexor"), ("BB (4)", "flexor"), ("Tri", "extensor")]
    assert unscored(summary) == [1, 2, 3, 4]


def test_fresh_cycles_too_short_for_their_muscles_give_imnf_but_no_fsi():
    emg, angle_rad, torque_nm = elbow_set(3, muscles=("Biceps",))
    quick = np.tile(emg[:1500], 10), angle_rad[::5], torque_nm[::5]
    results, summary = analysed(elbow_capture([quick], ("Biceps",) * 10), fresh_cycles=2)
    assert results.cautions[0] == "There is no FSI: the fresh cycles are too short to model 10 muscles."
    assert (summary.final_fsi, len(summary.trends("flexor"))) == (None, 10)


def test_a_set_that_was_cut_short_is_left_out_of_the_means():
    results, summary = analysed(elbow_capture([elbow_set(9, muscles=PAIR), elbow_set(4, 0.5, PAIR)], PAIR))
    assert results.outcomes["fsi_slope_per_min"] == summary.sets[0].trends[0].line.slope
    assert results.cautions == ["Set 2 had only 4 cycles, so it is left out of the means."]


def test_a_pace_off_the_beat_is_pointed_out():
    results, _ = analysed(short(), beats_per_min=30)
    assert "a cycle took 2.40 s rather than 4 s" in results.cautions[0]


@pytest.mark.parametrize(
    ("seconds", "caution"),
    [
        (0, "ended before the work began"),
        (0.01, "no whole cycle of 22.5° or more"),
        (1.7, "no whole cycle"),
        (5, "they need 4 fresh cycles"),
        (10, "no usable cycle came after the fresh ones"),
        (13, "too few cycles with an FSI for a slope"),
    ],
)
def test_a_session_stopped_early_says_what_it_lacks(seconds, caution):
    capture = short()
    signals = {name: values[: round(100 * seconds)] for name, values in capture.signals.items()}
    results, _ = analysed(replace(capture, emg=capture.emg[: round(1000 * seconds)], signals=signals))
    assert caution in results.cautions[0]
    assert (results.outcomes["fsi_slope_per_min"], results.outcomes["load_nm"]) == (None, 3.41)


@pytest.mark.parametrize(
    ("change", "caution"),
    [
        ({"signals": {}}, "angle and torque were not both recorded"),
        ({"muscles": ("Deltoid", "Trapezius")}, "No channel is named for an elbow flexor or extensor"),
        ({"rate_hz": 200}, "The EMG was sampled at 200 Hz"),
        ({"emg": np.full((19_200, 2), math.inf, np.float32)}, "4 fresh cycles with usable signals"),
        ({"emg": np.ones((10, 2), np.float32)}, "4 fresh cycles with usable signals"),
    ],
)
def test_a_recording_that_cannot_be_analysed_says_why(change, caution):
    results, _ = analysed(replace(short(), **change))
    assert caution in results.cautions[0]
    assert results.outcomes["final_fsi"] is None
