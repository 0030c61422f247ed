"""Every pair of groups, with each p adjusted for how many there are. A pair is named "first − second"."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import combinations
from typing import Literal, TypeVar

from analytics.statistics import studentized_range
from analytics.statistics.means import welch_t
from analytics.statistics.ranks import kruskal_wallis
from analytics.statistics.result import ALPHA, Estimate, Result
from analytics.statistics.samples import Groups, Sample, as_arrays, present
from analytics.wording import listed

Adjustment = Literal["Holm", "Bonferroni"]
_Group = TypeVar("_Group")


def pair_name(first: str, second: str) -> str:
    return f"{first} − {second}"


def each_pair(groups: Mapping[str, _Group], test: Callable[[dict[str, _Group]], Result]) -> dict[str, Result]:
    """A test of several groups, such as `log_rank`, made on each two. Nothing is adjusted."""
    return {pair_name(a, b): test({a: groups[a], b: groups[b]}) for a, b in combinations(groups, 2)}


def pairs(groups: Groups, test: Callable[[Sample, Sample], Result], method: Adjustment = "Holm") -> dict[str, Result]:
    """`test` is such as `welch_t`, `paired_t` or `wilcoxon`. The intervals are not adjusted."""
    return adjusted(each_pair(as_arrays(groups), lambda two: test(*two.values())), method)


def kruskal_wallis_pairs(groups: Groups, method: Adjustment = "Holm") -> dict[str, Result]:
    return adjusted(each_pair(as_arrays(groups), kruskal_wallis), method)


def games_howell(groups: Groups) -> dict[str, Result]:
    """Tukey's test for unequal variances. The intervals of the differences hold for all the pairs at once."""
    arrays = as_arrays(groups)
    compared = sum(len(present(values)[0]) > 1 for values in arrays.values())
    return each_pair(arrays, lambda two: _by_range(welch_t(*two.values()), compared))


def adjusted(results: Mapping[str, Result], method: Adjustment = "Holm") -> dict[str, Result]:
    """Any family of tests. One that could not be made does not count against the others."""
    tested = sorted((result.p, name) for name, result in results.items() if result.p is not None)
    family, highest = dict(results), 0.0
    for rank, (p, name) in enumerate(tested):
        highest = max(highest, min(1.0, p * (len(tested) - (rank if method == "Holm" else 0))))
        test, details = f"{results[name].test}, {method}-adjusted", {**results[name].details, "p_uncorrected": p}
        family[name] = replace(results[name], test=test, p=highest, details=details)
    return family


def _by_range(welch: Result, groups: int) -> Result:
    result = replace(welch, test="Games-Howell test")
    if welch.statistic is None or welch.p is None or welch.difference is None:
        return result
    margin = studentized_range.critical(ALPHA, groups, *welch.df) * welch.details["se"] / 2**0.5
    return replace(
        result,
        p=studentized_range.survival(abs(welch.statistic) * 2**0.5, groups, *welch.df),
        difference=Estimate.around(welch.difference.name, welch.difference.value, margin),
        details={**welch.details, "p_uncorrected": welch.p},
    )


def despite(results: Mapping[str, Result]) -> str:
    """What to add when the test of all groups shows nothing, so that the words agree with the table of pairs."""
    differing = [name for name, pair in results.items() if pair.significant]
    return f"The tests of pairs disagree for {listed(differing)}, so treat this with care." if differing else ""
