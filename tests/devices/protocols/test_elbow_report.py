import json

import numpy as np
import pytest
from scipy import stats

from analytics.assessments.elbow_cycles import Cycle
from analytics.exhibits import Figure, Table
from devices.protocols.cohort import Case, Cohort
from devices.protocols.elbow.features import elbow_muscles
from devices.protocols.elbow.parameters import ElbowParameters
from devices.protocols.elbow.report import chapter
from devices.protocols.elbow.sets import Scored, sum_up
from devices.protocols.elbow.summary import Sketch, Summary

PAIR = ("Biceps", "Triceps")
MINUTES = (np.arange(25) + 0.5) * 0.04


def case(code, fsi_slope=-0.1, muscles=PAIR, arm="loaded", seed=0):
    """Two sets of a minute, in which FSI falls by that much, a flexor's IMNF by 5% and an extensor's not at all."""
    random, sets = np.random.default_rng(seed), []
    for number in (1, 2):
        fsi = 0.98 + fsi_slope * MINUTES + random.normal(0, 0.005, 25)
        first = Cycle(0, 120, 240).shifted(6000 * (number - 1))
        cycles = [Scored(first.shifted(240 * n), 90, each, {}, {}, True) for n, each in enumerate(fsi)]
        imnf = {each: 100 - 5 * each.flexor * MINUTES + random.normal(0, 1, 25) for each in elbow_muscles(muscles)}
        sets.append(sum_up(number, cycles, imnf))
    lines = dict.fromkeys(muscles, (0, 1))
    summary = Summary(
        strength_n=136.5, sets=sets, fresh=Sketch(angle=[0, 1], torque=[0, 1], amplitude=lines, imnf=lines)
    )
    outcomes = summary.outcomes | {"strength_nm": 28.4, "load_nm": 3.41}
    return Case(code, arm, outcomes, summary.model_dump(mode="json"), person={"age_years": 27, "sex": "female"})


def written(cases, arms=("loaded",), crossover=False, **parameters):
    """The chapter, which must be fit to print, and its exhibits by title."""
    found = chapter(Cohort(cases, dict.fromkeys(arms, "loaded"), ElbowParameters(**parameters), crossover))
    exhibits = {each.title: each for section in found.sections + found.appendix for each in section.exhibits}
    json.dumps(found.statistics, allow_nan=False)
    cells = [cell for each in exhibits.values() if isinstance(each, Table) for row in each.rows for cell in row]
    assert not {"nan", "None", "inf"} & set(" ".join(found.findings + cells).split())
    for panel in (panel for each in exhibits.values() if isinstance(each, Figure) for panel in each.panels):
        assert panel.y_title.endswith(")")
        assert panel.x_title.endswith(")") or panel.x_title in ("Participant", "Set", "Index", "Arm")
    return found, exhibits


def test_the_paper_s_table_and_figures_are_given_for_a_few_people():
    slopes = [-0.08, -0.1, -0.11, -0.13]
    found, exhibits = written([case(f"P{n}", slope, seed=n) for n, slope in enumerate(slopes)])
    assert exhibits["Each participant's strength and load"].rows[0] == [
        "P0",
        "27",
        "female",
        "136",
        "28.4",
        "3.41",
        "50",
    ]
    fsi, biceps, triceps = exhibits["Slopes in each set"].panels
    assert [bars.name for bars in fsi.series] == ["P0", "P1", "P2", "P3"]
    assert [bars.y[0] for bars in fsi.series] == pytest.approx(slopes, abs=0.01)
    assert biceps.y_range == triceps.y_range != fsi.y_range
    assert exhibits["SVR of FSI and of each muscle's IMNF"].panels[0].series[0].x[-1] == "All"
    assert {"The fresh cycles of P1", "Freshness Similarity Index of P1"} <= set(exhibits)
    assert all(row[2].endswith("*") for row in exhibits["Slopes of each participant"].rows)
    assert "fell significantly in 8 of 8 sets, and in every set for 4 of 4 participants" in found.findings[0]
    assert "a significant fall" in found.findings[1]
    assert "not shown to differ from zero" in found.findings[2]
    assert "Over a rest it recovered by" in found.findings[3]
    assert found.findings[4].endswith("it was significantly higher than for Biceps, Triceps.")


def test_the_group_s_tests_take_one_value_from_each_person():
    cases = [case(f"P{n}", -0.01 * n, seed=n) for n in range(6)]
    statistics = written(cases)[0].statistics
    sets = [[work["trends"] for work in each.data["sets"]] for each in cases]
    slopes = [np.mean([trends[0]["line"]["slope"] for trends in own]) for own in sets]
    fsi, biceps = ([np.mean([trends[index]["svr"] for trends in own]) for own in sets] for index in (0, 1))
    assert statistics["slope_tests"]["FSI"]["p"] == pytest.approx(stats.ttest_1samp(slopes, 0).pvalue)
    assert statistics["svr_against_fsi"]["paired_t"]["Biceps"]["t"] == pytest.approx(stats.ttest_rel(fsi, biceps)[0])


def test_no_session_and_a_session_without_a_cycle_give_no_results():
    assert written([])[0].findings == ["No session has been analysed, so there are no results."]
    found, _ = written([Case("P1", "loaded", {}, {})])
    assert found.findings[0].startswith("No set had enough usable cycles")
    assert [section.title for section in found.sections] == ["Strength and load"]


@pytest.mark.parametrize(
    ("people", "reason"), [(1, "there are fewer than two values"), (3, "all the values are equal")]
)
def test_one_person_or_equal_values_are_described_but_not_tested(people, reason):
    found, _ = written([case(f"P{n}") for n in range(people)])
    assert found.findings[0].endswith(f"a minute, which was not tested, as {reason}.")


def test_muscles_are_matched_by_name_and_those_that_someone_lacks_are_counted_as_missing():
    muscles = [PAIR, ("biceps",), ("BICEPS", *(f"Triceps {n}" for n in range(6)))]
    found, _ = written([case(f"P{n}", muscles=each, seed=n) for n, each in enumerate(muscles)])
    counts = {name: (each["n"], each["missing"]) for name, each in found.statistics["slopes"].items()}
    assert (counts["Biceps"], counts["Triceps"], counts["extensors"]) == ((3, 0), (1, 2), (2, 1))
    assert found.sections[1].paragraphs[-1].endswith("Triceps 4, Triceps 5.")


def test_a_large_study_is_drawn_as_boxes_and_its_people_go_to_the_appendix():
    found, exhibits = written([case(f"P{n:02}", seed=n) for n in range(30)])
    assert {series.kind for series in exhibits["Slopes in each set"].panels[0].series} == {"box"}
    tables = [each for section in found.sections for each in section.exhibits if isinstance(each, Table)]
    assert max(len(table.rows) for table in tables) < 10
    assert len(exhibits["Slopes of each participant"].rows) == 60


@pytest.mark.parametrize(("crossover", "people"), [(False, 8), (True, 4)])
def test_arms_are_compared_when_there_are_several(crossover, people):
    arms = {"rested": -0.05, "after work": -0.2}
    cases = [case(f"P{n % people}", arms[arm], arm=arm, seed=n) for n, arm in enumerate(sorted([*arms] * 4))]
    found, _ = written(cases, [*arms, "empty"], crossover)
    assert found.findings[-1].startswith("The arms differed in the slope of FSI")
    assert found.statistics["arms"]["fsi_slope_per_min"]["n"] == found.statistics["slopes"]["FSI"]["n"] == people


def test_the_methods_are_worded_from_the_parameters():
    methods = " ".join(written([], sets=1, work_s=90, load_percent=20, fresh_cycles=6, bins=10)[0].methods)
    for words in ("1 set of 90 s.", "20% of the highest pull", "first 6 cycles", "10 bins"):
        assert words in methods
