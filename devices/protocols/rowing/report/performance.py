"""How long and how much people rowed: the study's table 3 and figures 13 to 16."""

from collections.abc import Iterator

from analytics.exhibits import Exhibit, Section, Table
from analytics.statistics import Result, anova_table, as_json, describe, pairs_table, results_table, welch_anova
from devices.protocols.cohort import Chapter
from devices.protocols.rowing.outcomes import TITLES
from devices.protocols.rowing.report.arms import Arms, centres, sentences, titled

_SUBJECTS = {"active_s": "active time", "repetitions": "the number of strokes", "repetitions_per_min": "pace"}
_SHOWN = (*_SUBJECTS, "first_reported_fatigue_s")
_BY_DESIGN = (
    "Each arm's rule also decides how soon the top level ends a run, so a difference in active time or strokes is "
    "partly made by the rules. It does not by itself show that people tired less."
)
_PARALLEL = (
    "The arms were compared by one-way ANOVA, as in the published study, and by Welch's ANOVA, which does not assume "
    "equal variances. Pairs of arms were compared by the Games-Howell test."
)
_CROSSOVER = (
    "Each participant rowed in every arm, so the arms were compared by repeated-measures ANOVA with the "
    "Greenhouse-Geisser correction, and pairs of arms by paired t-tests with Holm's adjustment. A test leaves out "
    "whoever lacks one of its values. The order of the arms and any carry-over were not modelled."
)


def performance(arms: Arms) -> Chapter:
    groups = {name: arms.outcome(name) for name in TITLES}
    anova = {name: arms.anova(each) for name, each in groups.items()}
    welch = {} if arms.cohort.crossover else {name: welch_anova(arms.compared(groups[name])) for name in groups}
    pairs = {name: arms.mean_pairs(each) for name, each in groups.items()}
    findings = [
        sentences(
            arms.finding(subject, centres(name, groups[name], "mean"), anova[name], pairs[name]),
            _dissent(anova[name], welch.get(name)),
        )
        for name, subject in _SUBJECTS.items()
    ]
    caveats = [_BY_DESIGN] if arms.comparable and len(set(arms.cohort.arms.values()) - {""}) > 1 else []
    if anova["active_s"].significant or anova["repetitions"].significant:
        findings += caveats
    exhibits: list[Exhibit] = [
        *arms.boxes("Each participant's performance", "Only those who reported fatigue have a time for it.", _SHOWN),
        arms.descriptives("Performance and fatigue by arm", (*_SHOWN, "first_detected_fatigue_s")),
    ]
    if arms.comparable:
        exhibits += _tests(anova, welch, pairs)
    summaries = {name: {arm: describe(values) for arm, values in each.items()} for name, each in groups.items()}
    return Chapter(
        findings,
        [Section(title="Performance", paragraphs=caveats, exhibits=exhibits)],
        [_CROSSOVER if arms.cohort.crossover else _PARALLEL],
        as_json({"descriptives": summaries, "anova": anova, "welch": welch, "pairs": pairs}),
    )


def _tests(anova: dict[str, Result], welch: dict[str, Result], pairs: dict[str, dict[str, Result]]) -> Iterator[Table]:
    yield anova_table("Analysis of variance", {titled(name): result for name, result in anova.items()})
    if welch:
        yield results_table("Without assuming equal variances", {TITLES[name][0]: welch[name] for name in welch})
    for name in _SHOWN:
        yield pairs_table(f"{titled(name)} in pairs of arms", pairs[name])


def _dissent(anova: Result, welch: Result | None) -> str:
    if welch is None or welch.reason or welch.significant == anova.significant:
        return ""
    return f"Welch's ANOVA, which allows for unequal spread, disagrees ({welch}), so treat this with care."
