"""The published study's tests of pooled samples, its tables 2 and 8 to 10. They are for comparison only."""

from collections import Counter
from collections.abc import Callable

from analytics.exhibits import Exhibit, Section, Table
from analytics.statistics import (
    Counts,
    as_json,
    describe_counts,
    each_pair,
    kruskal_wallis_of_counts,
    mean_ranks,
    results_table,
)
from analytics.wording import number
from devices.protocols.cohort import Case, Chapter
from devices.protocols.rowing.details import POOLED_HZ
from devices.protocols.rowing.report.arms import Arms

_CAVEAT = (
    f"The published study pooled everyone's {POOLED_HZ} Hz samples, and tested them as if each were independent. They "
    "are not: one person gives thousands, each much like the last, and whoever rows longer counts for more. So these p "
    "values are far too small and are not evidence of a difference. They are here only to set beside that study's "
    "tables. The tests with one value a participant are under “Load and work”."
)
_INDEX = (
    "ΔF·Δd is that study's measure of work: the scalar product of the changes in force and position from one sample to "
    "the next. Here the force is the participant's on the handle, and the product is kept to two significant digits."
)


def replication(arms: Arms) -> Chapter:
    measures: dict[str, tuple[str, str, Callable[[Case], list[tuple[float, int]]]]] = {
        "damping_ns_m": ("damping", "N·s/m", lambda case: arms.details(case).damping_counts),
        "force_change_n_cm": ("ΔF·Δd", "N·cm", lambda case: arms.details(case).index_counts),
    }
    exhibits: list[Exhibit] = []
    statistics = {}
    for key, (title, unit, counts_of) in measures.items():
        groups = {arm: _pooled(list(map(counts_of, cases))) for arm, cases in arms.compared(arms.cases).items()}
        overall, pairs = kruskal_wallis_of_counts(groups), each_pair(groups, kruskal_wallis_of_counts)
        statistics[key] = as_json({"overall": overall, "pairs": pairs})
        if overall.n and arms.comparable:
            caption = "n counts samples, not people. The pairs are not adjusted."
            tests = results_table(f"Tests of pooled {title}", {"All arms": overall, **pairs}, "Comparison", caption)
            exhibits += [_samples_table(f"Pooled samples of {title}", unit, groups), tests]
    section = Section(title="Replication of the pooled tests", paragraphs=[_CAVEAT, _INDEX], exhibits=exhibits)
    return Chapter([], [], [], {"pooled_replication": {"caveat": _CAVEAT, **statistics}}, [section] if exhibits else [])


def _pooled(sessions: list[list[tuple[float, int]]]) -> Counts:
    pooled = Counter[float]()
    for counts in sessions:
        pooled.update(dict(counts))
    return pooled


def _samples_table(title: str, unit: str, groups: dict[str, Counts]) -> Table:
    ranks = mean_ranks(groups)
    summaries = {arm: describe_counts(counts) for arm, counts in groups.items()}
    rows = [[arm, *map(number, (each.n, each.median, each.sd, ranks.get(arm)))] for arm, each in summaries.items()]
    return Table(title=title, columns=["Arm", "Samples", f"Median ({unit})", f"SD ({unit})", "Mean rank"], rows=rows)
