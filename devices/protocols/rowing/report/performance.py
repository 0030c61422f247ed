"""How long and how much people rowed: the study's table 3 and figures 13 to 16."""

from collections import Counter

from analytics.exhibits import Exhibit, Figure, Section, Table
from analytics.statistics import (
    Result,
    anova_table,
    as_json,
    describe,
    descriptives_table,
    pairs_table,
    results_table,
    welch_anova,
)
from devices.protocols.cohort import Chapter
from devices.protocols.rowing.outcomes import TITLES
from devices.protocols.rowing.report.arms import Arms, centres, flattened, sentences, titled, verdict
from devices.protocols.rowing.report.people import ending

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
    welch = {} if arms.cohort.crossover else {name: welch_anova(each) for name, each in groups.items()}
    pairs = {name: arms.mean_pairs(each) for name, each in groups.items()}
    findings = [
        sentences(
            verdict(subject, anova[name]),
            centres(name, groups[name], "mean"),
            _dissent(anova[name], welch.get(name)),
            arms.differing(anova[name], pairs[name]),
        )
        for name, subject in _SUBJECTS.items()
    ]
    caveats = [_BY_DESIGN] if len(set(arms.cohort.arms.values())) > 1 else []
    if anova["active_s"].significant or anova["repetitions"].significant:
        findings += caveats
    exhibits: list[Exhibit] = [
        Figure(
            title="Performance by arm",
            caption="Each point is a participant. The last panel holds only those who reported fatigue.",
            panels=list(map(arms.boxes, _SHOWN)),
        ),
        descriptives_table(
            "Outcomes by arm",
            {f"{titled(name)}: {arm}": values for name, each in groups.items() for arm, values in each.items()},
            "Outcome and arm",
            "A time to fatigue is missing for whoever had none.",
        ),
        anova_table("Analysis of variance", {titled(name): result for name, result in anova.items()}),
    ]
    if welch:
        exhibits.append(results_table("Without assuming equal variances", {TITLES[n][0]: welch[n] for n in welch}))
    if len(arms.cases) > 1:
        caption = "A difference is in the outcome's unit. Each p is adjusted within its outcome."
        exhibits.append(pairs_table("Pairs of arms", flattened({name: pairs[name] for name in _SHOWN}), caption))
    summaries = {name: {arm: describe(values) for arm, values in each.items()} for name, each in groups.items()}
    return Chapter(
        findings,
        [Section(title="Performance", paragraphs=caveats, exhibits=[*exhibits, _endings(arms)])],
        [_CROSSOVER if arms.cohort.crossover else _PARALLEL],
        as_json({"descriptives": summaries, "anova": anova, "welch": welch, "pairs": pairs}),
    )


def _dissent(anova: Result, welch: Result | None) -> str:
    if welch is None or welch.reason or welch.significant == anova.significant:
        return ""
    return f"Welch's ANOVA, which allows for unequal spread, disagrees ({welch}), so treat this with care."


def _endings(arms: Arms) -> Table:
    counts = Counter((ending(case), case.arm) for case in arms.cohort.cases)
    rows = [[why, *(str(counts[why, arm]) for arm in arms.cases)] for why in sorted({why for why, _ in counts})]
    return Table(title="Why the runs ended", caption="Numbers of sessions.", columns=["Ending", *arms.cases], rows=rows)
