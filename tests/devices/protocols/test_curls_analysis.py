"""The analysis of a session of curls, and the study's chapter."""

import functools
import json
from dataclasses import replace

import numpy as np
import pytest

from devices.capture import Capture
from devices.messages.records import Event
from devices.protocols.cohort import Case, Cohort
from devices.protocols.curls.analysis import analyse
from devices.protocols.curls.outcomes import TITLES
from devices.protocols.curls.parameters import CurlsParameters
from devices.protocols.curls.report import chapter
from devices.simulator.headless import simulate, simulated_plan
from tests.signals import band_noise

PARAMETERS = CurlsParameters(curl_s=4, window_s=4)
LOADS_KG = (0, 0.5, 10)


def curl(centre_hz, low_band_power, seed):
    time_s = np.arange(4000) / 1000
    burst = band_noise(4, centre_hz, seed=seed) * (0.1 + np.sin(np.pi * time_s / 4) ** 2)
    return burst + np.sqrt(2 * low_band_power) * np.cos(2 * np.pi * 1.5 * time_s)


@functools.cache
def session(heavy=9, fall_hz=4, seed=0):
    """Trials of 4, 4 and `heavy` curls. In the last the biceps' spectrum falls, and its low-band power rises by 0.1."""
    biceps = [(150, 0.1)] * 8 + [(150 - fall_hz * n, 0.5 + 0.1 * n) for n in range(heavy)]
    emg = [np.column_stack([curl(120, 0.1, 0), curl(*each, seed + n)]) for n, each in enumerate(biceps)]
    logged = []
    for trial, (load_kg, curls, start_s) in enumerate(zip(LOADS_KG, (4, 4, heavy), (0, 16, 32), strict=True), 1):
        logged.append((start_s, "trial_started", {"trial": trial, "load_kg": load_kg}))
        logged += [(start_s + 4 * n, "curl", {"trial": trial, "count": n}) for n in range(1, curls + 1)]
        logged.append((start_s + 4 * curls, "trial", {"trial": trial, "start_s": start_s}))
    events = [Event(number=n, t=t, kind=kind, data=data) for n, (t, kind, data) in enumerate(logged)]
    return Capture(("Triceps", "Biceps"), 1000, np.vstack(emg).astype("f4"), "mV", events=events, cuts_s=(16, 32))


def stopped(capture, at_s):
    events = [event for event in capture.events if event.t <= at_s]
    cuts_s = tuple(cut_s for cut_s in capture.cuts_s if cut_s < at_s)
    return replace(capture, emg=capture.emg[: round(1000 * at_s)], events=events, cuts_s=cuts_s)


def rows(exhibits, title):
    [table] = [each for each in exhibits if each.type == "table" and each.title.startswith(title)]
    return table.rows


def says(sentences, words):
    return any(words in sentence for sentence in sentences)


def test_planted_slopes_are_recovered_from_the_biceps_in_the_last_trial():
    results = analyse(PARAMETERS, session())
    assert list(results.outcomes) == list(TITLES)
    assert (results.outcomes["last_trial_curls"], results.outcomes["last_load_kg"]) == (9, 10)
    assert results.outcomes["mdf_slope_hz_min"] == pytest.approx(-4 * 15, rel=0.1)
    assert results.outcomes["low_band_power_slope_percent_min"] == pytest.approx(100 * 0.1 * 15 / 0.95, rel=0.01)
    slopes = {tuple(row[:2]): (row[2], row[-1]) for row in rows(results.exhibits, "Slopes within")}
    assert slopes["Biceps", "Median frequency (Hz/min)"] == ("8", "−")
    assert slopes["Biceps", "Low-band power (%/min)"] == ("8", "+")
    assert slopes["Triceps", "Median frequency (Hz/min)"] == ("8", "NS")
    assert results.data["muscles"]["Biceps"]["low_band_mdf_hz"] == pytest.approx([1.5] * 14, abs=0.01)
    assert results.findings[0].startswith("Within the last trial, the median frequency of Biceps fell by")
    assert results.cautions == []


def test_real_curls_give_a_significant_fall_in_median_frequency(recordings):
    emg = np.loadtxt(recordings / "biceps_curls.csv", delimiter=",", skiprows=1, dtype="f4")[:, 1:]
    outcomes = analyse(CurlsParameters(), Capture(("biceps",), 1000, emg)).outcomes
    assert outcomes["mdf_slope_hz_min"] < -5
    assert outcomes["mdf_slope_p"] < 0.001
    assert outcomes["last_trial_curls"] == 30


def test_a_simulated_session_and_its_bare_signals_give_the_same_outcomes():
    run = simulate(simulated_plan("curls", "curls", 1, {"easy_curls": 2, "most_curls": 6, "rest_s": 2}))
    imported = analyse(CurlsParameters(), replace(run.capture, events=()))
    assert run.results.outcomes["last_trial_curls"] == 6
    assert imported.outcomes == run.results.outcomes | {"last_load_kg": None}


def test_a_last_trial_that_is_too_short_gives_way_to_the_slope_across_trials():
    results = analyse(PARAMETERS, session(heavy=3, fall_hz=20))
    assert results.findings[0].startswith("Across trials")
    assert results.outcomes["mdf_slope_hz_min"] < 0
    assert says(results.cautions, "too few usable windows for a slope (2)")


@pytest.mark.parametrize(
    ("at_s", "curls", "caution"),
    [
        (0, None, "No EMG"),
        (0.01, 0, "too few usable windows of Biceps"),
        (13, 3, "ended in trial 1, before the heavy weight"),
        (32, 0, "slopes across trials"),
        (50, 4, "only 3 usable windows"),
    ],
)
def test_a_session_stopped_at_any_moment_says_what_it_lacks(at_s, curls, caution):
    results = analyse(PARAMETERS, stopped(session(), at_s))
    assert results.outcomes["last_trial_curls"] == curls
    assert (results.outcomes["mdf_slope_p"] is None) == (at_s < 16)
    assert says(results.cautions, caution)


@pytest.mark.parametrize(
    ("spoil", "caution"),
    [
        (lambda emg: emg * np.nan, "has gaps in 2 of 14"),
        (lambda emg: emg * 0, "is flat in 2 of 14"),
        (lambda emg: emg.clip(-0.3, 0.3), "is heavily clipped in 2 of 14"),
        (lambda emg: 0.01 * band_noise(8, 300), "was at rest in 2 of 14"),
    ],
)
def test_an_unusable_window_gives_no_number(spoil, caution):
    emg = session().emg.copy()
    emg[-8000:, 1] = spoil(emg[-8000:, 1])
    results = analyse(PARAMETERS, replace(session(), emg=emg))
    for values in results.data["muscles"]["Biceps"].values():
        assert [value is None for value in values] == [False] * 12 + [True] * 2
    assert says(results.cautions, caution)


def test_a_window_with_a_pause_in_it_is_left_out():
    numbers = analyse(PARAMETERS, replace(session(), cuts_s=(16, 32.01, 42, 47.99))).data["numbers"]
    assert numbers == [2, 3, 4, 6, 7, 8, 10, *range(12, 18)]


def test_a_spike_in_the_low_band_is_pointed_out():
    emg = session().emg.copy()
    emg[49_000:49_300, 1] += 50 * np.hanning(300)
    assert says(analyse(PARAMETERS, replace(session(), emg=emg)).cautions, "has a spike")


def test_without_a_biceps_the_first_channel_stands_for_it_and_a_dead_one_gives_nothing():
    results = analyse(PARAMETERS, replace(session(), muscles=("A1", "A2"), emg=session().emg * [0, 1], events=()))
    assert set(results.outcomes.values()) == {None}
    assert says(results.cautions, "the first, A1, stands for it")
    assert says(results.cautions, "could not be counted")


def case(code, capture, sex="male", ratings=None):
    results = analyse(PARAMETERS, capture)
    answers = {form: {"fatigue": [each]} for form, each in zip(("before", "after"), ratings or (), strict=False)}
    return Case(code, "curls", results.outcomes, results.data, answers=answers, person={"sex": sex})


def written(cases):
    found = chapter(Cohort(cases, {"curls": "curls"}, PARAMETERS))
    exhibits = [each for section in (*found.sections, *found.appendix) for each in section.exhibits]
    text = json.dumps([found.findings, [each.model_dump() for each in exhibits], found.statistics], allow_nan=False)
    assert "nan" not in text
    assert "None" not in text
    return found, exhibits


@pytest.fixture(scope="module")
def study():
    return [
        case("M1", session(9), ratings=(0, 3)),
        case("M2", session(8, seed=20), ratings=(0, 2)),
        case("M3", session(10, seed=40), ratings=(1, 3)),
        case("W1", session(2), "female", ratings=(1, 0)),
        case("W2", session(6, fall_hz=0), "female", ratings=(1, 1)),
        case("X1", stopped(session(), 20), "", ratings=(0,)),
    ]


def test_the_chapter_marks_each_slope_and_counts_only_those_who_have_one(study):
    found, exhibits = written(study)
    marks = {tuple(row[:2]): row[3:] for row in rows(exhibits, "Median frequency: slopes within")}
    assert marks["M1", "Men"] == ["−", "Very fatigued"]
    assert marks["W1", "Women"] == ["too few", "Not fatigued"]
    assert marks["W2", "Women"] == ["NS", "Somewhat fatigued"]
    assert marks["X1", "Other or unstated"] == ["no data", "No answer"]
    assert (marks["Falling", "Men"][0], marks["Falling", "All"][0]) == ("3 of 3 (100%)", "3 of 4 (75%)")
    test = found.statistics["within_heavy_trial"]["mdf_hz"]["Biceps"]["mean_slope"]
    assert (test["n"], test["missing"]) == (4, 2)
    assert test["difference"]["value"] == pytest.approx(-45, rel=0.1)
    assert says(found.findings, "men 9, women 4")


def test_the_ratings_are_ranked_with_ties_shared(study):
    found, exhibits = written(study)
    # The changes are +3, +2, +2, −1 and 0, so the ranks are 4, 2.5, 2.5 and 1.
    assert rows(exhibits, "The ranks")[0] == ["Everyone", "1", "1", "1", "3", "3", "9", "1"]
    test = found.statistics["ratings"]["fatigue"]["Everyone"]
    assert (test["z"], test["missing"]) == (pytest.approx((9 - 5) / (7.5 - 6 / 48) ** 0.5), 1)


def test_power_in_another_unit_is_left_out_and_another_muscle_has_its_own_column(study):
    other = case("M4", replace(session(), muscles=("Deltoid", "Biceps"), unit="counts"))
    found, exhibits = written([*study, other])
    assert found.statistics["by_sex"]["low_band_power"]["Biceps"]["n"] == 5
    assert rows(exhibits, "Median frequency: slopes within")[3][:5] == ["M4", "Men", "no data", "−", "NS"]


def test_odd_studies_give_a_sensible_chapter(study):
    assert written([])[0].findings == ["No session has been analysed."]
    assert written([Case("P", "curls", {})])[0].sections == []
    assert says(written(study[:1])[0].findings, "not tested")
    assert says(written(study[3:4])[0].findings, "too few usable windows")
    assert written([study[0], replace(study[0], arm="again")])[0].statistics["participants"] == 1


def test_a_large_study_lists_its_people_in_the_appendix(study):
    found, _ = written([replace(study[0], participant=f"P{n}") for n in range(40)])
    assert len(rows(found.sections[0].exhibits, "Median frequency: slopes within")) == 2
    assert len(rows(found.appendix[0].exhibits, "Median frequency: slopes within")) == 42
    assert says(found.findings, "all the values are equal")
