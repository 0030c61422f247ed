"""The analysis of a reaching session, and the study's chapter."""

import csv
import functools
import itertools
import json
from dataclasses import replace

import numpy as np
import pytest

from devices.capture import Capture
from devices.messages.records import Event
from devices.protocols.cohort import Case, Cohort
from devices.protocols.reaching.analysis import analyse
from devices.protocols.reaching.outcomes import TITLES
from devices.protocols.reaching.parameters import ReachingParameters
from devices.protocols.reaching.report import chapter
from devices.simulator.headless import simulate, simulated_plan
from tests.protocols import QUICK

PARAMETERS = ReachingParameters(side_s=2, windows=40, force_low_pass_hz=5)
TRIAL_S = 24


def forces(time_s):
    """Each has whole periods in a trial, and they are unrelated within a side's laps."""
    return {"fx_n": np.sin(np.pi * time_s), "fy_n": np.sin(2 * np.pi * time_s), "fz_n": np.cos(3 * np.pi * time_s)}


@functools.cache
def session():
    """Two trials of three laps. Tones stand for the EMG, so that each window's power is known.

    Both muscles follow Fx at first. Then the deltoid has twice the power, at 140 Hz for 175, and follows Fx less well.
    The biceps has half the power, at 210 Hz, and follows Fy alone.
    """
    time_s = np.arange(2000 * TRIAL_S) / 1000
    late, (fx, fy, _) = time_s >= TRIAL_S, forces(time_s).values()
    deltoid = np.where(late, 2 * (3 + fx + fy), 3 + fx), np.where(late, 140, 175)
    biceps = np.where(late, (3 + fy) / 2, 3 + fx), np.where(late, 210, 175)
    emg = np.column_stack([np.sqrt(2 * power) * np.sin(2 * np.pi * hz * time_s) for power, hz in (deltoid, biceps)])
    events = [
        Event(number=n, t=2 * n + 2, kind="side", data={"start_s": 2 * n, "trial": trial, "lap": lap, "side": side})
        for n, (trial, lap, side) in enumerate(itertools.product((1, 2), (1, 2, 3), (1, 2, 3, 4)))
    ]
    corners_m = {"x_m": [0, 0.2, 0.2, 0], "y_m": [0, 0, -0.3, -0.3]}
    path = {name: np.interp(time_s[::10], [0, 2, 4, 6], at_m, period=8) for name, at_m in corners_m.items()}
    signals = path | forces(time_s[::10])
    return Capture(("Deltoid", "Biceps"), 1000, emg.astype("f4"), "mV", 50, signals, events, (TRIAL_S,))


@functools.cache
def planted():
    return analyse(PARAMETERS, session())


def until(at_s):
    signals = {name: values[: 100 * at_s] for name, values in session().signals.items()}
    events = [Event(number=0, t=0, kind="started"), *(event for event in session().events if event.t <= at_s)]
    return replace(session(), emg=session().emg[: 1000 * at_s], signals=signals, events=events)


def test_planted_changes_give_their_sizes_and_their_marks():
    deltoid, biceps = planted().data["muscles"].values()
    assert (deltoid["power_change_percent"], deltoid["mdf_change_percent"]) == pytest.approx((100, -20), abs=0.5)
    assert (biceps["power_change_percent"], biceps["mdf_change_percent"]) == pytest.approx((-50, 20), abs=0.5)
    assert deltoid["power_rose"] == deltoid["mdf_fell"] == ["1"] * 4
    assert biceps["power_rose"] == biceps["mdf_fell"] == ["0"] * 4
    outcomes = planted().outcomes
    assert list(outcomes) == list(TITLES)
    assert (outcomes["power_rose_percent"], outcomes["mdf_fell_percent"]) == (50, 50)
    assert outcomes["power_change_percent"] == pytest.approx(0, abs=0.5)
    assert planted().cautions == []


def test_a_correlation_that_weakens_is_marked_and_one_that_is_not_significant_is_na():
    deltoid, biceps = planted().data["muscles"].values()
    assert deltoid["rho_fell"] == [["1", "NA", "NA"]] * 4
    assert biceps["rho_fell"] == [["NA", "NA", "NA"]] * 4
    assert planted().outcomes["rho_fell_percent"] == pytest.approx(100 * 4 / 24)


def test_a_planted_correlation_is_recovered():
    random = np.random.default_rng(0)
    force, unrelated = random.normal(size=(2, 20 * 2 * TRIAL_S))
    power = np.exp(0.2 * (-0.6 * force + 0.8 * unrelated))
    emg = np.sqrt(np.repeat(power, 50)) * np.sin(2 * np.pi * 0.21 * np.arange(50 * len(power)))
    capture = replace(session(), muscles=("Deltoid",), emg=emg[:, None], signals={"fx_n": np.repeat(force, 5)})
    results = analyse(ReachingParameters(windows=40, force_low_pass_hz=20), capture)
    spearman_of_normals = 6 / np.pi * np.arcsin(-0.6 / 2)
    assert np.mean([fx for fx, _, _ in results.data["muscles"]["Deltoid"]["rho"]]) == pytest.approx(
        spearman_of_normals, abs=0.05
    )
    assert "Fy was not recorded, so nothing is correlated with it." in results.cautions


def test_a_left_arm_without_events_gives_what_a_right_arm_gives_with_them():
    signals = {name: -values if name in ("y_m", "fy_n") else values for name, values in session().signals.items()}
    left = analyse(PARAMETERS, replace(session(), signals=signals, events=()))
    assert left.outcomes == pytest.approx(planted().outcomes, abs=0.5)
    rho = [np.array(each.data["muscles"]["Biceps"]["rho"]) for each in (left, planted())]
    assert rho[0] == pytest.approx(rho[1], abs=0.05)
    assert rho[0][:, 1].min() > 0.2


def test_a_simulated_sessions_sides_are_found_again_without_its_events():
    run = simulate(simulated_plan("reaching", "assisted", 1, QUICK["reaching"] | {"side_s": 4}))
    imported = analyse(ReachingParameters(), replace(run.capture, events=()))
    assert imported.findings[-1] == run.results.findings[-1] == "Sides analysed: 16. Laps begun: 4. Trials: 2."
    assert imported.outcomes["mean_abs_rho"] == pytest.approx(run.results.outcomes["mean_abs_rho"], abs=0.1)


@pytest.mark.parametrize(
    ("at_s", "trials", "caution"),
    [(0, 0, "before the first side"), (3, 1, "only one trial"), (29, 2, "Fewer than two trials are long enough")],
)
def test_a_session_stopped_early_compares_nothing_and_says_why(at_s, trials, caution):
    results = analyse(PARAMETERS, until(at_s))
    assert (results.outcomes["trials"], results.outcomes["power_rose_percent"]) == (trials, None)
    assert (results.outcomes["mean_abs_rho"] is None) == (trials == 0)
    assert caution in results.cautions[0]


def test_a_last_trial_of_one_side_gives_way_to_the_one_before():
    *events, last = session().events
    capture = replace(session(), events=[*events, last.model_copy(update={"data": last.data | {"trial": 3}})])
    results = analyse(PARAMETERS, capture)
    assert (results.data["compared"], results.cautions) == ([1, 2], ["Trial 3 is too short to be compared."])


def test_a_change_of_level_is_pointed_out():
    levels = [Event(number=0, t=t, kind="level", data={"percent": percent}) for t, percent in ((0, 100), (1, 50))]
    cautions = analyse(PARAMETERS, replace(until(3), events=[*levels, *until(3).events])).cautions
    assert "The level of the spring was changed" in cautions[-1]


def test_a_recording_without_a_rectangle_says_so():
    capture = replace(session(), events=(), signals=session().signals | {"y_m": np.zeros(200 * TRIAL_S)})
    assert "No laps of a rectangle" in analyse(PARAMETERS, capture).cautions[0]


@pytest.mark.parametrize(("value", "words"), [(np.nan, "has gaps"), (0, "is flat")])
def test_unusable_emg_gives_no_number_and_does_not_count_as_a_comparison(value, words):
    emg = session().emg.copy()
    emg[1000 * TRIAL_S :, 1] = value
    results = analyse(PARAMETERS, replace(session(), emg=emg))
    biceps = results.data["muscles"]["Biceps"]
    assert (biceps["power"][1], biceps["mdf_hz"][1], biceps["power_rose"]) == ([None] * 4, [None] * 4, ["–"] * 4)
    assert results.outcomes["power_rose_percent"] == 100
    assert results.cautions == [f"The signal of Biceps {words} in 12 of 24 sides, and is not used there."]


def test_a_force_that_never_changes_or_has_gaps_is_pointed_out():
    fy_n = session().signals["fy_n"].copy()
    fy_n[50:90] = np.nan
    signals = session().signals | {"fy_n": fy_n, "fz_n": np.full_like(fy_n, 9.81)}
    results = analyse(PARAMETERS, replace(session(), signals=signals))
    assert [rho is None for rho in results.data["muscles"]["Deltoid"]["rho"][0]] == [False, False, True]
    assert [caution.partition(",")[0] for caution in results.cautions] == [
        "Fy has gaps in 1 of 24 sides",
        "Fz never changes",
    ]


def chapter_of(*data):
    cases = [Case(f"P{n}", "assisted", {}, each) for n, each in enumerate(data, 1)]
    found = chapter(Cohort(cases, {"assisted": "assisted"}, PARAMETERS))
    exhibits = [each for section in (*found.sections, *found.appendix) for each in section.exhibits]
    tables = {each.title: each.rows for each in exhibits if each.type == "table"}
    assert "nan" not in json.dumps([found.findings, tables, found.statistics], allow_nan=False)
    return found, tables


def compared(muscles):
    return {"trials": [1, 2], "compared": [1, 2], "muscles": muscles}


def test_the_papers_table_gives_its_fatigue_scores(shared):
    with (shared / "data/tables/reaching_power_rose.csv").open(encoding="utf-8") as lines:
        people = [
            compared(
                {name: {"power_rose": [row[f"{name}_S{n}"] for n in "1234"]} for name in ("TRP", "DLT", "BB", "TB")}
            )
            for row in csv.DictReader(lines)
        ]
    found, tables = chapter_of(*people)
    assert tables["Where EMG power rose from the first trial to the last"][-3:] == [
        ["Total", "6 · 7 · 6 · 5", "6 · 8 · 7 · 7", "2 · 2 · 7 · 4", "5 · 3 · 5 · 3"],
        ["Fatigue score", "24 of 40", "28 of 40", "15 of 40", "16 of 40"],
        ["Percentage", "60", "70", "37.5", "40"],
    ]
    assert [each["total"] for each in found.statistics["power_rose"].values()] == [24, 28, 15, 16]


def test_na_counts_among_the_comparisons_as_in_the_paper_and_a_missing_muscle_does_not():
    marks = ["1", "1", "0", "NA"]
    found, _ = chapter_of(*(compared({"A": {"rho_fell": [[mark] * 3] * 4}}) for mark in marks), compared({"B": {}}))
    score = found.statistics["rho_fell"]["S1"]["Fx"]
    assert (score["total"], score["comparisons"], score["not_significant"], score["percent"]) == (2, 4, 1, 50)


def test_the_mean_change_is_geometric_with_one_value_a_person():
    changes = [100, 110, 90.476]
    found, _ = chapter_of(*(compared({"A": {"power_change_percent": each}}) for each in changes), {})
    test = found.statistics["change"]["power_change_percent"]["A"]
    assert (test["n"], test["missing"], test["difference"]["value"]) == (3, 1, pytest.approx(100, abs=0.01))
    assert "A +100 (" in found.findings[1]


def test_pooling_copies_of_a_person_gives_that_persons_correlations_and_leaves_out_another_unit():
    data = planted().data
    found, _ = chapter_of(data, data, data | {"unit": "counts"})
    for force, rho in zip(("Fx", "Fy", "Fz"), data["muscles"]["Biceps"]["rho"][2], strict=True):
        pooled = found.statistics["rho_pooled"]["Biceps"]["S3"][force]
        assert (pooled["rho"], pooled["n"]) == (pytest.approx(rho, abs=0.02), 2 * 240)
        assert found.statistics["rho_by_person"]["Biceps"]["S3"][force]["mean"] == pytest.approx(rho)


def test_small_and_uneven_studies_give_a_sensible_chapter():
    assert (
        chapter_of()[0].findings
        == chapter_of({})[0].findings
        == ["No participant has a side of the rectangle to analyse."]
    )
    assert "was not tested" in chapter_of(planted().data)[0].findings[1]
    one_side = analyse(PARAMETERS, replace(until(3), muscles=("Deltoid", "Triceps"))).data
    assert [section.title for section in chapter_of(one_side)[0].sections] == ["EMG and force"]
    _, tables = chapter_of(one_side, planted().data)
    assert tables["Where EMG power rose from the first trial to the last"][-1] == ["Percentage", "100", "–", "0"]


def test_a_large_study_lists_its_people_in_the_appendix():
    found, _ = chapter_of(*[planted().data] * 31)
    assert [len(each.exhibits[0].rows) for each in (found.sections[0], *found.appendix)] == [3, 34]
    assert "all the values are equal" in found.findings[1]
