"""The load that each arm met, and the work done against it: the study's figures 10 to 12, by participant."""

import numpy as np

from analytics.exhibits import Exhibit, Figure, Section, Series
from analytics.statistics import as_json, pairs_table, results_table
from devices.protocols.cohort import Chapter
from devices.protocols.rowing.details import Details, level_panel
from devices.protocols.rowing.outcomes import TITLES
from devices.protocols.rowing.report.arms import Arms, centres, figure_of, flattened, sentences

_SUBJECTS = {"median_damping_ns_m": "damping", "work_j": "mechanical work"}
_TESTED = (*_SUBJECTS, "force_change_index_n_cm")
_MOST_LINES = 12
"""In an arm with more people, their own lines would hide one another."""
_POINTS = 240
_MEASURES = (
    "A participant's damping is the median over their active time of the damping under water. Mechanical work is "
    "Σ F·Δd. The force-change index, Σ ΔF·Δd on 10 Hz samples, is what the published study calls work, but is "
    "not an energy."
)
_PARALLEL = "These were compared by the Kruskal-Wallis test, overall and in pairs, with the effect size H/(N − 1)."
_CROSSOVER = "These were compared by Friedman's test, and in pairs by Wilcoxon's signed-rank test."


def load(arms: Arms) -> Chapter:
    groups = {name: arms.outcome(name) for name in _TESTED}
    ranks = {name: arms.ranks(each) for name, each in groups.items()}
    pairs = {name: arms.rank_pairs(each) for name, each in groups.items()}
    findings = [
        arms.finding(subject, centres(name, groups[name], "median"), ranks[name], pairs[name])
        for name, subject in _SUBJECTS.items()
    ]
    exhibits: list[Exhibit] = [
        *_levels(arms),
        *arms.boxes("Each participant's damping and work", "Damping is their median over time.", _TESTED),
        arms.descriptives("Damping and work by arm", _TESTED),
    ]
    if arms.comparable:
        exhibits.append(results_table("Damping and work, by rank", {TITLES[name][0]: ranks[name] for name in ranks}))
        exhibits.append(pairs_table("Damping and work in pairs of arms", flattened(pairs)))
    crossover = arms.cohort.crossover
    return Chapter(
        findings,
        [Section(title="Load and work", exhibits=exhibits)],
        [sentences(_MEASURES, _CROSSOVER if crossover else _PARALLEL, "The pairs have Holm's adjustment.")],
        as_json({"friedman" if crossover else "kruskal_wallis": ranks, "rank_pairs": pairs}),
    )


def _levels(arms: Arms) -> list[Figure]:
    rowed = {arm: [each for each in map(arms.details, cases) if each.levels] for arm, cases in arms.cases.items()}
    panels = [
        level_panel(_lines(sessions), arms.parameters, f"{arm} (n = {len(sessions)})")
        for arm, sessions in rowed.items()
    ]
    caption = (
        f"Each participant has a line in an arm of up to {_MOST_LINES}. A larger arm has the median and quartiles of "
        "those still rowing, who grow fewer with time."
    )
    return figure_of("Level over time in each arm", caption, panels)


def _lines(sessions: list[Details]) -> list[Series]:
    if len(sessions) <= _MOST_LINES:
        return [session.level_series() for session in sessions]
    times_s = np.linspace(0, max(session.duration_s for session in sessions), _POINTS + 1)
    levels = np.array([list(map(session.level_at, times_s.tolist())) for session in sessions], dtype=float)
    lower, median, upper = np.nanquantile(levels, [0.25, 0.5, 0.75], axis=0)
    return [
        Series("steps", times_s, median, name="Median"),
        Series("steps", times_s, lower, name="Quartiles", look=2),
        Series("steps", times_s, upper, look=2),
    ]
