"""The load that each arm met, and the work done against it: the study's figures 10 to 12, by participant."""

import numpy as np

from analytics.exhibits import Exhibit, Figure, Panel, Section, Series
from analytics.statistics import as_json, pairs_table, results_table
from devices.protocols.cohort import Chapter
from devices.protocols.rowing.details import LEVEL_TITLE, TIME_TITLE, Details
from devices.protocols.rowing.outcomes import TITLES
from devices.protocols.rowing.report.arms import Arms, centres, flattened, sentences, verdict

_SUBJECTS = {"median_damping_ns_m": "the damping that people rowed against", "work_j": "mechanical work"}
_TESTED = (*_SUBJECTS, "force_change_index_n_cm")
_MOST_LINES = 12
"""In an arm with more people, their own lines would hide one another."""
_POINTS = 240
_MEASURES = (
    "A participant's damping is the median over their active time of the damping under water. Mechanical work is "
    "Σ F·Δd. The force-change index, Σ |ΔF|·|Δd| on 10 Hz samples, follows what the published study calls work, but is "
    "not an energy."
)
_PARALLEL = "These were compared by the Kruskal-Wallis test, overall and in pairs, with the effect size H/(N − 1)."
_CROSSOVER = "These were compared by Friedman's test, and in pairs by Wilcoxon's signed-rank test."


def load(arms: Arms) -> Chapter:
    groups = {name: arms.outcome(name) for name in _TESTED}
    ranks = {name: arms.ranks(each) for name, each in groups.items()}
    pairs = {name: arms.rank_pairs(each) for name, each in groups.items()}
    findings = [
        sentences(
            verdict(subject, ranks[name]),
            centres(name, groups[name], "median"),
            arms.differing(ranks[name], pairs[name]),
        )
        for name, subject in _SUBJECTS.items()
    ]
    exhibits: list[Exhibit] = [
        *_levels(arms),
        Figure(
            title="Damping and work by arm", caption="Each point is a participant.", panels=[*map(arms.boxes, _TESTED)]
        ),
        results_table("Damping and work, by rank", {TITLES[name][0]: result for name, result in ranks.items()}),
    ]
    if len(arms.cases) > 1:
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
    panels = [_level_panel(arm, sessions) for arm, sessions in rowed.items() if sessions]
    caption = (
        f"Each participant has a line in an arm of up to {_MOST_LINES}. A larger arm has the median and quartiles of "
        "those still rowing, who grow fewer with time."
    )
    return [Figure(title="Level over time in each arm", caption=caption, panels=panels)] if panels else []


def _level_panel(arm: str, sessions: list[Details]) -> Panel:
    if len(sessions) <= _MOST_LINES:
        series = [session.level_series(look=look) for look, session in enumerate(sessions)]
    else:
        times_s = np.linspace(0, max(session.duration_s for session in sessions), _POINTS + 1)
        levels = np.array([list(map(session.level_at, times_s.tolist())) for session in sessions], dtype=float)
        lower, median, upper = np.nanquantile(levels, [0.25, 0.5, 0.75], axis=0)
        series = [
            Series("steps", times_s, median, name="Median"),
            Series("steps", times_s, lower, name="Quartiles", look=1),
            Series("steps", times_s, upper, look=1),
        ]
    title = f"{arm} (n = {len(sessions)})"
    return Panel(title=title, x_title=TIME_TITLE, y_title=LEVEL_TITLE, series=series, y_range=(0, 105))
