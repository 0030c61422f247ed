"""The tests of a study report, with their tables and plots. See docs/statistics.md.

A sample is any iterable of numbers, with None or NaN for what is missing, and groups are a mapping of them by name.
A test gives a `Result`, and several give a dictionary of them. Too little data gives a `reason`, never an exception.

    groups = {"fixed": [410, 520, None], "detected": [980, 1200, 1130]}
    result = one_way_anova(groups)
    result.significant, f"The arms differ ({result}).", result.as_json()
    anova_table("Active time (s)", result), pairs_table("In pairs", games_howell(groups)), box_panel(groups, "Time (s)")
"""

from analytics.statistics.anova import anova_of_squares, one_way_anova, two_way_anova, welch_anova
from analytics.statistics.correlation import pearson, spearman
from analytics.statistics.counted import Counts, describe_counts, kruskal_wallis_of_counts, mean_ranks
from analytics.statistics.descriptives import Summary, describe
from analytics.statistics.means import one_sample_t, paired_t, welch_t
from analytics.statistics.pairwise import (
    adjusted,
    despite,
    each_pair,
    games_howell,
    kruskal_wallis_pairs,
    pair_name,
    pairs,
)
from analytics.statistics.panels import box_panel, mean_series, survival_panel
from analytics.statistics.ranks import friedman, kruskal_wallis, kruskal_wallis_of_h, wilcoxon
from analytics.statistics.repeated import mixed_anova, repeated_anova, two_way_repeated_anova
from analytics.statistics.result import ALPHA, Estimate, Result, as_json
from analytics.statistics.samples import Cells, Groups, Sample
from analytics.statistics.survival import Survival, Times, kaplan_meier, log_rank
from analytics.statistics.tables import anova_table, before_after_table, descriptives_table, pairs_table, results_table

__all__ = [
    "ALPHA",
    "Cells",
    "Counts",
    "Estimate",
    "Groups",
    "Result",
    "Sample",
    "Summary",
    "Survival",
    "Times",
    "adjusted",
    "anova_of_squares",
    "anova_table",
    "as_json",
    "before_after_table",
    "box_panel",
    "describe",
    "describe_counts",
    "descriptives_table",
    "despite",
    "each_pair",
    "friedman",
    "games_howell",
    "kaplan_meier",
    "kruskal_wallis",
    "kruskal_wallis_of_counts",
    "kruskal_wallis_of_h",
    "kruskal_wallis_pairs",
    "log_rank",
    "mean_ranks",
    "mean_series",
    "mixed_anova",
    "one_sample_t",
    "one_way_anova",
    "pair_name",
    "paired_t",
    "pairs",
    "pairs_table",
    "pearson",
    "repeated_anova",
    "results_table",
    "spearman",
    "survival_panel",
    "two_way_anova",
    "two_way_repeated_anova",
    "welch_anova",
    "welch_t",
    "wilcoxon",
]
