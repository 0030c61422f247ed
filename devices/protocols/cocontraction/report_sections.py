"""The study report's results: tracking, median frequency, maximal torque and perceived exertion."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from analytics import statistics
from analytics.assessments.directions import DIRECTIONS
from analytics.assessments.wrist_comparison import ByName, Comparison, Design
from analytics.exhibits import Mark, Panel, Section
from analytics.statistics import anova_table, box_panel, describe, results_table
from analytics.wording import stated_p
from devices.protocols.cocontraction.measures import MUSCLES
from devices.protocols.cocontraction.outcomes import SLOPE_READING, TITLES
from devices.protocols.cocontraction.report_exhibits import block_panel, by_block, figures, pair_tables, summary_table
from devices.protocols.cohort import Case
from devices.visit.scales import BORG

_BORG = "Borg CR10 (0 to 10)"
_FORMS = ("before", "after")


@dataclass(frozen=True)
class Part:
    findings: list[str]
    section: Section
    statistics: dict[str, Any]


def tracking(design: Design[Case], aided: list[str], outcome: str, key: str, meaning: str) -> Part:
    """Of the error or the effort: `outcome` is a day's mean, and `key` names its value in each block."""
    name, unit = TITLES[outcome]
    titled, days = f"{name} ({unit})", _compared(design, outcome)
    practised = {block: groups for block, groups in by_block(design, key).items() if block != "1"}
    two_way = design.two_way(practised, "Block")
    told = days if two_way["Arm"].reason else replace(days, overall=two_way["Arm"])
    finding = _finding(told, aided, name.lower(), unit if unit == "°" else f" {unit}")
    if two_way["Block"].significant:
        finding += f" {name} changed from block to block ({stated_p(two_way['Block'].p)})."
    panels = (
        box_panel(days.groups, titled, title="Each day, without the first block"),
        block_panel(design, key, "Tracking block (number)", titled, "Each block"),
    )
    exhibits = [
        *figures(name, "A point is one person's day. A line is an arm's mean, with its standard error.", *panels),
        statistics.descriptives_table(titled, days.groups),
        anova_table(f"{name}: arm by block", two_way, "The first block is left out."),
        *([anova_table(f"{name}: each day's mean", {"Arm": days.overall})] if two_way["Arm"].reason else []),
        *pair_tables(f"{titled}: arms in pairs", days),
    ]
    numbers = {outcome: days.as_json() | {"two_way": statistics.as_json(two_way)}}
    return Part([finding], Section(title=name, paragraphs=[meaning], exhibits=exhibits), numbers)


def frequency(design: Design[Case], aided: list[str]) -> Part:
    compared = {muscle: _compared(design, f"{muscle}_slope_hz_block") for muscle in MUSCLES.values()}
    titled = {muscle.title(): each for muscle, each in compared.items()}
    level = {"marks": [Mark(axis="y", at=0)]}
    boxes = [box_panel(c.groups, "Slope (Hz/block)", title=name).model_copy(update=level) for name, c in titled.items()]
    lines = [
        block_panel(design, f"{muscle}_mdf_hz", "Block of holds (number)", "Median frequency (Hz)", muscle.title())
        for muscle in compared
    ]
    exhibits = [
        *figures("Median frequency in the holds", "Each arm's mean, with its standard error.", *lines),
        *figures("Slope of the median frequency", "A point is one person's day. Above the line is a rise.", *boxes),
        summary_table("Slope of the median frequency (Hz/block)", titled),
        anova_table("Slopes: the arms compared", {name: each.overall for name, each in titled.items()}),
        *(t for name, each in titled.items() for t in pair_tables(f"{name}'s slope (Hz/block): arms in pairs", each)),
    ]
    findings = [
        _finding(c, aided, f"the slope of the {muscle}'s median frequency", " Hz/block")
        for muscle, c in compared.items()
    ]
    findings.append(SLOPE_READING)
    numbers = {f"{muscle}_slope_hz_block": each.as_json() for muscle, each in compared.items()}
    return Part(findings, Section(title="Median frequency", paragraphs=[SLOPE_READING], exhibits=exhibits), numbers)


def strength(design: Design[Case]) -> Part:
    kinds = {"mvt_nm": "before (N·m)", "mvt_change_percent": "change (%)"}
    names = {f"{way}_{kind}": f"{way.title()}, {words}" for kind, words in kinds.items() for way in DIRECTIONS.values()}
    compared = {outcome: _compared(design, outcome) for outcome in names}
    titled = {names[outcome]: each for outcome, each in compared.items()}
    panels = [box_panel(each.groups, title) for title, each in titled.items()]
    exhibits = [
        *figures("Maximal torque", "A point is one person's day. The change is from its start to its end.", *panels),
        summary_table("Maximal torque", titled),
        results_table("Maximal torque: the arms compared", {t: each.overall for t, each in titled.items()}, "Measure"),
        *(t for title, c in titled.items() if c.overall.significant for t in pair_tables(f"{title}: arms in pairs", c)),
    ]
    findings = _level_start("maximal torque", [compared[f"{way}_mvt_nm"] for way in DIRECTIONS.values()])
    findings += [
        change.finding(f"the change in maximal {way} torque", "%")
        for way in DIRECTIONS.values()
        if (change := compared[f"{way}_mvt_change_percent"]).overall.significant
    ]
    paragraph = "The torque before tracking shows whether the arms began alike. A fall by the end is a sign of fatigue."
    section = Section(title="Maximal torque", paragraphs=[paragraph], exhibits=exhibits)
    return Part(findings, section, {outcome: each.as_json() for outcome, each in compared.items()})


def exertion(design: Design[Case], aided: list[str]) -> Part:
    before, after = (design.ranks(design.values(_borg(form))) for form in _FORMS)
    numbers = {"borg_before": before.as_json(), "borg_after": after.as_json()}
    title = "Perceived exertion"
    if not any(describe(values).n for each in (before, after) for values in each.groups.values()):
        return Part([], Section(title=title, paragraphs=["Nobody gave a rating on Borg's scale."]), numbers)
    rows = {
        f"{arm}, {form}": each.groups[arm]
        for arm in design.arms
        for form, each in zip(_FORMS, (before, after), strict=True)
    }
    exhibits = [
        *figures(title, "Each arm's mean, with its standard error.", _rating_panel(before.groups, after.groups)),
        statistics.descriptives_table(_BORG, rows, "Arm and time"),
        results_table("Borg ratings: the arms compared", {"Before": before.overall, "After": after.overall}, "Rating"),
        *pair_tables("Borg ratings after: arms in pairs", after),
    ]
    findings = [_finding(after, aided, "the Borg rating at the end"), *_level_start("the Borg rating", [before])]
    paragraph = "Borg's CR10 runs from 0, no strain, to 10, the most. Only its whole numbers are offered."
    return Part(findings, Section(title=title, paragraphs=[paragraph], exhibits=exhibits), numbers)


def _compared(design: Design[Case], outcome: str) -> Comparison:
    return design.means(design.values(lambda case: case.outcomes.get(outcome)))


def _finding(comparison: Comparison, aided: list[str], subject: str, unit: str = "") -> str:
    """The study's own question is which way of turning the disturbance down is best."""
    if comparison.overall.significant:
        among = comparison.among(aided, "the aided arms")
    else:
        among = statistics.despite(comparison.pairs)
    return f"{comparison.finding(subject, unit)} {among}".strip()


def _borg(form: str) -> Callable[[Case], float | None]:
    return lambda case: next(iter(case.answers.get(form, {}).get(BORG.key, [])), None)


def _rating_panel(*forms: ByName) -> Panel:
    series = [
        statistics.mean_series(groups, groups.values(), form.title(), look, "bars")
        for look, (form, groups) in enumerate(zip(_FORMS, forms, strict=True))
    ]
    return Panel(x_title="Arm", y_title=_BORG, series=series, y_range=(0, 10))


def _level_start(subject: str, compared: list[Comparison]) -> list[str]:
    """Whether the arms began alike."""
    tested = [each.overall for each in compared if not each.overall.reason]
    if differing := [result for result in tested if result.significant]:
        p = stated_p(differing[0].p)
        return [f"The arms already differed in {subject} at the start ({p}), which may bias the rest."]
    return [f"No difference between the arms was shown in {subject} at the start."] * bool(tested)
