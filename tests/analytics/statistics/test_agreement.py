"""Each test against a second implementation, on seeded data with ties, unequal groups and missing values."""

from collections import Counter
from itertools import combinations

import numpy as np
import pandas as pd
import pingouin as pg
import pytest
from scipy import stats as scipy
from scipy.stats import nct
from statsmodels.duration.survfunc import SurvfuncRight, survdiff
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.oneway import confint_effectsize_oneway
from statsmodels.stats.weightstats import DescrStatsW

from analytics import statistics as ours
from analytics.statistics import studentized_range

pytestmark = pytest.mark.filterwarnings("ignore:::pingouin", "ignore:::statsmodels")


def close(expected, rel=1e-6):
    return pytest.approx(np.ravel(expected).astype(float).tolist(), rel=rel, abs=1e-9)


def drawn(random, size, mean=0.0, sd=1.0):
    """To the nearest half, so with ties, and with one value missing."""
    values = np.round(random.normal(mean, sd, size) * 2) / 2
    values[random.integers(size)] = np.nan
    return values


def long(groups):
    return pd.concat(pd.DataFrame({"y": y, "group": name}) for name, y in groups.items()).reset_index(drop=True)


def long_cells(cells, *, same_people):
    frames = (
        pd.DataFrame({"y": y, "a": a, "b": b, "who": [f"{'' if same_people else a}{n}" for n in range(len(y))]})
        for a, row in cells.items()
        for b, y in row.items()
    )
    return pd.concat(frames).reset_index(drop=True)


def only_complete(frame):
    return frame[~frame.who.isin(frame.who[frame.y.isna()])]


@pytest.fixture(params=[1, 2])
def random(request):
    return np.random.default_rng(request.param)


@pytest.fixture
def groups(random):
    return {"a": drawn(random, 9), "b": drawn(random, 14, 1, 2), "c": drawn(random, 11, 1.5, 0.7)}


@pytest.fixture
def conditions(random):
    person = random.integers(-2, 3, 18)
    return {name: person + drawn(random, 18, n / 2, 1 + n / 2) for n, name in enumerate("abcd")}


@pytest.fixture
def cells(random):
    return {
        a: {b: drawn(random, size, n * size / 20, 1 + n) for n, b in enumerate("klmn")}
        for a, size in {"p": 11, "q": 16}.items()
    }


def test_descriptives(groups):
    summary, series = ours.describe(groups["b"]), pd.Series(groups["b"])
    assert (summary.n, summary.missing) == (13, 1)
    found = [summary.mean, summary.sd, summary.minimum, summary.q1, summary.median, summary.q3, summary.maximum]
    assert found == close(series.describe()[1:])
    assert [summary.se, summary.low, summary.high] == close(
        [series.sem(), *DescrStatsW(series.dropna()).tconfint_mean()]
    )


def test_one_way_anova_with_its_sums_of_squares_and_the_interval_of_its_effect(groups):
    result, theirs = ours.one_way_anova(groups), pg.anova(long(groups), "y", "group", detailed=True)
    assert (result.n, result.missing) == (31, 3)
    assert [result.statistic, result.p, result.effect.value] == close(theirs.loc[0, ["F", "p_unc", "np2"]])
    assert [result.details["ss"], result.details["ss_error"], *result.df] == close([*theirs.SS, *theirs.DF])
    interval = np.nan_to_num(confint_effectsize_oneway(result.statistic, result.df).ci_eta ** 2)
    assert [result.effect.low, result.effect.high] == pytest.approx(interval, abs=1e-4)


def test_welchs_anova(groups):
    result, theirs = ours.welch_anova(groups), pg.welch_anova(long(groups), "y", "group").iloc[0]
    found = [result.statistic, *result.df, result.p, result.effect.value]
    assert found == close(theirs[["F", "ddof1", "ddof2", "p_unc", "np2"]])


def test_games_howell(groups):
    theirs = pg.pairwise_gameshowell(long(groups), "y", "group", effsize="cohen")
    pairs = ours.games_howell(groups)
    assert list(pairs) == ["a − b", "a − c", "b − c"]
    for result, (_, row) in zip(pairs.values(), theirs.iterrows(), strict=True):
        found = [result.difference.value, result.statistic, *result.df, result.p, result.effect.value]
        assert found == close(row[["diff", "T", "df", "pval", "cohen"]], rel=1e-5)
        reach = (result.difference.high - result.difference.value) / row.se * 2**0.5
        assert scipy.studentized_range.sf(reach, 3, row.df) == pytest.approx(0.05, abs=1e-6)


@pytest.mark.parametrize(("q", "k", "df"), [(0.5, 2, 1), (27, 3, 1), (5, 10, 2.5), (3.5, 3, 27), (6, 20, 2000)])
def test_the_studentized_range(q, k, df):
    assert studentized_range.survival(q, k, df) == pytest.approx(scipy.studentized_range.sf(q, k, df), rel=1e-4)


@pytest.mark.parametrize("method", ["Holm", "Bonferroni"])
def test_adjusted_pairs(conditions, method):
    results = ours.pairs(conditions, ours.paired_t, method).values()
    twos = combinations(conditions.values(), 2)
    raw = [scipy.ttest_rel(*two, nan_policy="omit").pvalue for two in twos]
    assert [result.details["p_uncorrected"] for result in results] == close(raw)
    assert [result.p for result in results] == close(multipletests(raw, method=method.lower())[1])


def test_t_tests(groups, conditions):
    a, b, first, second = groups["a"], groups["b"], conditions["a"], conditions["d"]
    for result, theirs in [
        (ours.welch_t(a, b), pg.ttest(a, b, correction=True)),
        (ours.paired_t(first, second), pg.ttest(first, second, paired=True)),
        (ours.one_sample_t(b), pg.ttest(b, 0)),
    ]:
        assert [result.statistic, *result.df, result.p] == close(theirs[["T", "dof", "p_val"]])
        assert [result.difference.low, result.difference.high] == pytest.approx(theirs.CI95.item(), abs=0.0051)


def test_cohens_d_and_its_interval(groups, conditions):
    """At each end of the interval, the t that was seen lies 2.5% into a tail."""
    a, b = groups["a"], groups["b"]
    paired = ours.paired_t(conditions["a"], conditions["d"])
    for effect, d, t, df in [
        (ours.welch_t(a, b).effect, pg.compute_effsize(a, b), pg.ttest(a, b, correction=False)["T"].item(), 19),
        (paired.effect, paired.statistic / paired.n**0.5, paired.statistic, paired.n - 1),
    ]:
        assert [effect.value] == close([d])
        tails = [nct.cdf(t, df, end * t / d) for end in (effect.low, effect.high)]
        assert tails == pytest.approx([0.975, 0.025], abs=1e-6)


def test_kruskal_wallis_overall_and_in_pairs(groups):
    tests = {"abc": ours.kruskal_wallis(groups), "ac": ours.kruskal_wallis_pairs(groups)["a − c"]}
    for names, result in tests.items():
        theirs = pg.kruskal(long({name: groups[name] for name in names}), "y", "group")
        assert [result.statistic, result.details.get("p_uncorrected", result.p)] == close(theirs[["H", "p_unc"]])
        assert result.effect.value == pytest.approx(theirs.H.item() / (result.n - 1))


def test_counted_samples_give_what_the_listed_ones_do(groups):
    frame = long(groups).dropna()
    counts = {name: Counter(rows.y) for name, rows in frame.groupby("group")}
    result = ours.kruskal_wallis_of_counts(counts)
    assert [result.statistic, result.p] == close(pg.kruskal(frame, "y", "group")[["H", "p_unc"]])
    assert list(ours.mean_ranks(counts).values()) == close(frame.y.rank().groupby(frame.group).mean())
    for name, rows in frame.groupby("group"):
        summary = ours.describe_counts(counts[name])
        assert [summary.n, summary.mean, summary.median, summary.sd] == close(
            rows.y.agg(["size", "mean", "median", "std"])
        )


def test_wilcoxon(conditions):
    result = ours.wilcoxon(conditions["d"], conditions["a"])
    theirs = pg.wilcoxon(conditions["d"], conditions["a"], method="asymptotic", correction=False)
    assert [result.details["W"], result.p, result.effect.value] == close(theirs[["W_val", "p_val", "RBC"]])
    assert result.statistic == pytest.approx(np.sign(result.effect.value) * scipy.norm.isf(result.p / 2))


@pytest.mark.parametrize("changes", [[1, 1, 1, 1], [2, -1, 3, 0, 3, 1]])
def test_wilcoxon_is_exact_for_a_few_changes(changes):
    theirs = scipy.wilcoxon(changes, method=scipy.PermutationMethod())
    assert ours.wilcoxon(changes, [0] * len(changes)).p == pytest.approx(theirs.pvalue)


def test_friedman(conditions):
    result, theirs = ours.friedman(conditions), pg.friedman(pd.DataFrame(conditions))
    assert [result.statistic, result.p, result.effect.value] == close(theirs[["Q", "p_unc", "W"]])
    assert (result.n, result.missing) == (n := len(pd.DataFrame(conditions).dropna()), 18 - n)


@pytest.mark.parametrize("method", ["pearson", "spearman"])
def test_correlations(conditions, method):
    result = getattr(ours, method)(conditions["a"], conditions["b"])
    theirs = pg.corr(conditions["a"], conditions["b"], method=method)
    assert [result.n, result.statistic, result.p] == close(theirs[["n", "r", "p_val"]])
    # Bonett and Wright's variance is Fisher's for a smaller sample.
    n = result.n if method == "pearson" else 3 + (result.n - 3) / (1 + result.statistic**2 / 2)
    interval = pg.compute_esci(result.statistic, n, n, eftype="r", decimals=9)
    assert [result.effect.low, result.effect.high] == close(interval)


def test_spearman_is_exact_for_a_few_people():
    x, y = scipy.rankdata([1, 2, 3, 4, 5, 6]), scipy.rankdata([2, 1, 4, 4, 9, 7])
    theirs = scipy.pearsonr(x, y, method=scipy.PermutationMethod())
    assert ours.spearman(x, y).p == pytest.approx(theirs.pvalue)
    assert ours.spearman([1, 2, 3], [4, 5, 9]).p == pytest.approx(1 / 3)


def test_two_way_anova(cells):
    theirs = pg.anova(long_cells(cells, same_people=False), "y", ["a", "b"], ss_type=2)
    results = ours.two_way_anova(cells, ("Arm", "Level"))
    assert list(results) == ["Arm", "Level", "Arm × Level"]
    found = [x for each in results.values() for x in (each.details["ss"], each.statistic, each.p, each.effect.value)]
    assert found == close(theirs[["SS", "F", "p_unc", "np2"]][:3])


def test_repeated_measures_anova(conditions):
    result = ours.repeated_anova(conditions)
    theirs = pg.rm_anova(pd.DataFrame(conditions), correction=True, effsize="np2")
    found = [
        result.statistic,
        result.details["p_uncorrected"],
        result.p,
        result.details["epsilon"],
        result.effect.value,
    ]
    assert found == close(theirs[["F", "p_unc", "p_GG_corr", "eps", "np2"]])


def test_two_way_repeated_measures_anova(random):
    cells = {a: {b: drawn(random, 22, n * m / 3, 1 + n) for n, b in enumerate("klmn")} for m, a in enumerate("pq")}
    frame = only_complete(long_cells(cells, same_people=True))
    theirs = pg.rm_anova(frame, "y", ["a", "b"], "who", effsize="np2")
    results = ours.two_way_repeated_anova(cells, ("A", "B")).values()
    found = [x for each in results for x in (each.statistic, each.p, each.details.get("epsilon", 1), each.effect.value)]
    assert found == close(theirs[["F", "p_GG_corr", "eps", "np2"]])
    assert {each.n for each in results} == {frame.who.nunique()}


def test_mixed_anova(cells):
    frame = only_complete(long_cells(cells, same_people=False))
    theirs = pg.mixed_anova(frame, "y", "b", "who", "a")
    results = ours.mixed_anova(cells, ("Arm", "Level"))
    found = [
        (each.statistic, each.details.get("p_uncorrected", each.p), each.effect.value) for each in results.values()
    ]
    assert np.ravel(found).tolist() == close(theirs[["F", "p_unc", "np2"]])
    residuals = frame.assign(y=frame.y - frame.groupby(["a", "b"]).y.transform("mean"))
    assert results["Level"].details["epsilon"] == pytest.approx(pg.epsilon(residuals, "y", "b", "who"))


@pytest.fixture
def times(random, groups):
    return {name: [(abs(t) + 1, bool(random.random() < 0.75)) for t in values] for name, values in groups.items()}


def test_kaplan_meier(times):
    curve = ours.kaplan_meier(times["b"])
    theirs = SurvfuncRight(*np.array([row for row in times["b"] if np.isfinite(row[0])]).T)
    assert (curve.n, curve.missing, curve.events + len(curve.censored)) == (13, 1, 13)
    assert [curve.free[curve.times.index(t)] for t in theirs.surv_times] == close(theirs.surv_prob)
    assert curve.median == theirs.quantile(0.5)
    low, high = theirs.quantile_ci(0.5, method="cloglog")
    # Where the curve is zero it has no band, and statsmodels takes that for the bound.
    assert (curve.low, curve.high) == (low, high if high < max(curve.times) else None)


@pytest.mark.parametrize("names", ["abc", "ac"])
def test_log_rank(times, names):
    rows = np.array([(t, seen, n) for n, name in enumerate(names) for t, seen in times[name] if np.isfinite(t)])
    result = ours.log_rank({name: times[name] for name in names})
    assert [result.statistic, result.p] == close(survdiff(*rows.T))
    assert (result.n, result.missing, result.df) == (len(rows), len(names), (len(names) - 1,))
