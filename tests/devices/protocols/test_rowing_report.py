import json
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from analytics.exhibits import Figure
from devices.capture import HAND, Capture
from devices.messages.records import Event
from devices.protocols.cohort import Case, Cohort
from devices.protocols.rowing import ROWING
from devices.protocols.rowing.analysis import analyse
from devices.protocols.rowing.report import chapter
from devices.simulator.headless import run_session, simulated_plan, simulated_rig
from devices.trace import Trace
from tests.signals import BASELINE_HZ, TIRING_HZ, windows_at

pytestmark = pytest.mark.filterwarnings("error")

PUBLISHED = {"detection": {"detector": "published"}}
PARAMETERS = ROWING.parse(PUBLISHED)
ARMS = {"EMG": "detected", "Asked": "reported", "Control": "fixed"}


def recording(centres_hz, **more):
    return Capture(("Biceps",), 1000, windows_at(centres_hz)[:, None].astype(np.float32), **more)


@pytest.mark.parametrize("detector", ["published", "sequential"])
def test_the_windows_and_flags_are_those_of_the_live_session(detector):
    values = {"detection": {"detector": detector}, "trial_s": 25, "break_s": 3, "settle_s": 2.5, "time_limit_s": 220}
    records = list(run_session(simulated_rig(report_at_s=[40]), simulated_plan("rowing", "fixed", 5, values)))
    events = [event for record in records for event in record.events]
    windows = [window for record in records for window in record.windows]
    capture = Capture.of_session(records[0].opening, Trace.of(records, 3), events)
    results = analyse(ROWING.parse(values), capture)

    assert len(capture.cuts_s) > 5
    assert results.data["windows_s"] == [window.t for window in windows]
    for column, muscle in enumerate(results.data["muscles"]):
        assert muscle["mdf_hz"] == pytest.approx([window.muscles[column].mdf_hz for window in windows], abs=0.06)
        assert muscle["flagged"] == [window.muscles[column].state == "fatigued" for window in windows]
    flags_s = [event.t for event in events if event.kind == "fatigued"]
    _, detected, reported = results.exhibits[0].panels[0].series
    assert (detected.x, len(reported.x)) == (flags_s, 1)
    assert detector != "published" or results.data["detected_s"]["2"] == flags_s[0]
    assert results.outcomes == {}


def test_a_recording_of_emg_alone_is_flagged_later_at_each_higher_threshold():
    # The baseline is 100 Hz with an SD of 1.6, so the limits are near 96.8, 95.3, 93.7 and 92.1 Hz.
    results = analyse(PARAMETERS, recording([*BASELINE_HZ, *[96] * 3, *[94.5] * 3, *[93] * 3]))
    assert results.data["detected_s"] == {"2": 60, "3": 78, "4": 96, "5": None}
    assert results.outcomes == {"active_s": 96, "first_detected_fatigue_s": 60}
    assert results.findings == ["The EMG first showed fatigue in Biceps at 60 s."]
    assert [exhibit.title for exhibit in results.exhibits] == ["Each muscle's median frequency"]


@pytest.mark.parametrize(
    ("emg", "caution"),
    [(np.empty((0, 1)), "less than one window"), (np.full((60_000, 1), np.nan), "10 of 10 windows were left out")],
)
def test_without_usable_emg_it_does_not_say_that_there_was_no_fatigue(emg, caution):
    results = analyse(PARAMETERS, Capture(("Biceps",), 1000, emg, signals=dict.fromkeys(HAND, np.empty(0))))
    assert caution in results.cautions[0]
    assert (results.findings, results.data["detected_s"]) == ([], {})


def test_the_pooled_samples_are_counted_at_10_hz_and_never_across_a_cut():
    seconds = np.arange(1200) / 100
    signals = dict.fromkeys(HAND, 0 * seconds) | {"x_m": 0.1 * seconds + (seconds >= 5), "fx_n": -12.34 * seconds}
    events = [
        Event(number=1, t=0, kind="level", data={"percent": 20, "damping_ns_m": 80}),
        Event(number=2, t=9, kind="level", data={"percent": 10, "damping_ns_m": 40}),
        Event(number=3, t=12, kind="ended"),
    ]
    data = analyse(PARAMETERS, recording([100, 100], signals=signals, events=events, cuts_s=(5,))).data
    assert data["damping_counts"] == [[40, 30], [80, 90]]
    assert data["index_counts"] == [[-1.2, 118]]


@pytest.fixture(scope="module")
def cases():
    """Eight people an arm. Active time differs by arm and follows BMI, pace does neither, and half report fatigue."""
    random = np.random.default_rng(0)
    emg = analyse(PARAMETERS, recording(TIRING_HZ)).data
    made = []
    for rank, arm in enumerate(ARMS):
        for n in range(8):
            active_s, damping = 1100 - 300 * rank + 10 * n + random.random(), 50.0 + 40 * rank + n
            outcomes = {
                "active_s": active_s,
                "repetitions": round(active_s / 6),
                "repetitions_per_min": 9 + (n + rank) % 8 / 4,
                "first_detected_fatigue_s": 90 + n,
                "first_reported_fatigue_s": 200 + 10 * n + rank if n % 2 else None,
                "median_damping_ns_m": damping,
                "work_j": random.normal(300, 50),
                "force_change_index_n_cm": random.normal(3000, 500),
            }
            data = emg | {
                "duration_s": active_s,
                "detected_s": {"2": 90, "3": 150, "4": 400, "5": None},
                "levels": [[0, 20], [60, 30 + n]],
                "damping_counts": [[damping, 30], [60, 10 + rank]],
                "index_counts": [[-0.5, 20 + n], [rank, 20]],
            }
            made.append(Case(f"P{rank}{n}", arm, outcomes, data, person={"bmi": 20 + n}))
    return made


@pytest.fixture(scope="module")
def report(cases):
    return chapter(Cohort(cases, ARMS, PARAMETERS))


def by_arm(cases, outcome):
    return [[case.outcomes[outcome] for case in cases if case.arm == arm] for arm in ARMS]


def crossed(cases):
    return [replace(case, participant=case.participant[-1]) for case in cases]


def exhibit(sections, title):
    return next(each for section in sections for each in section.exhibits if each.title == title)


def test_the_statistics_have_an_anova_of_every_outcome(cases, report):
    assert set(report.statistics["anova"]) == set(ROWING.outcome_titles)
    for outcome in ("active_s", "repetitions"):
        anova = report.statistics["anova"][outcome]
        assert (anova["F"], anova["p"]) == pytest.approx(tuple(stats.f_oneway(*by_arm(cases, outcome))))


def test_the_findings_claim_only_what_the_tests_show(report):
    text = "\n".join(report.findings)
    assert "The arms differed in active time. The mean active time was 1,135 s in “EMG”" in text
    assert "No difference between the arms was shown in pace." in text
    assert "partly made by the rules" in text
    assert re.search("Of 12 correlations .*, 9 held after adjustment", text)


def test_a_finding_owns_up_when_the_pairs_disagree_with_the_test_of_all_arms(cases):
    paces = {"EMG": 9 + np.arange(8) / 100, "Asked": 10 + np.arange(8) / 100, "Control": 2 * np.arange(1, 9)}
    paced = [
        replace(case, outcomes=case.outcomes | {"repetitions_per_min": paces[case.arm][n % 8]})
        for n, case in enumerate(cases)
    ]
    finding = chapter(Cohort(paced, ARMS, PARAMETERS)).findings[2]
    assert finding.startswith("No difference between the arms was shown in pace.")
    assert "The tests of pairs disagree for EMG − Asked," in finding


def test_those_who_never_report_are_missing_from_the_anova_and_censored_in_the_curves(report):
    anova, log_rank = (report.statistics[test]["first_reported_fatigue_s"] for test in ("anova", "log_rank"))
    assert (anova["n"], anova["missing"], log_rank["n"], log_rank["missing"]) == (12, 12, 24, 0)
    curve = report.statistics["kaplan_meier"]["first_reported_fatigue_s"]["Control"]
    assert curve["censored"] == pytest.approx([500, 520, 540, 560], abs=1)


def test_a_gap_is_the_report_less_the_flag(report):
    assert exhibit(report.appendix, "Gaps of those who reported fatigue").rows[0] == [
        "P01",
        "EMG",
        "120",
        "60",
        "−190",
        "–",
    ]
    gaps = report.statistics["gap_s"]
    assert (gaps["2 SD"]["everyone"]["median"], gaps["5 SD"]["everyone"]["missing"]) == (151, 24)


def test_samples_are_pooled_only_in_the_appendix_and_with_a_caveat(cases, report):
    pooled = [
        [value for case in cases if case.arm == arm for value, n in case.data["damping_counts"] for _ in range(n)]
        for arm in ARMS
    ]
    overall = report.statistics["pooled_replication"]["damping_ns_m"]["overall"]
    assert (overall["H"], overall["n"]) == (pytest.approx(stats.kruskal(*pooled).statistic), 984)
    assert report.statistics["kruskal_wallis"]["median_damping_ns_m"]["n"] == 24
    assert "pooled" not in repr((report.findings, report.sections)).lower()
    [section] = [section for section in report.appendix if "pooled" in section.title]
    assert "not evidence" in section.paragraphs[0]


def test_a_crossover_pairs_each_participants_sessions_whatever_their_order(cases):
    shuffled = crossed(cases)[:-1]
    np.random.default_rng(0).shuffle(shuffled)
    statistics = chapter(Cohort(shuffled, ARMS, PARAMETERS, crossover=True)).statistics
    first, second, third = by_arm(cases, "work_j")
    pair, friedman = statistics["pairs"]["work_j"]["EMG − Asked"], statistics["friedman"]["work_j"]
    assert pair["p_uncorrected"] == pytest.approx(stats.ttest_rel(first, second).pvalue)
    assert friedman["p"] == pytest.approx(stats.friedmanchisquare(first[:7], second[:7], third[:7]).pvalue)
    anova = statistics["anova"]["active_s"]
    assert (anova["test"], anova["n"], anova["missing"]) == ("Repeated-measures ANOVA", 7, 1)
    assert (statistics["log_rank"], statistics["gap_s"]["2 SD"]["everyone"]["n"]) == ({}, 4)


def test_recordings_with_no_arm_are_described_and_change_no_test(cases, report):
    armless = [replace(case, participant=f"U{case.participant}", arm="No arm") for case in cases[:3]]
    statistics = chapter(Cohort([*cases, *armless], {**ARMS, "No arm": ""}, PARAMETERS)).statistics
    changed = {name for name in statistics if statistics[name] != report.statistics[name]}
    assert changed == {"descriptives", "kaplan_meier", "gap_s", "spearman"}


def test_a_large_arm_has_its_median_level_in_place_of_everyones(cases):
    many = [replace(case, participant=f"{case.participant}-{copy}") for case in cases for copy in range(2)]
    figure = exhibit(chapter(Cohort(many, ARMS, PARAMETERS)).sections, "Level over time in each arm")
    median, *quartiles = figure.panels[0].series
    assert (median.y[0], median.y[100], median.y[-1], len(quartiles)) == (20, 33.5, 37, 2)


def test_the_methods_follow_the_parameters(cases):
    parameters = ROWING.parse({"trial_s": 45, "hold_s": 77, "detection": {"sequential": {"drop_percent": 8}}})
    text = " ".join(chapter(Cohort(cases, {"Asked": "reported", "No arm": ""}, parameters)).methods)
    assert all(words in text for words in ("A trial lasted 45 s", "held it for 77 s", "is 8% under"))
    assert "break of" not in text


THIN = {
    "no cases": (lambda cases: [], "No session has been analysed"),
    "one person": (lambda cases: cases[:1], "Fewer than two arms have a session"),
    "one an arm": (lambda cases: cases[::8], "could not be compared"),
    "an empty arm": (lambda cases: cases[:16], "Left out for having no values: Control."),
    "all equal": (
        lambda cases: [replace(cases[1], participant=c.participant, arm=c.arm) for c in cases],
        "not be compared",
    ),
    "only outcomes": (lambda cases: [Case(c.participant, c.arm, c.outcomes) for c in cases], "differed in active time"),
    "no outcomes": (
        lambda cases: [Case(c.participant, c.arm, {}) for c in cases],
        "None of the sessions has an outcome",
    ),
}


@pytest.mark.parametrize("crossover", [False, True])
@pytest.mark.parametrize(("thinned", "said"), THIN.values(), ids=THIN)
def test_thin_data_gives_a_sensible_chapter(cases, thinned, said, crossover):
    report = chapter(Cohort(thinned(crossed(cases) if crossover else cases), ARMS, PARAMETERS, crossover))
    assert said in " ".join(report.findings)
    assert {"F", "p"} <= set(json.loads(json.dumps(report.statistics, allow_nan=False))["anova"]["active_s"])
    words = [*report.findings, *report.methods]
    for section in [*report.sections, *report.appendix]:
        assert section.paragraphs or section.exhibits
        words += section.paragraphs
        for each in section.exhibits:
            if isinstance(each, Figure):
                assert all(panel.series for panel in each.panels)
                titles = {title for panel in each.panels for title in (panel.x_title, panel.y_title)}
                assert all(title.endswith(")") for title in titles - {"Arm"})
            else:
                assert {len(row) for row in each.rows} == {len(each.columns)}
                words += [each.caption, *(cell for row in each.rows for cell in row)]
    assert not re.search(r"\b(nan|inf|None(?! of))\b", " ".join(words))
