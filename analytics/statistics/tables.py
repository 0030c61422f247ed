"""The tables that every report has. A test that could not be made shows dashes, and the caption says why."""

from collections.abc import Callable, Mapping
from statistics import mode

from analytics.exhibits import Table
from analytics.statistics.descriptives import describe
from analytics.statistics.ranks import wilcoxon
from analytics.statistics.result import Estimate, Result
from analytics.statistics.samples import Groups, Sample, complete
from analytics.wording import MISSING, listed, number, p_value

Named = Mapping[str, Result]
"""By the name of each row."""


def descriptives_table(title: str, groups: Groups, heading: str = "Arm", caption: str = "") -> Table:
    summaries = {name: describe(sample) for name, sample in groups.items()}
    rows = [
        [
            name,
            _count(each.n, each.missing),
            each.mean_and_sd,
            number(each.se),
            each.interval,
            each.median_and_quartiles,
        ]
        for name, each in summaries.items()
    ]
    columns = [heading, "n", "Mean ± SD", "SE", "95% CI of the mean", "Median (quartiles)"]
    return Table(title=title, caption=caption, columns=columns, rows=rows)


def anova_table(title: str, results: Result | Named, caption: str = "") -> Table:
    """Of a one-way ANOVA, or of the terms of any other. Terms that share their error share its row."""
    terms = {"Between groups": results} if isinstance(results, Result) else results
    tested = list(terms.values())
    rows = []
    for (term, result), following in zip(terms.items(), [*tested[1:], None], strict=True):
        verdict = [number(result.statistic), p_value(result.p), _cell(result.effect)]
        df, df_error = result.df or (None, None)
        rows.append([term, *_squares(result.details.get("ss"), df), *verdict])
        error = result.details.get("ss_error")
        if error is not None and (following is None or following.details.get("ss_error") != error):
            rows.append(["Error", *_squares(error, df_error), "", "", ""])
    columns = ["Source", "Sum of squares", "df", "Mean square", "F", "p", _heading(terms, _effect) or "Effect size"]
    return Table(
        title=title, caption=_caption(terms, caption, _counts(terms), _sphericity(terms)), columns=columns, rows=rows
    )


def results_table(
    title: str, results: Named, heading: str = "Outcome", caption: str = "", *, uncorrected: bool = False
) -> Table:
    """A row for each test, of any kind. A column that no row needs is left out.

    `uncorrected` adds each p as it was before its adjustment.
    """
    each = results.values()
    stated = [MISSING if result.reason else result.stated for result in each]
    correlations = all(result.is_its_own_effect for result in each)
    effects = _heading(results, _effect), _estimates(results, _effect)
    unadjusted = [p_value(result.details.get("p_uncorrected", result.p)) for result in each]
    wanted = [
        ("n", [_count(result.n, result.missing) for result in each]),
        (_heading(results, _difference), _estimates(results, _difference)),
        effects if correlations else ("Statistic", stated),
        ("Unadjusted p" if uncorrected else "", unadjusted),
        ("p", [p_value(result.p) for result in each]),
        effects,
    ]
    columns = {name: cells for name, cells in wanted if name}
    rows = [list(row) for row in zip(results, *columns.values(), strict=True)]
    return Table(title=title, caption=_caption(results, caption), columns=[heading, *columns], rows=rows)


def pairs_table(title: str, results: Named, caption: str = "") -> Table:
    return results_table(title, results, "Pair", caption)


def before_after_table(
    title: str, ratings: Mapping[str, tuple[Sample, Sample]], heading: str = "Rating", caption: str = ""
) -> Table:
    """Each row's ratings before and after, of the people who gave both, and Wilcoxon's test of after less before."""
    rows, results = [], {}
    for name, (before, after) in ratings.items():
        both, missing = complete([before, after])
        test = results[name] = wilcoxon(both[:, 1], both[:, 0])
        medians = [describe(column).median_and_quartiles for column in both.T]
        rows.append(
            [name, _count(test.n, missing), *medians, number(test.statistic), p_value(test.p), _cell(test.effect)]
        )
    columns = [heading, "n", "Before", "After", "z", "p", "Rank-biserial r"]
    legend = "Medians, with quartiles. A positive z is a rise."
    return Table(title=title, caption=_caption(results, caption, legend), columns=columns, rows=rows)


def _effect(result: Result) -> Estimate | None:
    return result.effect


def _difference(result: Result) -> Estimate | None:
    return result.difference


def _heading(results: Named, pick: Callable[[Result], Estimate | None]) -> str:
    """Empty if no row has such an estimate."""
    estimates = [estimate for estimate in map(pick, results.values()) if estimate]
    name = " or ".join(dict.fromkeys(estimate.name for estimate in estimates))
    is_word = len(name.partition(" ")[0]) > 2
    return (name[0].upper() + name[1:] if is_word else name) + " (95% CI)" * any(e.low is not None for e in estimates)


def _estimates(results: Named, pick: Callable[[Result], Estimate | None]) -> list[str]:
    estimates = list(map(pick, results.values()))
    mixed = len({estimate.name for estimate in estimates if estimate}) > 1
    return [f"{each.name} = {each.cell()}" if each and mixed else _cell(each) for each in estimates]


def _cell(estimate: Estimate | None) -> str:
    return estimate.cell() if estimate else MISSING


def _count(n: int, missing: int) -> str:
    return f"{n:,} ({missing:,} missing)" if missing else f"{n:,}"


def _counts(results: Named) -> str:
    """The commonest n, and then any other."""
    counts = {name: _count(result.n, result.missing) for name, result in results.items()}
    if not counts:
        return ""
    usual = mode(counts.values())
    others = "; ".join(f"{count} for {name}" for name, count in counts.items() if count != usual)
    return f"n = {usual}, but {others}." if others else f"n = {usual}."


def _sphericity(terms: Named) -> str:
    epsilons = {term: result.details.get("epsilon") for term, result in terms.items()}
    each = "; ".join(f"{number(epsilon)} for {term}" for term, epsilon in epsilons.items() if epsilon)
    return each and f"Degrees of freedom and p are corrected by Greenhouse-Geisser ε: {each}."


def _squares(ss: float | None, df: float | None) -> list[str]:
    return [number(ss), number(df), number(ss / df if ss is not None and df else None)]


def _tests(results: Named) -> list[str]:
    """Where they differ, each but the commonest names its rows."""
    rows: dict[str, list[str]] = {}
    for name, result in results.items():
        if not result.reason:
            rows.setdefault(result.test, []).append(name)
    usual, *others = sorted(rows, key=lambda test: -len(rows[test])) or [""]
    return [usual and f"{usual}.", *(f"For {listed(rows[test])}: {test}." for test in others)]


def _caption(results: Named, *more: str) -> str:
    remarks: dict[str, list[str]] = {}
    for name, result in results.items():
        if remark := f"Not tested, as {result.reason}" if result.reason else result.note.removesuffix("."):
            remarks.setdefault(remark, []).append(name)
    placed = (
        f"{remark}." if len(names) == len(results) else f"{remark} ({'; '.join(names)})."
        for remark, names in remarks.items()
    )
    return " ".join(filter(None, (*_tests(results), *more, *placed)))
