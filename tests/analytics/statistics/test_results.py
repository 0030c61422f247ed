import json
import math

import numpy as np
import pytest

from analytics import statistics as stats
from analytics.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")

GROUPS = {"a": [1, 2, 3, None], "b": [4, 6, 8, 7], "c": [9, 9, 10, 12]}
THIN = {
    "nothing": {},
    "empty": {"a": [], "b": []},
    "all missing": {"a": [None, math.nan], "b": [math.inf, None]},
    "one person": {"a": [3], "b": [None]},
    "one each": {"a": [3], "b": [4]},
    "all equal": {"a": [5, 5, 5], "b": [5, 5, 5]},
    "all zero": {"a": [0, 0, 0], "b": [0, 0, 0]},
}


def every_test(groups):
    first, second = [*groups.values(), [], []][:2]
    of_groups = (stats.one_way_anova, stats.welch_anova, stats.kruskal_wallis, stats.friedman, stats.repeated_anova)
    of_two = (stats.welch_t, stats.paired_t, stats.wilcoxon, stats.pearson, stats.spearman)
    results = {test.__name__: test(groups) for test in of_groups} | {t.__name__: t(first, second) for t in of_two}
    for test in (stats.two_way_anova, stats.mixed_anova, stats.two_way_repeated_anova):
        results |= test({"x": groups, "y": groups}, (test.__name__, f"{test.__name__} within"))
    results["log_rank"] = stats.log_rank({name: [(t, False) for t in sample] for name, sample in groups.items()})
    return results | stats.games_howell(groups) | {"one_sample_t": stats.one_sample_t(first)}


def test_the_published_sums_of_squares_give_the_published_f():
    result = stats.anova_of_squares(129_105, 117_829, 2, 27)
    assert (round(result.statistic, 3), result.n) == (14.792, 30)
    assert result.p < 0.0005


def test_the_published_h_gives_the_published_effect_size():
    assert round(100 * stats.kruskal_wallis_of_h(9_979.187, 180_451, 3).effect.value, 3) == 5.530


@pytest.mark.parametrize("groups", THIN.values(), ids=THIN)
def test_too_little_data_gives_a_reason_and_nulls(groups):
    results = every_test(groups)
    for name, result in results.items():
        assert result.reason in result.sentence(), name
        assert result.reason, name
        assert not result.significant
        assert result.as_json()[result.symbol] is result.as_json()["p"] is None
    json.dumps(stats.as_json(results), allow_nan=False)
    for table in stats.results_table("", results), stats.anova_table("", results["one_way_anova"]):
        assert "Not tested, as" in table.caption
        assert {len(row) for row in table.rows} == {len(table.columns)}


@pytest.mark.parametrize("seed", range(20))
def test_no_small_sample_gives_a_nan_a_warning_or_an_exception(seed):
    random = np.random.default_rng(seed)
    size, scale = random.integers(2, 6), 10.0 ** random.integers(-9, 9)
    choices = np.array([0.1, 0.2, 0.3, 0.1 + 0.2, np.nan])[: random.integers(2, 6)] * scale
    groups = {name: random.choice(choices, size) for name in "abc"}
    times = {name: [(t, random.random() < 0.6) for t in sample] for name, sample in groups.items()}
    results = every_test(groups) | {"log_rank": stats.log_rank(times)} | stats.each_pair(times, stats.log_rank)
    json.dumps(stats.as_json(results | {"curve": stats.kaplan_meier(times["a"])}), allow_nan=False)
    for result in results.values():
        assert bool(result.reason) != (result.p is not None and 0 <= result.p <= 1)


def test_rounding_error_is_not_taken_for_a_difference():
    assert stats.one_way_anova({"a": [0.3, 0.3], "b": [0.1 + 0.2, 0.3]}).reason == "all the values are equal"
    assert stats.paired_t([0.2, 0.3, 0.4], [0.1, 0.2, 0.3]).reason == "the differences are the same for everyone"
    tenths, whole = stats.wilcoxon([0.2, 0.3, 0.3], [0.1, 0.2, 0.4]), stats.wilcoxon([2, 3, 3], [1, 2, 4])
    assert tenths.statistic == whole.statistic


def test_an_effect_too_near_one_or_zero_has_no_interval():
    effect = stats.one_way_anova({"a": [540, 540, 540.01], "b": [1200, 1200, 1200]}).effect
    assert (effect.value, effect.low) == (pytest.approx(1), None)
    assert stats.one_way_anova({"a": [1, 2, 3], "b": [3, 2, 1]}).effect == stats.Estimate("η²", 0)


def test_an_empty_group_is_named_and_the_others_are_compared():
    result = stats.one_way_anova({**GROUPS, "d": [None]})
    assert result.statistic == stats.one_way_anova(GROUPS).statistic
    assert (result.missing, result.note) == (2, "Left out for having no values: d.")
    pairs = stats.games_howell({**GROUPS, "d": []})
    assert pairs["a − b"] == stats.games_howell(GROUPS)["a − b"]
    assert pairs["a − d"].reason == "each group needs at least two values"


def test_a_caption_says_which_rows_a_remark_is_about():
    results = {"Time": stats.one_way_anova(GROUPS), "Work": stats.one_way_anova({**GROUPS, "d": []})}
    assert stats.results_table("", results).caption == "One-way ANOVA. Left out for having no values: d (Work)."


def test_paired_samples_of_two_lengths_are_refused():
    with pytest.raises(InputError, match="one length"):
        stats.paired_t([1, 2, 3], [1, 2])


def test_the_hazard_ratio_is_of_the_first_group_to_the_second():
    result = stats.log_rank({"soon": [(1, True), (2, True)], "late": [(3, True), (4, False)]})
    excess, variance = 2 - (2 / 4 + 1 / 3), 1 / 4 + 2 / 9
    assert result.effect.value == pytest.approx(math.exp(excess / variance))
    assert result.effect.high / result.effect.value == pytest.approx(math.exp(1.96 / variance**0.5), rel=1e-4)


def test_the_interval_for_several_groups_covers_the_spread_of_their_log_hazards():
    random, logs = np.random.default_rng(0), np.array([-0.5, 0, 0.5])

    def trial():
        times = {str(log): random.exponential(math.exp(-log), 40).clip(max=1) for log in logs}
        return stats.log_rank({name: zip(each, each < 1, strict=True) for name, each in times.items()}).effect

    effects = [trial() for _ in range(300)]
    assert np.mean([each.low < logs.std() < each.high for each in effects]) == pytest.approx(0.95, abs=0.03)
    assert np.median([each.value for each in effects]) == pytest.approx(logs.std(), rel=0.1)


def test_a_result_is_worded_with_its_effect_and_its_count():
    assert stats.kruskal_wallis(GROUPS).sentence() == (
        "Kruskal-Wallis test: H(2) = 8.95, p = 0.011; H/(N − 1) = 0.895; n = 11, 1 missing."
    )
    assert str(stats.pearson([1, 2, 3, 4], [2, 1, 4, 3])) == "r = 0.600, 95% CI −0.853 to 0.990, p = 0.400; n = 4"


def test_an_anova_table_has_one_row_for_an_error_that_terms_share():
    one_way = stats.anova_table("", stats.anova_of_squares(129_105, 117_829, 2, 27))
    assert one_way.rows[0][:6] == ["Between groups", "129,105", "2", "64,552", "14.8", "< 0.001"]
    assert one_way.rows[1][:4] == ["Error", "117,829", "27", "4,364"]
    other = {"a": [2, 5, 3, 4], "b": [4, 4, 9, 1], "c": [7, 3, 3, 8]}
    mixed = stats.anova_table("", stats.mixed_anova({"x": GROUPS, "y": other}, ("Arm", "Level")))
    assert [row[0] for row in mixed.rows] == ["Arm", "Error", "Level", "Arm × Level", "Error"]
    assert "n = 7 (1 missing). Degrees of freedom and p are corrected by Greenhouse-Geisser" in mixed.caption


def test_a_table_of_ratings_describes_only_those_who_gave_both():
    table = stats.before_after_table("", {"Fatigue": ([0, 1, 2, 9], [2, 4, 3, None])})
    assert table.rows == [["Fatigue", "3 (1 missing)", "1 (0.500 to 1.50)", "3 (2.50 to 3.50)", "1.60", "0.250", "1"]]


def test_a_table_of_descriptives_has_dashes_for_what_is_unknown():
    rows = stats.descriptives_table("", {"one": [4], "none": [None]}).rows
    assert rows == [["one", "1", "4", "–", "–", "4"], ["none", "0 (1 missing)", "–", "–", "–", "–"]]


def test_a_group_keeps_its_look_after_an_empty_one():
    boxes = stats.box_panel({"a": [], "b": [1, None, 2]}, "Time (s)").series
    assert [(box.x, box.y, box.look) for box in boxes] == [(["b"], [1, 2], 1)]


def test_a_survival_curve_starts_at_everyone_and_marks_who_was_censored():
    curve = stats.kaplan_meier([(10, True), (20, False), (30, True), (40, False)])
    steps, marks = stats.survival_panel({"a": curve}, "Time (s)", "Free (%)").series
    assert (steps.x, steps.y) == ([0, 10, 20, 30, 40], [100, 75, 75, 37.5, 37.5])
    assert (marks.x, marks.y) == ([20, 40], [75, 37.5])


def test_a_mean_curve_has_its_standard_errors():
    series = stats.mean_series([0, 1], [[1, 3], [5, None]])
    assert (series.y, series.error) == ([2, 5], [1, 0])
