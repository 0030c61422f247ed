"""The co-contraction chapter compares days within people, counts those that are missing, and copes with any cohort."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from devices.protocols.cocontraction.outcomes import TITLES
from devices.protocols.cocontraction.parameters import CocontractionParameters
from devices.protocols.cocontraction.report import chapter
from devices.protocols.cohort import Case, Cohort
from tests.devices.protocols.wrist_signals import assert_presentable

ERROR_DEG = {"baseline": 6, "proportional": 4, "integral-1s": 4, "integral-2s": 4, "control": 2}


def cohort_of(cases, crossover=True, **parameters):
    return Cohort(cases, {arm: arm for arm in ERROR_DEG}, CocontractionParameters(**parameters), crossover)


def days(people):
    """People differ far more than arms do, and the first block is far worse than the rest."""
    random, cases = np.random.default_rng(0), []
    for person in range(people):
        for arm, error_deg in ERROR_DEG.items():
            blocks = (error_deg + 5 * person + random.normal(0, 0.3, 6) + [20, 0, 0, 0, 0, 0]).tolist()
            outcomes = {name: random.normal() for name in TITLES} | {"tracking_blocks": 6}
            outcomes |= dict.fromkeys(["tracking_error_deg", "effort_ratio"], np.mean(blocks[1:]))
            data = dict.fromkeys(["error_deg", "effort_ratio", "flexor_mdf_hz", "extensor_mdf_hz"], blocks)
            borg = {"before": int(random.integers(2)), "after": error_deg + int(random.integers(3))}
            answers = {form: {"borg": [rating]} for form, rating in borg.items()}
            cases.append(Case(f"P{person}", arm, outcomes, data, answers=answers))
    return cases


def by_arm(cases, measure):
    return [[measure(case) for case in cases if case.arm == arm] for arm in ERROR_DEG]


def test_arms_are_compared_within_people_whatever_the_order_of_the_cases():
    cases = days(9)
    report = chapter(cohort_of(sorted(cases, key=lambda case: case.outcomes["flexion_mvt_nm"])))
    error = report.statistics["tracking_error_deg"]
    baseline, proportional, *_ = by_arm(cases, lambda case: case.outcomes["tracking_error_deg"])
    pair = error["pairs"]["baseline − proportional"]
    assert pair["p_uncorrected"] == pytest.approx(stats.ttest_rel(baseline, proportional).pvalue)
    assert pair["difference"]["value"] == pytest.approx(2, abs=0.2)
    assert error["two_way"]["Arm"]["F"] == pytest.approx(error["overall"]["F"])
    assert error["two_way"]["Arm"]["epsilon"] < 1
    assert report.findings[1].startswith("The arms differed in tracking error")
    assert report.findings[1].endswith("in “baseline”. No two of the aided arms were shown to differ.")


def test_an_aided_arm_that_differs_from_the_others_is_named():
    names = {"control": "integral-1s", "integral-1s": "control"}
    report = chapter(cohort_of([replace(case, arm=names.get(case.arm, case.arm)) for case in days(9)]))
    assert "differed: “proportional” and “integral-1s”; “integral-1s” and “integral-2s”." in report.findings[1]


def test_the_first_block_is_left_out_of_the_test_of_blocks():
    block = chapter(cohort_of(days(9))).statistics["effort_ratio"]["two_way"]["Block"]
    assert block["df"][0] / block["epsilon"] == pytest.approx(4)
    assert block["p"] > 0.05


def test_borg_ratings_get_friedmans_and_wilcoxons_tests():
    cases = days(9)
    ratings = by_arm(cases, lambda case: case.answers["after"]["borg"][0])
    borg = chapter(cohort_of(cases)).statistics["borg_after"]
    assert borg["overall"]["chi2"] == pytest.approx(stats.friedmanchisquare(*ratings).statistic)
    expected = stats.wilcoxon(ratings[0], ratings[-1], method="asymptotic").pvalue
    assert borg["pairs"]["baseline − control"]["p_uncorrected"] == pytest.approx(expected)


def test_someone_who_lacks_a_day_is_counted_and_stays_in_the_pairs_that_they_have():
    report = chapter(cohort_of(days(6)[:-1]))
    error = report.statistics["tracking_error_deg"]
    counts = [(each["n"], each["missing"]) for each in (error["two_way"]["Arm"], *error["pairs"].values())]
    assert counts[:5] == [(5, 1), (6, 0), (6, 0), (6, 0), (5, 1)]
    assert report.statistics["days"]["arms"]["control"] == {"analysed": 5, "cut_short": 0, "missing": 1}
    assert "5 of 6" in report.findings[0]
    assert report.sections[0].paragraphs == ["Without a day in every arm: P5."]


def test_an_arm_that_nobody_has_reached_does_not_stop_the_others_being_compared():
    report = chapter(cohort_of([case for case in days(5) if case.arm != "control"]))
    assert report.statistics["tracking_error_deg"]["two_way"]["Arm"]["p"] < 0.001
    assert report.statistics["borg_after"]["overall"]["df"] == [3]


def test_a_parallel_study_is_compared_between_people():
    cases = [replace(case, participant=f"P{number}") for number, case in enumerate(days(4))]
    numbers = chapter(cohort_of(cases, crossover=False)).statistics
    errors = by_arm(cases, lambda case: case.outcomes["tracking_error_deg"])
    assert numbers["tracking_error_deg"]["two_way"]["Arm"]["p"] == pytest.approx(stats.f_oneway(*errors).pvalue)
    assert numbers["borg_after"]["overall"]["test"] == "Kruskal-Wallis test"


def test_the_findings_say_how_the_study_reads_a_slope_and_that_the_order_is_fixed():
    findings = " ".join(chapter(cohort_of(days(3))).findings)
    assert "reads a rising median frequency" in findings
    assert "may in part be practice" in findings


def test_the_methods_follow_the_parameters():
    methods = " ".join(chapter(cohort_of([], hold_percent=30, threshold=0.4, tracking_s=20)).methods)
    for words in ("30 ± 2%", "zero at 0.4", "7 cycles of a sine in 20 s"):
        assert words in methods


@pytest.mark.parametrize(
    "cohort",
    [
        cohort_of([]),
        cohort_of(days(1)),
        cohort_of(days(1)[:1], crossover=False),
        cohort_of([replace(days(1)[0], participant=case.participant, arm=case.arm) for case in days(3)]),
        cohort_of([replace(case, answers={}) for case in days(3)]),
        cohort_of([replace(case, answers={"before": case.answers["before"]}) for case in days(3)]),
        cohort_of([replace(case, data={"error_deg": case.data["error_deg"][:2]}) for case in days(3)], blocks=2),
        cohort_of([Case("P1", "baseline", {})]),
        cohort_of(days(300)),
    ],
    ids=["nobody", "one", "one day", "all equal", "no forms", "no last form", "two blocks", "nothing measured", "300"],
)
def test_any_cohort_gives_a_presentable_chapter(cohort):
    report = chapter(cohort)
    assert report.findings
    assert_presentable(report.findings, [each for section in report.sections for each in section.exhibits])
    assert json.loads(json.dumps(report.statistics, allow_nan=False)) == report.statistics
