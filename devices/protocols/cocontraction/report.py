"""The co-contraction protocol's chapter of a study report."""

from collections import Counter
from dataclasses import replace

from analytics.assessments.wrist_comparison import Design
from analytics.exhibits import Section, Table
from analytics.wording import listed
from devices.protocols.cocontraction.report_exhibits import practice_figures
from devices.protocols.cocontraction.report_methods import methods
from devices.protocols.cocontraction.report_sections import Part, exertion, frequency, strength, tracking
from devices.protocols.cohort import Case, Chapter, Cohort

_UNAIDED = {"baseline", "control"}
_ERROR = "The RMS difference between the wrist and its target. The first block of each day counts as practice."
_EFFORT = (
    "The two muscles' squared EMG while tracking, which the published study calls metabolic cost. Each muscle's is "
    "divided by that in its first hold of the day, so 1 is the effort of one muscle in a hold."
)
_ORDER = (
    "In this protocol the baseline day comes first and the control day last, so their differences from the others "
    "may in part be practice. Only the days between them are in random order."
)


def chapter(cohort: Cohort) -> Chapter:
    design = Design({(case.participant, case.arm): case for case in cohort.cases}, list(cohort.arms), cohort.crossover)
    aided = [arm for arm, rule in cohort.arms.items() if rule not in _UNAIDED]
    error = tracking(design, aided, "tracking_error_deg", "error_deg", _ERROR)
    practice = practice_figures([case for case in cohort.cases if cohort.arms.get(case.arm) == "baseline"])
    error = replace(error, section=error.section.model_copy(update={"exhibits": [*error.section.exhibits, *practice]}))
    effort = tracking(design, aided, "effort_ratio", "effort_ratio", _EFFORT)
    parts = [_days(cohort, design), error, effort, frequency(design, aided), exertion(design, aided), strength(design)]
    worded = methods(cohort.parameters, cohort.crossover)
    numbers = {name: value for part in parts for name, value in part.statistics.items()}
    if not cohort.cases:
        return Chapter(["No day has been analysed yet."], [], worded, numbers)
    findings = [finding for part in parts for finding in part.findings]
    if cohort.crossover and len(cohort.arms) > 1 and _UNAIDED & set(cohort.arms.values()):
        findings.append(_ORDER)
    return Chapter(findings, [part.section for part in parts], worded, numbers)


def _days(cohort: Cohort, design: Design[Case]) -> Part:
    """Who has which days, as a test across the arms leaves out whoever lacks one."""
    blocks = design.values(lambda case: case.outcomes.get("tracking_blocks") or 0)
    counts = {
        arm: {
            "analysed": len(values) - values.count(None),
            "cut_short": sum(count is not None and count < cohort.parameters.blocks for count in values),
            "missing": values.count(None),
        }
        for arm, values in blocks.items()
    }
    columns = ["Arm", "Rule", "Days analysed", "Of them, cut short", "People without this day"]
    width = len(columns) - (not cohort.crossover)
    rows = [[arm, cohort.arms[arm], *(f"{n:,}" for n in each.values())][:width] for arm, each in counts.items()]
    caption = "An arm is aided if co-contraction turns its disturbance down. A day cut short lacks a tracking block."
    table = Table(title="Days in each arm", caption=caption, columns=columns[:width], rows=rows)
    people, days = design.people, Counter(person for person, _ in design.sessions)
    numbers = {"days": {"people": len(people), "crossover": cohort.crossover, "arms": counts}}
    if not cohort.crossover:
        finding = "Each person was in one arm, so the arms are compared between people, not within them as published."
        return Part([finding], Section(title="Days analysed", exhibits=[table]), numbers)
    lacking = [person for person in people if days[person] < len(cohort.arms)]
    numbers["days"]["people_with_every_day"] = len(people) - len(lacking)
    finding = f"People with a day in every arm: {len(people) - len(lacking):,} of {len(people):,}."
    finding += " The rest count as missing in tests across arms, but are in each pair that they have." * bool(lacking)
    paragraphs = [f"Without a day in every arm: {listed(lacking)}."] * bool(lacking)
    return Part([finding], Section(title="Days analysed", paragraphs=paragraphs, exhibits=[table]), numbers)
