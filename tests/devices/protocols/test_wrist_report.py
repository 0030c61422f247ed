"""The wrist test's chapter gives the published figures, and copes with any cohort."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from devices.protocols.cohort import Case, Cohort
from devices.protocols.wrist_test.parameters import WristTestParameters
from devices.protocols.wrist_test.report import chapter
from tests.devices.protocols.wrist_signals import assert_presentable

ARMS = {"flexion": "flexion", "extension": "extension"}


def cohort_of(cases, arms=ARMS, crossover=False, **parameters):
    return Cohort(cases, arms, WristTestParameters(**parameters), crossover)


def case(number, arm, onset):
    outcomes = {f"onset_{level}_movement": onset * level / 25 + number % 3 * level // 25 for level in (25, 50, 75)}
    curve = np.linspace(100, 100 - onset, 21).tolist()
    curves = dict.fromkeys(["frequency_percent", "speed_percent", "peak_percent"], curve)
    return Case(f"P{number}", arm, outcomes | {"energy_j": 100, "fit_r2": 0.7}, {"curves": curves})


def people(count):
    return [case(n, list(ARMS)[n % 2], 10 + 8 * (n % 2) + n % 5) for n in range(count)]


def test_the_published_tables_give_the_published_figures(shared):
    with (shared / "data/tables/wrist_test.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    cases = [
        Case(
            row["group"] + row["subject"],
            row["group"],
            {"energy_j": 4.184 * float(row["calories"])} | {n: float(row[n]) for n in ("fit_r2", "speed_frequency_r")},
        )
        for row in rows
    ]
    report = chapter(cohort_of(cases))
    calories, sizes = report.statistics["calories"], report.statistics["measures"]["absolute_r"]["arms"]
    assert (round(calories["mean"], 2), round(calories["se"], 2)) == (63.80, 4.75)
    assert [round(sizes[arm]["mean"], 2) for arm in ARMS] == [0.42, 0.28]
    assert report.statistics["good_fits"] == {"flexion": 9, "extension": 12}
    for words in (
        "63.80 cal",
        "error 4.75",
        "0.42 in “flexion” and 0.28 in “extension”",
        "9 of 20 tests in “flexion” and 12",
    ):
        assert words in " ".join(report.findings)


def test_recordings_with_no_arm_are_not_tested_as_one():
    arms, armless = {**ARMS, "No arm": ""}, [case(n, "No arm", 30 + n) for n in (20, 21)]
    mixed, alone = (chapter(cohort_of([*cases, *armless], arms)).statistics["onset"] for cases in (people(8), []))
    assert mixed["repeated_anova"] == chapter(cohort_of(people(8))).statistics["onset"]["repeated_anova"]
    assert alone["levels"]["25%"]["No arm"]["n"] == 2


def test_forty_people_give_the_published_degrees_of_freedom_and_a_mixed_anova_beside_them():
    cases = people(40)
    report = chapter(cohort_of(cases))
    onset = report.statistics["onset"]
    assert [term["df"] for term in onset["anova"].values()] == [[1, 114], [2, 114], [2, 114]]
    terms = onset["anova"].values()
    assert sum(term["ss"] for term in terms) + onset["anova"]["Arm"]["ss_error"] == pytest.approx(119)
    means = [[np.mean(list(each.outcomes.values())[:3]) for each in cases if each.arm == arm] for arm in ARMS]
    assert onset["repeated_anova"]["Arm"]["F"] == pytest.approx(stats.f_oneway(*means).statistic)
    assert report.findings[1].startswith("The arms differed in the onset of fatigue")


def test_each_family_of_pairs_has_bonferronis_adjustment():
    onset = chapter(cohort_of(people(6))).statistics["onset"]
    for pair in [*onset["level_pairs"].values(), *onset["arm_pairs"].values()]:
        assert pair["p"] == pytest.approx(3 * 2 * stats.t.sf(abs(pair["t"]), *pair["df"]))
        assert pair["test"].endswith("t-test, Bonferroni-adjusted")


def test_the_mean_curve_has_its_standard_error():
    report = chapter(cohort_of([case(1, "extension", 10), case(2, "extension", 30)]))
    mean = report.sections[1].exhibits[0].panels[0].series[0]
    assert (mean.name, mean.y[-1], mean.error[-1]) == ("extension (n = 2)", 80, 10)


def test_a_test_without_an_onset_is_counted():
    report = chapter(cohort_of([*people(8), Case("P9", "flexion", {})]))
    assert "found in 8 of 9 tests" in report.findings[0]
    assert report.statistics["onset"]["repeated_anova"]["Arm"]["missing"] == 1


def test_in_a_crossover_a_person_counts_once():
    cases = [case(n, arm, 10 + n * (2 + shift)) for n in range(6) for shift, arm in enumerate(ARMS)]
    onset = chapter(cohort_of(cases, crossover=True)).statistics["onset"]
    assert onset["repeated_anova"]["Arm"]["n"] == onset["level_pairs"]["25% − 50%"]["n"] == 6


def test_the_methods_follow_the_parameters():
    methods = " ".join(chapter(cohort_of([], target_deg=31, men_n_rad=19.5, fit_order=2)).methods)
    for words in ("±31°", "19.5 N/rad for men", "polynomial of order 2"):
        assert words in methods


@pytest.mark.parametrize(
    "cohort",
    [
        cohort_of([]),
        cohort_of(people(1)),
        cohort_of(people(2)),
        cohort_of(people(8)[::2]),
        cohort_of(people(8)[::2], {"flexion": "flexion"}),
        cohort_of([replace(case(0, list(ARMS)[n % 2], 10), participant=str(n)) for n in range(8)]),
        cohort_of([Case("P1", "flexion", {})], crossover=True),
        cohort_of(people(300)),
    ],
    ids=["nobody", "one", "one each", "empty arm", "one arm", "all equal", "nothing measured", "300"],
)
def test_any_cohort_gives_a_presentable_chapter(cohort):
    report = chapter(cohort)
    assert report.findings
    assert_presentable(report.findings, [each for part in report.sections + report.appendix for each in part.exhibits])
    assert json.loads(json.dumps(report.statistics, allow_nan=False)) == report.statistics
